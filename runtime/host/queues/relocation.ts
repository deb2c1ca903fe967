// What becomes of a queued run whose worker is gone, if it has no command or files there.
import type { Change, RunData } from "../runs/change.js";
import { ended } from "../runs/endings.js";

/** It goes back to its gate for another seat, and so never to a worker outside its queue. */
export function relocated(run: RunData, now: number): Change {
  const { row, progress } = run;
  const gone = `the worker "${row.worker ?? ""}"`;
  if (progress.intent) {
    const reason = `It was interrupted, and its outcome is unknown: ${gone} left while its request was under way`;
    return ended(run, { status: "interrupted", reason }, now);
  }
  return {
    row: {
      status: "waiting",
      reason: `Looking for another member of its queue, since ${gone} has left`,
      worker: null,
      wakeAt: 0,
    },
    // Its values may have come from that member's variables.
    progress: { gate: "seat", ...(row.startedAt === null && { unresolved: true }) },
  };
}
