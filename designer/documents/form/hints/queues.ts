// Queues, and what jobs ask of them.
import type { Hints } from "../hint.js";

export const QUEUE_HINTS: Hints = {
  "$job.queue $folder.queue": { names: ["queue"], placeholder: "Its folder's, or any worker", help: "" },
  requires: { label: "Required characteristics", one: "a requirement", fresh: "" },
  "requires.*": { lone: "equals", main: ["equals"] },
  "$queue.worker": { placeholder: "The host", help: "Only an administrator can name one." },
  "$queue.limit": { label: "Runs at once", placeholder: "No limit", help: "" },
  "$queue.members": { one: "a member", names: ["queue"], help: "" },
  "$queue.algorithm": {
    label: "Which member takes a run",
    choices: { "round-robin": "Each in turn", sequential: "The first with room", workload: "The least busy" },
    help: "",
  },
  "$queue.heuristic": { label: "Plan each day ahead" },
  "$queue.fence": { label: "Priority fence", placeholder: "0" },
  "$queue.zone": { placeholder: "The host's" },
  "$queue.stopped": { label: "Stopped each day", one: "a window", fresh: { from: "22:00", to: "23:00" } },
  "$queue.closed": { label: "Closed each day", one: "a window", fresh: { from: "22:00", to: "23:00" } },
  "stopped.from stopped.to closed.from closed.to": { placeholder: "HH:MM", help: "" },
  characteristics: { one: "a characteristic", fresh: "" },
  "characteristics.*": {
    variants: [
      { label: "A value", fresh: "" },
      { label: "Measured by a command", fresh: { command: "" }, main: ["every"] },
    ],
  },
};
