// The job of a try.
//
// What is secret in a stored connection was settled when it was stored. The draft has no say in that: such a value is
// masked also where the draft calls it plain text, or no longer defines it.
import { InvalidInput, toList } from "../../definitions/index.js";
import { Secrets } from "../../expressions/index.js";
import type { Job, Plugin } from "../../pipeline/index.js";
import type { LiveRun } from "../../testkit/index.js";
import type { Pinned } from "../catalog/index.js";
import type { Principal } from "../principal.js";
import type { Engine } from "../runs/engine.js";
import { type Scene, jobOf, valuesFor } from "../runs/jobs.js";
import { checkMayTry } from "../trials.js";
import { type TryOrder, purposeOf, stepsOf } from "./order.js";

export interface DraftJob {
  readonly pinned: Pinned;
  readonly job: Job;
  /** The attributes that were given a value. */
  readonly given: LiveRun["given"];
}

/** Throws InvalidInput, or a Rejection. */
export async function draftJob(
  { stage, clock }: Engine,
  id: string,
  pinned: Pinned,
  order: TryOrder,
  principal: Principal,
): Promise<DraftJob> {
  const stored = await stage.sceneFor(pinned, { id, scheduledFor: clock.now() });
  checkMayTry(stored, principal);
  const secretNames = pinned.connection?.secretNames ?? [];
  const plugin = withSecrets(pinned.plugin, secretNames);
  const steps = stepsOf(plugin, order);
  const typed = Object.entries(order.connectionValues ?? {}).map(([name, value]) => ({ name, value, indirect: false }));
  const values = pinned.connection ? stored.connection.filter(({ name }) => defines(plugin, name)) : typed;
  const connection = values.map((value) => ({ ...value, group: "connection" as const }));
  const scene: Scene = { ...stored, pinned: { ...pinned, plugin }, connection };

  const hidden = stored.connection
    .filter(({ name }) => secretNames.some((secret) => isSameName(secret, name)))
    .flatMap(({ value }) => toList(value));
  const pathOf = (name: string): string => (pinned.connection ? "connection" : `connectionValues.${name}`);
  const purpose = purposeOf(order);
  const job = masking(hidden, () => jobOf(scene, valuesFor(scene, order.with, purpose, pathOf), purpose));
  for (const secret of hidden) job.secrets.add(secret);
  const given = [...connection.map(({ name }) => name), ...Object.keys(order.with)].map((name) => ({ name }));
  return { pinned: scene.pinned, job: { ...job, steps }, given };
}

function isSameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

function defines({ attributes }: Plugin, name: string): boolean {
  return [...attributes.values()].some((each) => each.group === "connection" && isSameName(each.name, name));
}

function withSecrets(plugin: Pinned["plugin"], names: readonly string[]): Pinned["plugin"] {
  const attributes = Array.from(plugin.attributes, ([name, attribute]) => {
    const isSecret = attribute.group === "connection" && names.some((secret) => isSameName(secret, name));
    return [name, isSecret ? { ...attribute, secret: true } : attribute] as const;
  });
  return { ...plugin, attributes: new Map(attributes) };
}

/** A problem quotes a value that is no option, and a draft can make a choice of what is stored as a password. */
function masking<T>(hidden: readonly string[], action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    const secrets = new Secrets();
    for (const secret of hidden) secrets.add(secret);
    throw new InvalidInput(
      error.problems.map((problem) =>
        secrets.foundIn(`${problem.message}\n${problem.fix ?? ""}`)
          ? { ...problem, message: secrets.mask(problem.message), fix: undefined }
          : problem,
      ),
    );
  }
}
