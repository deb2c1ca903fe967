export type * from "./hit.js";
export type * from "./reply.js";
