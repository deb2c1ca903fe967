import type { Hint } from "../hint.js";
import { ALERT_HINTS } from "./alerts.js";
import { COMMON_HINTS } from "./common.js";
import { DAY_HINTS } from "./days.js";
import { FLOW_HINTS } from "./flow.js";
import { JOB_HINTS } from "./jobs.js";
import { QUEUE_HINTS } from "./queues.js";

const hints = new Map<string, Hint>();
for (const table of [COMMON_HINTS, DAY_HINTS, JOB_HINTS, FLOW_HINTS, ALERT_HINTS, QUEUE_HINTS]) {
  for (const [paths, hint] of Object.entries(table))
    for (const path of paths.split(" ")) hints.set(path, { ...hints.get(path), ...hint });
}

export const HINTS: ReadonlyMap<string, Hint> = hints;
