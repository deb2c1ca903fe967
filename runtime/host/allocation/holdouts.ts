import type { Demand } from "../../scheduler/index.js";
import { type Database, allQueues, linesOfQueues, wakeAll } from "../../store/index.js";

/** The runs that hold out for some members look at the plan again. The caller wakes the dispatcher. */
export async function wakeHoldouts(tx: Database): Promise<void> {
  const queues = (await allQueues(tx)).map(({ name }) => name);
  for (const { topic, demand } of queues.length > 0 ? await linesOfQueues(tx, queues) : [])
    if ((JSON.parse(demand) as Demand).among) await wakeAll(tx, topic);
}
