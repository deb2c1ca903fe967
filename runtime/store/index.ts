export type * from "./driver.js";
export * from "./open.js";
export * from "./queries/access.js";
export * from "./queries/documents.js";
export * from "./queries/events.js";
export * from "./queries/facts.js";
export * from "./store.js";
export type * from "./tables.js";
