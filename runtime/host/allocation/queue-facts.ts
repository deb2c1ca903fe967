// What the planner is told of the heuristic queues.
import type { MemberFacts, Pause, QueueFacts } from "../../forecast/index.js";
import { type Candidate, type QueueDefinition, standingOf } from "../../scheduler/index.js";
import { type Database, allQueues } from "../../store/index.js";
import { surveyFamily } from "../queues/family.js";
import type { Queue } from "../queues/queue.js";

export async function heuristicQueues(db: Database): Promise<string[]> {
  const isHeuristic = ({ heuristic, disabled }: QueueDefinition): boolean => heuristic === true && !disabled;
  const rows = await allQueues(db);
  return rows
    .filter(({ definition }) => isHeuristic(JSON.parse(definition) as QueueDefinition))
    .map(({ name }) => name);
}

/** As they stand `now`, with their daily windows in `span`. */
export async function factsOfQueues(db: Database, span: Pause, now: number): Promise<QueueFacts[]> {
  const { queues, views } = await surveyFamily(db, await allQueues(db), now);
  const memberFacts = (member: Candidate): MemberFacts[] => {
    const queue = queues.get(member.name);
    if (!queue) return [];
    const values = [...member.values].flatMap(([name, { value }]) => (value === null ? [] : [[name, value] as const]));
    const { worker = null, limit } = member;
    return [
      {
        ...entranceOf(queue, span),
        worker,
        limit,
        leftOut: whyLeftOut(queue, member),
        values: Object.fromEntries(values),
      },
    ];
  };
  return (await heuristicQueues(db)).flatMap((name) => {
    const [queue, members = []] = [queues.get(name), views.get(name)?.members];
    return queue ? { ...entranceOf(queue, span), members: members.flatMap(memberFacts) } : [];
  });
}

function entranceOf({ name, fence, definition, row }: Queue, span: Pause): Omit<QueueFacts, "members"> {
  const [pauses, closed]: [Pause[], Pause[]] = [[], []];
  for (let from = span.from; from < span.to;) {
    const standing = standingOf(definition, {}, row.zone, from);
    const to = standing.nextAt ?? span.to;
    if (standing.stopped ?? standing.closed) pauses.push({ from, to });
    if (standing.closed) closed.push({ from, to });
    from = Math.max(to, from + 1);
  }
  return { name, fence, pauses, closed };
}

function whyLeftOut({ definition, standing }: Queue, { presence, limit }: Candidate): string | null {
  if (definition.disabled) return "it was disabled";
  if (standing.closed?.by) return "it was closed";
  if (standing.stopped?.by) return "it was stopped";
  if (limit === 0) return "its limit was 0";
  return presence === "up" ? null : "its worker was not up";
}
