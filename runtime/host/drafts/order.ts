// What a request for a try asks for, held against its draft.
import { InvalidInput, type Limits, type Problem, Refusal, formatSize, suggest } from "../../definitions/index.js";
import { type Files, faultsInPaths } from "../../documents/index.js";
import {
  INITIAL_STATE,
  type Plugin,
  type RunState,
  type Step,
  secretParameters,
  stepAlone,
} from "../../pipeline/index.js";
import type { TryRequest } from "../../protocol/index.js";
import { type Purpose, stepsFor } from "../../runner/index.js";
import { TEST_FILE } from "../../testkit/index.js";
import { roomFor } from "../judge/judge.js";
import { badValue } from "../rejection.js";

type Texts = Readonly<Record<string, string>>;

export interface TryOrder extends Omit<TryRequest, "with" | "connectionValues"> {
  readonly with: Texts;
  readonly connectionValues?: Texts;
}

/** Files that can be written to the host's disk. `path` is their place in the request. Throws InvalidInput. */
export function safeFiles(files: Files | undefined, path: string): Files {
  const faults = faultsInPaths(Object.keys(files ?? {}));
  if (faults.length > 0) throw new InvalidInput(faults.map(({ message }) => ({ severity: "error", path, message })));
  return files ?? {};
}

/** Throws InvalidInput for keys that do not go together. */
export function checkOrder(order: TryOrder): void {
  const { step, load, connectionTest, connection, connectionValues, parameters = {}, pre, record } = order;
  const problems: Problem[] = [];
  const refuse = (path: string, message: string): number => problems.push({ severity: "error", path, message });
  const [first, ...others] = Object.entries({ step, load, connectionTest }).flatMap(([key, value]) =>
    value === undefined || value === false ? [] : [key],
  );
  for (const key of others) refuse(key, `it cannot go with "${first ?? ""}"`);
  if (connection !== undefined && Object.keys(connectionValues ?? {}).length > 0)
    refuse("connectionValues", 'it cannot go with "connection"');
  if (step === undefined && Object.keys(parameters).length > 0) refuse("parameters", 'it goes only with "step"');
  if (step === undefined && pre) refuse("pre", 'it goes only with "step"');
  if (record !== undefined && !TEST_FILE.test(record)) refuse("record", "a test file is called NAME.test.yaml");
  if (problems.length > 0) throw new InvalidInput(problems);
}

export function purposeOf({ load, connectionTest }: TryOrder): Purpose {
  return load === undefined ? (connectionTest ? "connectionTest" : "job") : { load };
}

/** Throws InvalidInput. */
export function stepsOf(plugin: Plugin, order: TryOrder): readonly Step[] {
  const { step, pre = false, load } = order;
  if (step !== undefined) {
    const names = plugin.steps.map(({ name }) => name);
    if (!names.includes(step)) throw badValue("step", `${plugin.name} has no step "${step}"`, suggest(step, names));
    return stepAlone(plugin, { index: names.indexOf(step), pre });
  }
  try {
    return stepsFor(plugin, purposeOf(order));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw badValue(load === undefined ? "connectionTest" : "load", error.message, error.fix);
  }
}

/** A parameter that the draft does not keep, as one left over from an earlier try, is ignored. Throws InvalidInput. */
export function startOf(plugin: Plugin, { parameters = {} }: TryOrder, limits: Limits): RunState {
  const given = Object.entries(parameters).filter(([name]) => plugin.parameters.has(name));
  const secretNames = secretParameters(plugin);
  const secret = given.filter(([name]) => secretNames.includes(name));
  const room = roomFor(limits);
  for (const [what, entries, most] of [
    ["parameters", given, room.parameters],
    ["secret parameters", secret, room.secrets],
  ] as const) {
    if (entries.reduce((sum, [, { length }]) => sum + length, 0) > most)
      throw badValue("parameters", `a run's ${what} can hold at most ${formatSize(most)}`);
  }
  return { ...INITIAL_STATE, parameters: Object.fromEntries(given), secretNames: secret.map(([name]) => name) };
}
