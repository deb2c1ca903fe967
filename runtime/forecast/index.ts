export * from "./changes.js";
export * from "./range.js";
export * from "./roster.js";
export * from "./starts.js";
export * from "./why.js";
