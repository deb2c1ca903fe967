export type { OpenAccount } from "./accounts.js";
export * from "./catalog.js";
export { Checker, checkLimitsFor } from "./checker.js";
export { type Answers, type ApplyInput, type DraftSource, sizeOf } from "./messages.js";
export type * from "./pinned.js";
export type { Precondition } from "./precondition.js";
export { headOf } from "./revisions.js";
export { StoredShelf } from "./shelf.js";
export type { Shown } from "./views.js";
