// What can be edited in a run, as people and the audit trail get to see it: without its secrets.
import { isDeepStrictEqual } from "node:util";
import { InvalidInput, type Problem } from "../../definitions/index.js";
import { MASK, type Secrets } from "../../expressions/index.js";
import type { EditableRun } from "../../protocol/index.js";
import { leavesOf, nameOfNeed } from "../../scheduler/index.js";
import type { Pinned, Pins } from "../catalog/index.js";
import { resolveUnseated } from "../queues/variables.js";
import type { Resolved } from "../variables/resolve.js";
import type { RunData } from "./change.js";
import type { Engine } from "./engine.js";
import { jobOf } from "./jobs.js";
import { sceneOf } from "./scene.js";
import { toInstant } from "./stored.js";

const LONGEST_TOLD = 200;

/** How a run's values resolve now. */
interface Trial {
  readonly pinned: Pinned;
  readonly resolved?: Resolved;
  /** Unset if they cannot be told. */
  readonly secrets?: Secrets;
  readonly problems: readonly Problem[];
}

interface Told {
  readonly what: string;
  readonly from?: unknown;
  readonly to?: unknown;
}

export function newestPins({ catalog }: Engine, { row: { job, folder, plugin, connection } }: RunData): Promise<Pins> {
  if (job !== null) return catalog.pin({ job });
  return catalog.pin(folder === null ? { plugin: plugin ?? "", connection: connection ?? undefined } : { folder });
}

export async function tryValues(engine: Engine, run: RunData): Promise<Trial> {
  const { pins, given, terms } = run.input;
  const pinned = await engine.catalog.open(pins);
  if (pinned.isFolder) return { pinned, problems: [] };
  try {
    const resolved = await resolveUnseated(
      engine,
      await sceneOf(engine, run),
      { given, reactions: terms?.reactions },
      terms?.queue,
    );
    return { pinned, resolved, secrets: jobOf(resolved.scene, resolved.input.values).secrets, problems: [] };
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    return { pinned, problems: error.problems };
  }
}

function masked(value: string | undefined, trials: readonly Trial[]): string | null {
  if (value === undefined) return null;
  return trials.reduce((text, { secrets }) => secrets?.mask(text) ?? MASK, value);
}

function isSecret({ plugin, job }: Pinned, name: string): boolean {
  const isNamed = (other: string): boolean => other.toLowerCase() === name.toLowerCase();
  return (
    [...plugin.attributes.values()].some((each) => each.secret && isNamed(each.name)) ||
    !!job?.secretNames.some(isNamed)
  );
}

/** A variable is only named: it can reach a secret attribute in part, or in another job. */
export function differences(old: RunData, next: RunData, ...trials: readonly Trial[]): Told[] {
  type Texts = Readonly<Record<string, string>>;
  const own = (texts: Texts, name: string): string | undefined =>
    Object.hasOwn(texts, name) ? texts[name] : undefined;
  const changed = (from: Texts = {}, to: Texts = {}): string[] =>
    Object.keys({ ...from, ...to }).filter((name) => own(from, name) !== own(to, name));
  const told = ({ input }: RunData, name: string): string | null => {
    const value = own(input.given, name);
    if (value !== undefined && trials.some(({ pinned }) => isSecret(pinned, name))) return MASK;
    return masked(value, trials)?.slice(0, LONGEST_TOLD) ?? null;
  };
  const pair = (what: string, read: (run: RunData) => unknown): Told[] =>
    isDeepStrictEqual(read(old), read(next)) ? [] : [{ what, from: read(old), to: read(next) }];
  const dropped = next.input.edits?.dropped?.filter((name) => !old.input.edits?.dropped?.includes(name)) ?? [];
  const revisions = { what: "documents", from: old.details.revisions, to: next.details.revisions };
  return [
    ...changed(old.input.given, next.input.given).map((name) => ({
      what: `with.${name}`,
      from: told(old, name),
      to: told(next, name),
    })),
    ...changed(old.input.order?.values, next.input.order?.values).map((name) => ({ what: `variables.${name}` })),
    ...pair("priority", ({ input }) => input.terms?.priority ?? 0),
    ...pair("queue", ({ input }) => input.terms?.queue ?? null),
    ...pair("notBefore", ({ input }) => toInstant(input.terms?.notBefore ?? null)),
    ...(old.input.pins === next.input.pins ? [] : [revisions]),
    ...(dropped.length > 0 ? [{ what: "needs", from: dropped, to: [] }] : []),
  ];
}

export async function editableOf(engine: Engine, run: RunData): Promise<EditableRun> {
  const { given, order, terms, pins } = run.input;
  const trial = await tryValues(engine, run);
  const { pinned } = trial;
  const newest = await newestPins(engine, run).catch((error: unknown) => {
    if (error instanceof InvalidInput) return pins;
    throw error;
  });
  const attributes = pinned.isFolder ? [] : [...pinned.plugin.attributes.values()];
  const needs = leavesOf(terms?.needs).map((need) => ({
    kind: need.kind === "run" ? need.of.kind : ("event" as const),
    name: nameOfNeed(need) ?? "",
  }));
  // A folder run cannot tell which of its variables reach a secret of one of its jobs, so all are masked.
  const shown = (value: string): string => masked(value, [trial]) ?? "";
  return {
    with: attributes
      .filter(({ group }) => group === "job")
      .map(({ name }) => {
        const [value, secret] = [Object.hasOwn(given, name) ? given[name] : undefined, isSecret(pinned, name)];
        return { name, secret, given: value === undefined ? null : secret ? MASK : shown(value) };
      }),
    variables: order
      ? Object.fromEntries(Object.entries(order.values ?? {}).map(([name, value]) => [name, shown(value)]))
      : null,
    priority: terms?.priority ?? 0,
    queue: terms?.queue ?? null,
    notBefore: toInstant(terms?.notBefore ?? null),
    needs: [...new Map(needs.map((need) => [need.name, need])).values()],
    hasNewer: !isDeepStrictEqual(newest, pins),
  };
}
