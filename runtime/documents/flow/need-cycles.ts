// Finds needs that wait for one another. Each job and folder is two nodes, its start and its end.
import { toList } from "../../definitions/index.js";
import {
  type NeedDefinition,
  type Needs,
  type RunNeed,
  type Subject,
  compileNeeds,
  describeSubject,
  isInFolder,
  leavesOf,
} from "../../scheduler/index.js";
import { type Key, idOf } from "../names.js";
import type { Overlay } from "../world.js";
import { cyclesAmong, stuckAmong } from "./graph.js";
import { type Runnable, type Step, foldersOf, isWrittenStep, reachedFrom, told } from "./subjects.js";

/** Which run a need is about: one of the same round, an earlier one of another job, or an earlier one of its own. */
type Look = "now" | "back" | "own-past";

interface Wait extends Step {
  readonly look?: Look;
}

const LEAVE_FOLDER = "Name the jobs that are meant in place of their folder, or move the one that waits out of it.";
const BREAK_IT = 'Remove one of these needs. If an earlier run is meant, write that one with "instance: latest".';

/**
 * Each pass takes the needs with other looks as met. A cycle that is left for the last has a need on an earlier run
 * and an order for the rest, as in "tonight's extract needs last night's load". That goes on by itself once it has begun.
 */
const PASSES: readonly { looks: readonly Look[]; isError: boolean; says: string; fix: string }[] = [
  { looks: ["now"], isError: true, says: "these needs form a cycle", fix: BREAK_IT },
  {
    looks: ["back"],
    isError: true,
    says: "these needs form a cycle",
    fix: 'Remove one of them, or put it in an "any" with another way to start, such as an event.',
  },
  {
    looks: ["now", "back", "own-past"],
    isError: false,
    says: "only an earlier run can meet this cycle of needs",
    fix: 'The first run waits until an operator tells it to run now. An "any" with an event gives it another way to start.',
  },
];

const ANYWHERE = { isRelative: () => true, resolveDate: () => "" };
const HOLDS = "holds";
const startOf = (subject: Subject): string => `start ${idOf(subject)}`;
const endOf = (subject: Subject): string => `end ${idOf(subject)}`;

/** Those on this server. One without an instance is given as `member`. */
function runNeedsIn(needs: Needs | undefined): RunNeed[] {
  return leavesOf(compileNeeds(needs, ANYWHERE)).filter(
    (need): need is RunNeed => need.kind === "run" && need.server === undefined,
  );
}

/** Any new cycle passes through one of `changed`, so only what those wait for is read. */
export async function checkNeedCycles(
  changed: readonly Runnable[],
  written: readonly Runnable[],
  world: Overlay,
): Promise<void> {
  const opened = new Set<string>();
  const writtenIn = new Map<string, Key[]>();
  for (const each of written)
    for (const { name } of foldersOf(each)) if (!writtenIn.get(name)?.push(each)) writtenIn.set(name, [each]);
  const reached = await reachedFrom(changed, world, ["named"], async (round) => {
    const needs = round.flatMap(({ own }) => runNeedsIn(own.needs));
    const keys: Key[][] = [needs.map(({ of }) => of), round.flatMap(foldersOf)];
    for (const { of, on } of needs) {
      if (of.kind !== "folder" || on === "started" || opened.has(of.name)) continue;
      opened.add(of.name);
      keys.push(writtenIn.get(of.name) ?? []);
      for (const kind of ["job", "folder"]) keys.push(await world.load({ kind, below: of.name }));
    }
    return keys.flat();
  });
  const all = new Map([...reached, ...written].map((each) => [idOf(each), each]));
  report(new Waits([...all.values()].filter(({ own }) => own.needs !== undefined)));
}

function report({ edges, either }: Waits): void {
  const reported = new Set<Runnable | undefined>();
  for (const { looks, isError, says, fix } of PASSES) {
    const waits = edges.map((edge) => (edge.look && !looks.includes(edge.look) ? { ...edge, to: HOLDS } : edge));
    // Of a cycle that history can meet, the need to show is the one on history.
    const ordered = isError ? waits : waits.sort((a, b) => Number(a.look === "now") - Number(b.look === "now"));
    for (const cycle of cyclesAmong(stuckAmong(ordered, either), isWrittenStep)) {
      if (cycle.some(({ source }) => source && reported.has(source.of))) continue;
      for (const { source } of cycle) reported.add(source?.of);
      const { at, story } = told(cycle);
      const awaitsFolder = isError && cycle.some(({ from, to }) => from.startsWith("end ") && to.startsWith("end "));
      at[isError ? "error" : "warn"](`${says}: ${story}`, { fix: awaitsFolder ? LEAVE_FOLDER : fix });
    }
  }
}

class Waits {
  readonly edges: Wait[] = [];
  /** The nodes that stand for an `any`. */
  readonly either = new Set<string>();
  readonly #subjects = new Map<string, Subject>();

  constructor(needy: readonly Runnable[]) {
    for (const each of needy) {
      this.#subjects.set(idOf(each), each);
      this.#addNeeds(each, startOf(each), each.own.needs, ["needs"]);
    }
    for (const subject of this.#subjects.values()) {
      this.edges.push({ from: endOf(subject), to: startOf(subject) });
      const folder = foldersOf(subject).at(-1);
      if (!folder) continue;
      this.#subjects.set(idOf(folder), folder);
      this.edges.push(
        { from: startOf(subject), to: startOf(folder), words: `starts only after ${describeSubject(folder)}` },
        { from: endOf(folder), to: endOf(subject), words: `ends only after ${describeSubject(subject)}` },
      );
    }
  }

  #addNeeds(of: Runnable, from: string, needs: Needs | undefined, path: readonly PropertyKey[]): void {
    for (const [index, need] of toList(needs).entries())
      this.#addNeed(of, from, need, Array.isArray(needs) ? [...path, index] : path);
  }

  #addNeed(of: Runnable, from: string, need: NeedDefinition, path: readonly PropertyKey[]): void {
    if (typeof need !== "string" && (need.any ?? need.all)) {
      // A group with nothing enabled in it is no way out.
      if (!compileNeeds(need, ANYWHERE)) return;
      const [key, group] = [need.any ? "any" : "all", `group ${this.edges.length}`] as const;
      if (key === "any") this.either.add(group);
      this.edges.push({ from, to: group });
      return this.#addNeeds(of, group, need[key], [...path, key]);
    }
    if (typeof need !== "string" && need.enabled === false) return;
    const [run] = runNeedsIn(need);
    if (!run) return void this.edges.push({ from, to: HOLDS });
    this.#subjects.set(idOf(run.of), run.of);
    this.edges.push({
      from,
      to: run.on === "started" ? startOf(run.of) : endOf(run.of),
      words: `needs ${describeSubject(run.of)}${run.on === "started" ? " to start" : ""}`,
      look: lookOf(run, of),
      source: { of, path },
    });
  }
}

function lookOf({ of, instance }: RunNeed, needy: Subject): Look {
  if (instance === "member" || instance.endsWith("in-cycle")) return "now";
  // The latest run of a folder around it is the one that it is part of.
  if (of.kind === "folder" && isInFolder(needy.name, of.name)) return instance.startsWith("any") ? "own-past" : "now";
  return idOf(of) === idOf(needy) || (needy.kind === "folder" && isInFolder(of.name, needy.name)) ? "own-past" : "back";
}
