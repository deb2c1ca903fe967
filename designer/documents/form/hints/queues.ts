// Queues, and what jobs ask of them.
import type { Hints } from "../hint.js";

export const ALGORITHM_WORDS = {
  "round-robin": "Each in turn",
  sequential: "The first with room",
  workload: "The least busy",
};

export const QUEUE_HINTS: Hints = {
  "$job.queue $folder.queue": { names: ["queue"], placeholder: "Its folder's, or any worker", help: "" },
  requires: { label: "Required characteristics", one: "a requirement", fresh: "" },
  "requires.*": { lone: "equals", main: ["equals"] },
  everyMember: {
    label: "Run on every member",
    choices: { true: "On all, waiting for those that are away", available: "On those that are available", false: "No" },
    help: "",
  },
  "$queue.worker": { placeholder: "The host", help: "Only an administrator can name one." },
  "$queue.limit": { label: "Runs at once", placeholder: "No limit", help: "" },
  "$queue.members": { one: "a member", names: ["queue"], help: "" },
  "$queue.algorithm": {
    label: "Which member takes a run",
    choices: ALGORITHM_WORDS,
    help: "",
  },
  "$queue.heuristic": { label: "Plan each day ahead" },
  "$queue.managed": {
    label: "Machines from a provider",
    help: "",
    fresh: { plugin: "" },
    main: ["plugin", "connection", "with", "machines", "limit", "retention"],
  },
  "managed.plugin": { label: "Provider", names: ["plugin"], help: "" },
  "managed.connection": { names: ["connection"], help: "" },
  "managed.machines": { label: "Requested machines", placeholder: "1", help: "" },
  "managed.limit": { label: "Runs at once on each", placeholder: "1", help: "" },
  "managed.retention": { placeholder: "For ever" },
  "managed.connectWithin": { label: "Worker connects within", placeholder: "15m" },
  "managed.smart": {
    label: "Follow the demand",
    fresh: { maximum: 2 },
    main: ["minimum", "lookAhead", "startUp", "idle"],
  },
  "smart.lookAhead": { label: "Look-ahead", placeholder: "30m" },
  "smart.startUp": { label: "Start-up time", placeholder: "5m" },
  "smart.idle": { label: "Idle time", placeholder: "5m" },
  "$queue.fence": { label: "Priority fence", placeholder: "0" },
  "$queue.zone": { placeholder: "The host's" },
  "$queue.stopped": { label: "Stopped each day", one: "a window", fresh: { from: "22:00", to: "23:00" } },
  "$queue.closed": { label: "Closed each day", one: "a window", fresh: { from: "22:00", to: "23:00" } },
  "stopped.from stopped.to closed.from closed.to": { placeholder: "HH:MM", help: "" },
  characteristics: { one: "a characteristic", fresh: "" },
  "characteristics.*": {
    variants: [
      { label: "A value", fresh: "" },
      { label: "Measured by a command", fresh: { command: "" }, main: ["every", "timeout"] },
    ],
  },
};
