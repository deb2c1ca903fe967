export * from "./catalog.js";
export type { ApplyInput } from "./messages.js";
export type * from "./pinned.js";
export type { Precondition } from "./precondition.js";
export type { Shown } from "./views.js";
