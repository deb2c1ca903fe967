export * from "./day.js";
export * from "./holidays/index.js";
export * from "./references.js";
export * from "./schema.js";
export * from "./time.js";
export * from "./zone.js";
