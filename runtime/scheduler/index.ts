export * from "./variables.js";
export * from "./lookup.js";
