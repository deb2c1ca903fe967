import { mkdir, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { systemCause } from "../../calls/index.js";
import { InvalidInput, formatDuration, formatPosition, printable } from "../../definitions/index.js";
import { type PluginFile, fileProblem, isFolder } from "../../runner/index.js";
import {
  type Reached,
  type TestFile,
  type TestResult,
  coverageOf,
  formatFailure,
  junitReport,
  runCase,
} from "../../testkit/index.js";
import { EXIT } from "../support/exit.js";
import { type LimitOptions, limitsOf } from "../support/options.js";
import { painterFor, plural, reportProblems } from "../support/terminal.js";
import { loadTestFiles } from "../support/test-files.js";
import { onEveryChange } from "../support/watch.js";

export interface TestOptions extends LimitOptions {
  readonly name?: string;
  readonly junit?: string;
  readonly coverage?: boolean;
  readonly watch?: boolean;
}

const paint = painterFor(process.stdout);
const print = (text: string): boolean => process.stdout.write(`${text}\n`);

export async function test(paths: readonly string[], options: TestOptions): Promise<number> {
  const limits = limitsOf(options);
  if (options.junit !== undefined) refuseToOverwrite(options.junit);
  const roots = paths.length > 0 ? paths : ["."];
  if (!options.watch) return runFiles(await loadTestFiles(roots, limits), options);

  const plugins = new Set<string>();
  return onEveryChange(
    () => [...roots, ...plugins],
    options.junit,
    async () => {
      try {
        const files = await loadTestFiles(roots, limits);
        for (const { plugin } of files) plugins.add(plugin.folder);
        await runFiles(files, options);
      } catch (error) {
        if (!(error instanceof InvalidInput)) throw error;
        for (const { file } of error.problems) if (file !== undefined) plugins.add(dirname(file));
        reportProblems(error.problems, process.stdout);
      }
      print(paint("dim", "\nWatching for changes. Ctrl-C ends it."));
    },
  );
}

async function runFiles(files: readonly TestFile[], { name = "", junit, coverage }: TestOptions): Promise<number> {
  const began = performance.now();
  const reached: Reached = new Set();
  const results = new Map<string, TestResult[]>();
  for (const { file, cases, warnings } of files) {
    reportProblems(warnings);
    const own: TestResult[] = [];
    for (const each of cases.filter((each) => each.name.toLowerCase().includes(name.toLowerCase()))) {
      const start = performance.now();
      own.push({
        test: each,
        failure: (await runCase(each, reached)).failure,
        milliseconds: performance.now() - start,
      });
    }
    if (own.length > 0) print([paint("bold", file), ...own.map(formatResult), ""].join("\n"));
    if (own.length > 0) results.set(file, own);
  }
  const all = [...results.values()].flat();
  if (all.length === 0) throw new InvalidInput([{ severity: "error", message: `no test has "${name}" in its name` }]);

  if (coverage) for (const plugin of new Set(files.map((file) => file.plugin))) print(formatCoverage(plugin, reached));
  const failed = all.filter(({ failure }) => failure).length;
  const summary = paint(failed > 0 ? "error" : "ok", `${all.length - failed} passed, ${failed} failed`);
  print(`${summary} ${paint("dim", `in ${formatDuration(Math.ceil(performance.now() - began))}`)}`);
  if (junit !== undefined) await writeReport(junit, junitReport(results));
  return failed > 0 ? EXIT.failed : EXIT.ok;
}

function formatResult({ test: { name }, failure }: TestResult): string {
  if (!failure) return `  ${paint("ok", "✓")} ${printable(name)}`;
  return `  ${paint("error", `✗ ${printable(name)}`)}\n\n${formatFailure(failure, paint).replace(/^(?=.)/gm, "    ")}\n`;
}

function formatCoverage(plugin: PluginFile, reached: Reached): string {
  const { steps, rules, missed } = coverageOf(plugin, reached);
  const counts = `${steps.reached} of ${plural(steps.total, "step")} and ${rules.reached} of ${plural(rules.total, "rule")} reached`;
  return [
    `${paint("bold", plugin.file)}: ${paint(missed.length > 0 ? "warning" : "ok", counts)}`,
    ...missed.map(
      ({ what, position }) => `  ${paint("dim", `${formatPosition(position)}:`)} no test reaches ${printable(what)}`,
    ),
    "",
  ].join("\n");
}

/** Whoever takes --junit for a switch names a test file after it. */
function refuseToOverwrite(file: string): void {
  if (!isFolder(file) && !/\.(ya?ml|json|ctmai|wsdl|xsd)$/i.test(file)) return;
  throw fileProblem(
    file,
    "the JUnit report cannot go here",
    "--junit takes the report's own name, such as report.xml.",
  );
}

async function writeReport(file: string, report: string): Promise<void> {
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, report);
  } catch (error) {
    throw fileProblem(file, `the report cannot be written: ${systemCause(error)}`);
  }
}
