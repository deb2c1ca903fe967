// From stored documents and a submission's values to the job that the pipeline runs.
import { join } from "node:path";
import type { Environment } from "../../calls/index.js";
import { InvalidInput, toList } from "../../definitions/index.js";
import {
  type GivenValue,
  type Job,
  type Surroundings,
  type Values,
  acceptValue,
  attributeFor,
  resolveAuthored,
  resolveValues,
} from "../../pipeline/index.js";
import { includesRole } from "../../protocol/index.js";
import { type Purpose, asInput, machineZone, secretsOf, stepsFor } from "../../runner/index.js";
import type { Catalog, OpenAccount, Pinned } from "../catalog/index.js";
import type { Principal } from "../principal.js";
import { Rejection } from "../rejection.js";
import type { HostSettings } from "../settings.js";
import type { RunInput } from "./stored.js";

type Given = RunInput["given"];
type ConnectionValue = GivenValue & { readonly indirect: boolean };

/** A run's documents, and what it sees of the machine now. */
export interface Scene {
  readonly pinned: Pinned;
  readonly surroundings: Surroundings;
  readonly connection: readonly ConnectionValue[];
  readonly account?: OpenAccount;
}

export class Stage {
  readonly #host: HostSettings;
  readonly #catalog: Catalog;
  #zone: string | undefined;
  #visible: { readonly without: ReadonlySet<string>; readonly env: Environment } | undefined;

  constructor(host: HostSettings, catalog: Catalog) {
    this.#host = host;
    this.#catalog = catalog;
  }

  /** Throws InvalidInput if a value that the connection reads from the machine is missing. */
  async sceneFor(pinned: Pinned, run: Surroundings["run"]): Promise<Scene> {
    const { limits, work, zone } = this.#host;
    const surroundings: Surroundings = {
      env: await this.environment(),
      variables: pinned.variables,
      run,
      zone: () => (this.#zone ??= zone ?? machineZone()),
      folder: join(work, run.id),
      windows: process.platform === "win32",
      limits,
    };
    return { pinned, surroundings, connection: (await pinned.connection?.values()) ?? [] };
  }

  /** Without the variables that connections read, or any author could read what only an administrator may hand out. */
  async environment(): Promise<Environment> {
    const without = await this.#catalog.secretVariables();
    if (this.#visible?.without !== without) {
      const env = Object.fromEntries(Object.entries(this.#host.env).filter(([name]) => !without.has(name)));
      this.#visible = { without, env };
    }
    return this.#visible.env;
  }
}

export function checkMaySet({ plugin }: Pinned, given: Given, { role }: Principal): void {
  if (Object.keys(given).length === 0 || !plugin.pastes || !plugin.runsCommands || includesRole(role, "author")) return;
  throw new Rejection("forbidden", "This plug-in pastes values into commands, so setting one needs the author role.");
}

/** The values to store with a run. Throws InvalidInput with all that is wrong. */
export function valuesFor(
  { pinned, surroundings, connection }: Scene,
  given: Given,
  purpose: Purpose = "job",
  connectionPath: (name: string) => string = () => "connection",
): Values {
  const authored = (text: string): string => asInput(() => resolveAuthored(text, surroundings));
  const all: GivenValue[] = [
    ...connection.map(({ name, value }) => ({ name, value, group: "connection" as const })),
    ...Object.entries(pinned.job?.with ?? {}).map(([name, value]) => ({
      name,
      value: typeof value === "string" ? authored(value) : value.map(authored),
      group: "job" as const,
    })),
    ...Object.entries(given).map(([name, value]) => ({ name, value, group: "job" as const })),
  ];
  const needs = purpose === "job" ? "all" : "connection";
  const isOfConnection = (name: string): boolean =>
    pinned.plugin.attributes.get(name)?.group === "connection" || connection.some((each) => each.name === name);
  const pathOf = (name: string): string =>
    isOfConnection(name) && !Object.hasOwn(given, name) ? connectionPath(name) : `with.${name}`;
  const values = resolveValues(pinned.plugin, all, surroundings, needs, pathOf);
  const live = new Set(liveValues(pinned, connection).map(([name]) => name));
  return Object.fromEntries(Object.entries(values).filter(([name]) => !live.has(name)));
}

/** For another attempt: the connection's values anew, and those of the job that ask for it. */
export function valuesForRerun(scene: Scene, { values, given }: RunInput): Values {
  const { attributes } = scene.pinned.plugin;
  const stays = (name: string): boolean =>
    attributes.get(name)?.group === "job" && !attributes.get(name)?.resolveOnRerun;
  return { ...valuesFor(scene, given), ...Object.fromEntries(Object.entries(values).filter(([name]) => stays(name))) };
}

/** Nobody is there to be told of a value that no longer resolves, so then they all stay. */
export function valuesForRetry(scene: Scene, input: RunInput, now: number): Values {
  const { surroundings } = scene;
  try {
    return valuesForRerun(
      { ...scene, surroundings: { ...surroundings, run: { ...surroundings.run, scheduledFor: now } } },
      input,
    );
  } catch (error) {
    if (error instanceof InvalidInput) return input.values;
    throw error;
  }
}

export function jobOf({ pinned, surroundings, connection }: Scene, stored: Values, purpose: Purpose = "job"): Job {
  const { plugin } = pinned;
  const live = liveValues(pinned, connection);
  const values = live.length === 0 ? stored : { ...stored, ...Object.fromEntries(live) };
  const secrets = secretsOf(plugin, values);
  for (const { name, value } of connection) {
    if (pinned.connection?.secretNames.includes(name)) for (const text of toList(value)) secrets.add(text);
  }
  for (const name of pinned.job?.secretNames ?? []) for (const text of toList(values[name])) secrets.add(text);
  return { plugin, steps: asInput(() => stepsFor(plugin, purpose)), values, secrets, ...surroundings };
}

/** A connection's secrets are not copied into each run, and a file that holds one may be replaced while the run waits. */
function liveValues({ plugin, connection }: Pinned, values: readonly ConnectionValue[]): [string, Values[string]][] {
  return values
    .filter(({ name, indirect }) => indirect || connection?.secretNames.includes(name))
    .map((item) =>
      asInput(() => {
        const attribute = attributeFor(item, plugin);
        return [attribute.name, acceptValue(attribute, item.value)];
      }),
    );
}
