export * from "./access.js";
export * from "./common.js";
export * from "./documents.js";
export * from "./drafts.js";
export * from "./forecast.js";
export * from "./host.js";
export * from "./runs.js";
export * from "./trials.js";
