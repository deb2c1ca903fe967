export * from "./access/index.js";
export * from "./bug.js";
export * from "./catalog/index.js";
export * from "./key.js";
export type * from "./principal.js";
export * from "./rejection.js";
export type * from "./services.js";
export * from "./settings.js";
export * from "./vault.js";
