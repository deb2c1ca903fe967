export * from "./body.js";
export * from "./caller.js";
export * from "./command/index.js";
export { DEFAULT_HEADERS } from "./http/headers.js";
export { networkTransport } from "./http/index.js";
export * from "./save.js";
export * from "./spool.js";
export type * from "./world.js";
