export * from "./decode.js";
export * from "./duration.js";
export * from "./limits.js";
export * from "./nearest.js";
export * from "./refusal.js";
