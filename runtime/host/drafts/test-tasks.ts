// Plays a draft's tests. It runs in the checker's process, never in the host's.
import { InvalidInput, type Limits, type Problem } from "../../definitions/index.js";
import { type Files, boundedReport } from "../../documents/index.js";
import type { TestReport } from "../../protocol/index.js";
import type { PluginFile } from "../../runner/index.js";
import {
  type Failure,
  type Reached,
  TEST_FILE,
  type TestFile,
  briefRows,
  coverageOf,
  formatFailure,
  parseTests,
  runCase,
} from "../../testkit/index.js";
import { placeOf } from "./call-report.js";

export { testOfRun } from "../../testkit/index.js";

const LONGEST_FAILURE = 16 * 1024;

/** A file with an error gives its problems, and the others still run. */
export async function reportOn(plugin: PluginFile, files: Files, limits: Limits): Promise<TestReport> {
  const reached: Reached = new Set();
  const tests: TestReport["tests"] = [];
  const problems: Problem[] = [];
  for (const file of Object.keys(files)
    .filter((path) => TEST_FILE.test(path))
    .sort()) {
    const { cases, warnings } = load(files[file] ?? "", file, plugin, limits);
    for (const warning of warnings) problems.push(warning);
    for (const test of cases) {
      const began = performance.now();
      const { failure } = await runCase(test, reached);
      tests.push({
        file,
        line: test.position.line,
        name: test.name,
        ms: Math.round(performance.now() - began),
        failure: failure && formatFailure(failure).slice(0, LONGEST_FAILURE),
        difference: failure && differenceOf(failure),
      });
    }
  }
  const { steps, rules, missed } = coverageOf(plugin, reached);
  return {
    tests,
    problems: boundedReport(problems),
    coverage: { steps, rules, missed: missed.map(({ what, position }) => ({ what, at: placeOf(position) })) },
  };
}

function differenceOf({
  headline,
  rows,
  inTest,
  inPlugin,
  ending,
}: Failure): TestReport["tests"][number]["difference"] {
  let room = LONGEST_FAILURE;
  const shown = briefRows(rows).filter((row) => (room -= JSON.stringify(row).length) >= 0);
  return {
    headline,
    rows: shown,
    more: rows.length - shown.length,
    line: inTest?.line,
    at: inPlugin && placeOf(inPlugin),
    ending: ending?.slice(0, LONGEST_FAILURE),
  };
}

function load(text: string, file: string, plugin: PluginFile, limits: Limits): Pick<TestFile, "cases" | "warnings"> {
  try {
    return parseTests(text, file, plugin, limits);
  } catch (error) {
    if (error instanceof InvalidInput) return { cases: [], warnings: error.problems };
    throw error;
  }
}
