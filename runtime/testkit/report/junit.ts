import { escapeXml } from "../../expressions/index.js";
import type { Failure } from "../play/run-case.js";
import type { TestCase } from "../test-case.js";
import { formatFailure } from "./failure.js";

export interface TestResult {
  readonly test: TestCase;
  readonly failure?: Failure;
  /** Real time. */
  readonly milliseconds: number;
}

/** The report that CI servers read, with a suite for each file. */
export function junitReport(files: ReadonlyMap<string, readonly TestResult[]>): string {
  const suites = [...files].flatMap(([file, results]) => [
    `  <testsuite${attributes({ name: file, ...totals(results) })}>`,
    ...results.map((result) => testCase(file, result)),
    "  </testsuite>",
  ]);
  const all = attributes({ name: "jobwright", ...totals([...files.values()].flat()) });
  return ['<?xml version="1.0" encoding="UTF-8"?>', `<testsuites${all}>`, ...suites, "</testsuites>", ""].join("\n");
}

function totals(results: readonly TestResult[]): Record<string, string | number> {
  return {
    tests: results.length,
    failures: results.filter(({ failure }) => failure).length,
    errors: 0,
    time: seconds(results.reduce((sum, { milliseconds }) => sum + milliseconds, 0)),
  };
}

function testCase(file: string, { test, failure, milliseconds }: TestResult): string {
  const { name, plugin, position } = test;
  const start = `    <testcase${attributes({ name, classname: plugin.name, file, line: position.line, time: seconds(milliseconds) })}`;
  if (!failure) return `${start}/>`;
  return `${start}>\n      <failure${attributes({ message: failure.headline })}>${escape(formatFailure(failure))}</failure>\n    </testcase>`;
}

function seconds(milliseconds: number): string {
  return (milliseconds / 1000).toFixed(3);
}

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escape(String(value), "attribute")}"`)
    .join("");
}

/** A report is written whatever a name holds. */
function escape(text: string, place?: "attribute"): string {
  return escapeXml(text.replace(/(?![\t\n])[\p{Cc}\p{Surrogate}\ufffe\uffff]/gu, "\uFFFD"), place);
}
