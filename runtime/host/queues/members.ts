import { type QueueMember, isGeneric } from "../../scheduler/index.js";
import type { Database } from "../../store/index.js";
import { machinesAsMembers } from "../machines/members.js";
import type { Queue } from "./queue.js";

/** Those among which its runs are allocated, in order. An execution queue is its own only member. */
export function membersOfQueue(db: Database, queue: Queue, family: ReadonlyMap<string, Queue>): Promise<QueueMember[]> {
  const { definition } = queue;
  if (definition.managed) return machinesAsMembers(db, queue.name, definition.managed);
  const members = isGeneric(definition)
    ? (definition.members ?? []).flatMap((name) => family.get(name) ?? [])
    : [queue];
  return Promise.resolve(members.map(asMember));
}

function asMember({ name, fence, bar, definition: { worker, limit, characteristics } }: Queue): QueueMember {
  return { kind: "queue", name, fence, bar, worker, limit: limit ?? null, characteristics };
}
