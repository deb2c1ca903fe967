import {
  InvalidInput,
  type OutcomeDefinition,
  type Place,
  type TestCaseDefinition,
  type TestSettings,
  formatDuration,
  isMap,
  suggest,
  toList,
} from "../../definitions/index.js";
import { checkLocale, checkZone, parseInstant } from "../../expressions/index.js";
import type { GivenValue, Job, Plugin } from "../../pipeline/index.js";
import { type JobSettings, type PluginFile, type Purpose, prepareJob } from "../../runner/index.js";
import type { Expectation, ExpectedOutcome, TestCase } from "../test-case.js";
import { compileCalls } from "./calls.js";
import { compileExpectation, compileExpectations, durationAt, exactly } from "./expectation.js";

/** Where a test's job runs, on any machine. */
export const TEST_FOLDER = "/run";
const START = Date.UTC(2025, 0, 1);

/** Settings as a file gives them to all its tests, or as one test does. */
export type Layer = readonly [TestSettings, Place];

/** Problems go to the place's source. */
export function compileCase(
  definition: TestCaseDefinition,
  place: Place,
  plugin: PluginFile,
  shared: readonly Layer[] = [],
): TestCase {
  const { name, load, connectionTest, abortAfter, expect = {} } = definition;
  if (load !== undefined && connectionTest)
    place.at("load").key.error('a test has "load" or "connectionTest", not both');
  const purpose: Purpose = load === undefined ? (connectionTest ? "connectionTest" : "job") : { load };
  const layers = [...shared, [definition, place] as const];
  const [given, settings] = [layers.flatMap(givenIn), settingsOf(layers)];
  const newJob = (): Job => ({ ...prepareJob(plugin, given, settings, purpose), folder: TEST_FOLDER, windows: false });

  if (expect.refused === undefined) checkValues(newJob, place);
  else if (Object.keys(expect).length > 1 || definition.calls?.length) {
    place.at("expect", "refused").key.error('with "refused" nothing runs, so there is nothing else to expect');
  }
  if (expect.values && load === undefined) place.at("expect", "values").key.error('"values" goes with "load"');
  const checksNothing = Object.values(expect).every((check) => isMap(check) && Object.keys(check).length === 0);
  const outcome = compileOutcome(checksNothing ? { ...expect, status: "ok" } : expect, place.at("expect"));
  checkParameterNames(outcome, plugin, place.at("expect", "parameters"));
  return {
    name,
    position: place.position,
    plugin,
    newJob,
    aborts: toList(abortAfter).map((text, index) => durationAt(text, place.at("abortAfter", index))),
    calls: compileCalls(definition.calls, place.at("calls")),
    outcome,
  };
}

function givenIn([settings, place]: Layer): GivenValue[] {
  return (["connection", "with"] as const).flatMap((key) =>
    Object.entries(settings[key] ?? {}).map(([name, value]) => ({
      name,
      value,
      group: key === "with" ? "job" : key,
      place: place.at(key, name),
    })),
  );
}

function settingsOf(layers: readonly Layer[]): JobSettings {
  const read = <T>(key: "zone" | "locale" | "now" | "id", parse: (text: string) => T): T | undefined => {
    const [settings, place] = layers.findLast(([each]) => each[key] !== undefined) ?? [];
    return place?.at(key).attempt(() => parse(settings?.[key] ?? ""));
  };
  const checked = (check: (text: string) => void) => (text: string) => {
    check(text);
    return text;
  };
  const merged = (key: "env" | "variables"): Record<string, string> =>
    Object.fromEntries(layers.flatMap(([settings]) => Object.entries(settings[key] ?? {})));
  const zone = read("zone", checked(checkZone));
  return {
    env: merged("env"),
    variables: merged("variables"),
    zone: zone ?? "UTC",
    locale: read("locale", checked(checkLocale)),
    now: new Date(read("now", (text) => parseInstant(text, zone ?? "UTC")) ?? START),
    id: read("id", String) ?? "test",
    lastRun: layers.findLast(([settings]) => settings.lastRun)?.[0].lastRun,
  };
}

/** A problem that lies outside the test file, such as a required value that is missing, is shown at the test. */
function checkValues(newJob: () => Job, place: Place): void {
  try {
    newJob();
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    for (const problem of error.problems) {
      if (problem.file === place.source.file) place.source.problems.push(problem);
      else place.lacks(problem.message, { fix: problem.fix });
    }
  }
}

/** A misspelt name would pass as `exists: false`. */
function checkParameterNames({ parameters }: ExpectedOutcome, plugin: Plugin, place: Place): void {
  for (const [name, expectation] of parameters) {
    if (plugin.parameters.has(name) || !expectation.holds(undefined)) continue;
    place.at(name).key.error(`no rule keeps a parameter "${name}"`, { fix: suggest(name, plugin.parameters) });
  }
}

function compileOutcome(expect: OutcomeDefinition, place: Place): ExpectedOutcome {
  const { elapsed, values } = expect;
  const overall = new Map<string, Expectation>();
  for (const key of ["status", "reason", "output", "refused"] as const) {
    if (expect[key] !== undefined) overall.set(key, compileExpectation(expect[key], place.at(key)));
  }
  if (elapsed !== undefined)
    overall.set("elapsed", exactly(formatDuration(durationAt(elapsed, place.at("elapsed"))), place.at("elapsed")));
  if (values) overall.set("values", exactly(JSON.stringify(values), place.at("values")));
  return {
    overall,
    parameters: compileExpectations(expect.parameters, place.at("parameters")),
    steps: compileExpectations(expect.steps, place.at("steps")),
    files: compileExpectations(expect.files, place.at("files")),
  };
}
