export { previousPort, tellSupervisorReady, whenSupervisorGone } from "./link.js";
export type { Log } from "./log.js";
export type { Policy } from "./policy/policy.js";
export { readPolicy } from "./policy/read.js";
export * from "./reports/crashes.js";
export * from "./supervise.js";
