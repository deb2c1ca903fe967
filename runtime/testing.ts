// `jobwright/testing`: plug-in tests from Vitest, Jest or node:test. What is exported here keeps working in every later release.
import { type JobSummary, type PublicPlugin, asInput, pluginBehind } from "./runner/index.js";
import {
  type CaseResult,
  type PluginTest,
  TestLoader,
  formatFailure,
  parseCase,
  runCase,
  testAsJson,
} from "./testkit/index.js";

export { InvalidInput } from "./definitions/index.js";
export type { CommandCall, Comparison, Expected, PluginTest, RepeatedCalls, RequestCall } from "./testkit/index.js";

export interface TestedJob extends JobSummary {
  readonly output: string;
  /** Milliseconds of virtual time. */
  readonly elapsed: number;
  /** The text of saved files, by name. */
  readonly files: Readonly<Record<string, string>>;
  /** The choices, if the test has `load`. */
  readonly values: readonly string[];
}

/** Its message shows what was expected and what happened, side by side. */
export class PluginTestFailure extends Error {
  override readonly name = "PluginTestFailure";
}

/**
 * Runs a plug-in on a virtual clock, with every call answered from `test`. Rejects with PluginTestFailure if a call or
 * the result is not as `test` says, and with InvalidInput if the plug-in or the test is wrong.
 */
export async function testPlugin(plugin: PublicPlugin | string, test: PluginTest): Promise<TestedJob> {
  const parsed = parseCase(
    asInput(() => testAsJson(test)),
    "test",
    await pluginBehind(plugin),
  );
  const outcome = test.expect ? parsed.outcome : { ...parsed.outcome, overall: new Map() };
  const { played } = passed(await runCase({ ...parsed, outcome }), false);
  if (!played) throw new TypeError('"refused" is for test files. Here, wrong values reject with InvalidInput');
  const { status, reason, parameters, steps, output, elapsed, files, values } = played;
  return { status, reason, parameters, steps, output, elapsed, values, files: Object.fromEntries(files) };
}

/** The tests of a test file, to hand to a test runner one by one. `run` rejects with PluginTestFailure. */
export async function loadTests(file: string): Promise<{ readonly name: string; readonly run: () => Promise<void> }[]> {
  const { cases } = await new TestLoader().load(file);
  return cases.map((test) => ({
    name: test.name,
    async run() {
      passed(await runCase(test), true);
    },
  }));
}

/** A test that is an object has no lines; the stack of the error tells where it is. */
function passed(result: CaseResult, hasLines: boolean): CaseResult {
  const { failure } = result;
  if (failure) throw new PluginTestFailure(formatFailure(hasLines ? failure : { ...failure, inTest: undefined }));
  return result;
}
