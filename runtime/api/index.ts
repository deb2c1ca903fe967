export * from "./failure.js";
export * from "./router.js";
