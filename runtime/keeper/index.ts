export type { Account } from "../calls/index.js";
export { findAccount } from "./account.js";
export * from "./checkpoint-file.js";
export * from "./checkpoint-files.js";
export * from "./file-guard.js";
export * from "./install-command.js";
export * from "./keeper.js";
export type { Lost } from "./outcome.js";
export * from "./save-as.js";
