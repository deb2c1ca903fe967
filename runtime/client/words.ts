// Importing the protocol's values would load its schemas, and zod with them. The types keep these copies true.
import type * as protocol from "../protocol/index.js";

export const API_ROOT: typeof protocol.API_ROOT = "/api/v1";
export const BUNDLE_TYPE: typeof protocol.BUNDLE_TYPE = "application/vnd.jobwright.bundle+json";
export const COMMENT_HEADER: typeof protocol.COMMENT_HEADER = "jobwright-comment";
export const LONGEST_COMMENT: typeof protocol.LONGEST_COMMENT = 1000;
export const KINDS: typeof protocol.KINDS = {
  plugin: "plugins",
  connection: "connections",
  job: "jobs",
  folder: "folders",
  resource: "resources",
  queue: "queues",
  alert: "alert-rules",
  variables: "variables",
  account: "accounts",
  calendar: "calendars",
  schedule: "schedules",
  server: "servers",
  channel: "channels",
};
