// Brings the rows of queues in step with their documents.
import type { QueueDefinition } from "../../scheduler/index.js";
import { type Database, allQueues, announce, defineQueue, removeQueue, updateQueue } from "../../store/index.js";
import { outdatePlans } from "../allocation/staleness.js";
import { followFleet } from "../machines/follow.js";
import { reviewQueues } from "./review.js";

/** `definitions` has undefined for a queue that was deleted. `zone` is the host's. */
export async function followQueues(
  tx: Database,
  definitions: ReadonlyMap<string, QueueDefinition | undefined>,
  zone: string,
  now: number,
): Promise<void> {
  if (definitions.size === 0) return;
  for (const [name, queue] of definitions) {
    const definition = JSON.stringify({ ...queue, variables: undefined, alerts: undefined });
    await (queue ? defineQueue(tx, { name, definition, zone: queue.zone ?? zone }, now) : removeQueue(tx, name));
    await followFleet(tx, name, queue, now);
  }
  await groupFamilies(tx);
  const keys = [...definitions.keys()].map((name) => ({ kind: "queue", name }));
  await outdatePlans(tx, keys, now);
  await reviewQueues(tx, now);
  announce(tx, "queues");
}

/** A family is named after one of its queues. */
async function groupFamilies(tx: Database): Promise<void> {
  const rows = await allQueues(tx);
  const families = new Map(rows.map(({ name }) => [name, [name]]));
  for (const { name, definition } of rows) {
    for (const member of (JSON.parse(definition) as QueueDefinition).members ?? []) {
      const [ours = [], theirs = ours] = [families.get(name), families.get(member)];
      if (ours === theirs) continue;
      const [larger, smaller] = ours.length >= theirs.length ? [ours, theirs] : [theirs, ours];
      for (const each of smaller) families.set(each, larger);
      larger.push(...smaller);
    }
  }
  for (const row of rows) {
    const [family] = families.get(row.name) ?? [];
    if (family !== row.family) await updateQueue(tx, row.name, { family });
  }
}
