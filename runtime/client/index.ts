export type { AlertFilter, DeliveryFilter, IncidentFilter } from "./alerts.js";
export type { PlanEntryFilter } from "./allocation.js";
export * from "./callback.js";
export * from "./client.js";
export * from "./errors.js";
export type { CallOptions } from "./patience.js";
export type { ClientOptions } from "./settings.js";
export type { SlaFilter } from "./slas.js";
export { KINDS } from "./words.js";
