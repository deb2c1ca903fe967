// The job of a try.
//
// What is secret in a stored connection was settled when it was stored. The draft has no say in that: such a value is
// masked also where the draft calls it plain text, or no longer defines it.
import { toList } from "../../definitions/index.js";
import type { Job, Plugin } from "../../pipeline/index.js";
import type { LiveRun } from "../../testkit/index.js";
import type { Pinned } from "../catalog/index.js";
import type { Principal } from "../principal.js";
import type { Engine } from "../runs/engine.js";
import { type Scene, jobOf } from "../runs/jobs.js";
import { masked, masking } from "../runs/masking.js";
import { checkMayTry } from "../trials.js";
import { resolveRun } from "../variables/resolve.js";
import { type TryOrder, purposeOf, stepsOf } from "./order.js";

export interface DraftJob {
  readonly pinned: Pinned;
  readonly job: Job;
  /** The attributes that were given a value. */
  readonly given: LiveRun["given"];
}

/** Throws InvalidInput, or a Rejection. */
export async function draftJob(
  { stage, store, clock }: Engine,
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
  // A draft can make a choice of what is stored as a password.
  const resolved = await resolveRun(store, scene, { given: order.with, purpose, connectionPath: pathOf }).catch(
    (error: unknown) => {
      throw masked(hidden, error);
    },
  );
  const job = masking(hidden, () => jobOf(resolved.scene, resolved.input.values, purpose));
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
