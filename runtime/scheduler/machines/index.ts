export * from "./demand.js";
export * from "./fleet.js";
export * from "./lifecycle.js";
export * from "./managed.js";
