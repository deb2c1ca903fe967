// Which members can take a run, and why the others cannot. No figure that changes with each run is in these words.
import { listWords } from "../../definitions/index.js";
import type { Candidate, Demand, Entrance, QueueView } from "./allocation.js";
import { unmetRequirements } from "./requires.js";

const MOST_NAMED = 5;
const ABSENCES = { stopped: "has stopped", lost: "has fallen silent", unknown: "has never been seen" };

/** Whether or not they have room. */
export function eligibleMembers(queue: QueueView | undefined, demand: Demand): Candidate[] {
  if (!queue || refusalAt(queue, demand, true) !== undefined) return [];
  return wantedMembers(queue, demand).filter((member) => hindranceOf(member, demand) === undefined);
}

/** What a run without a seat waits for. */
export function describeWait(queue: QueueView | undefined, demand: Demand): string {
  const it = `the queue "${demand.queue}"`;
  if (!queue) return `${it} (there is no such queue)`;
  const refusal = refusalAt(queue, demand, true);
  if (refusal !== undefined) return `${it}, which ${refusal}`;
  const members = wantedMembers(queue, demand);
  if (queue.vacancy !== undefined) return `${it}, which ${queue.vacancy}`;
  if (members.length === 0) return `${it}, which has no members`;
  const causes = members.map((member) => hindranceOf(member, demand) ?? "is full");
  if (queue.algorithm === undefined) return `${it}, which ${causes[0]}`;
  // What a member has is not known while its worker is away.
  const lacks = members.map((member) => (member.presence === "up" ? unmetBy(member, demand) : []));
  const common = lacks[0]?.filter((lack) => lacks.every((each) => each.includes(lack))) ?? [];
  const isWhole = members.length === queue.members.length;
  if (isWhole && common.length > 0) return `${it}, of which no member meets ${requirement(common)}`;
  if (isWhole && causes.every((cause) => cause === "is full")) return `${it}, which is full`;
  const told = members.slice(0, MOST_NAMED).map(({ kind, name }, index) => `the ${kind} "${name}" ${causes[index]}`);
  if (members.length > MOST_NAMED) told.push(`nor can ${members.length - MOST_NAMED} more take it`);
  if (demand.among) return `${it}, whose plan has it wait for room: ${told.join("; ")}`;
  return `${it}: ${demand.worker === undefined ? "" : `its files are on the worker "${demand.worker}", and `}${told.join("; ")}`;
}

/** As it reads after the member's name. Undefined if it can take the run once it has room. */
export function hindranceOf(member: Candidate, demand: Demand): string | undefined {
  // A machine that is being drained still takes the runs that can go nowhere else.
  const isBound =
    member.kind === "machine" && member.presence === "up" && (demand.member ?? demand.worker) !== undefined;
  const refusal = isBound ? undefined : refusalAt(member, demand, member.name === demand.resumes);
  if (refusal !== undefined) return refusal;
  const { worker, presence, limit } = member;
  if (presence !== "up")
    return worker === undefined
      ? "names no worker, and so waits for a host without --queued-only"
      : `lacks its worker ("${worker}" ${ABSENCES[presence]})`;
  const unmet = unmetBy(member, demand);
  if (unmet.length > 0) return `does not meet ${requirement(unmet)}`;
  return limit === 0 ? "has a limit of 0" : undefined;
}

function wantedMembers({ members }: QueueView, { member, worker, among }: Demand): Candidate[] {
  const planned = among ? members.filter(({ name }) => among.includes(name)) : members;
  return planned.filter((each) => (member ?? each.name) === each.name && (worker ?? each.worker) === each.worker);
}

export function refusalAt({ bar, fence }: Entrance, { priority, resumes }: Demand, isOwn: boolean): string | undefined {
  if (resumes !== undefined) return isOwn ? undefined : bar;
  if (bar !== undefined || fence === 0 || priority > fence) return bar;
  return `has a priority fence of ${fence} (the run's priority is ${priority})`;
}

function unmetBy({ values }: Candidate, { requires = {} }: Demand): string[] {
  return unmetRequirements(requires, (name) => values.get(name)?.value ?? undefined);
}

function requirement(unmet: readonly string[]): string {
  return `the requirement that ${listWords(unmet.slice(0, MOST_NAMED), "and")}`;
}
