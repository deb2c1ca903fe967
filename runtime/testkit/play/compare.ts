// Holding what happened against what a test expects, row by row.
import { type Position, formatDuration } from "../../definitions/index.js";
import { MASK } from "../../expressions/index.js";
import { isJson, jsonLeaves, sameJson } from "../../rules/index.js";
import type { Expectation, Expectations, ExpectedCall, ExpectedOutcome } from "../test-case.js";
import { bodyOf, fieldOf, lineOf, namedValue } from "./actual.js";
import type { Played } from "./play.js";
import type { ActualCall } from "./world.js";

/** One thing that was compared. A side that has nothing is undefined. */
export interface Row {
  readonly label: string;
  readonly expected?: string;
  readonly actual?: string;
  readonly same: boolean;
  readonly position?: Position;
}

function row(
  label: string,
  expectation: Expectation,
  actual: string | undefined,
  same = expectation.holds(actual),
): Row {
  return { label, expected: expectation.wording, actual, same, position: expectation.position };
}

export function compareCall(expected: ExpectedCall, call: ActualCall): Row[] {
  const line = lineOf(call);
  const rows = [row(expected.kind, expected.line, line, expected.kind === call.kind && lineFits(expected, line))];
  if (expected.kind !== call.kind) return rows;
  for (const [name, expectation] of expected.named) rows.push(row(name, expectation, namedValue(call, name)));
  if (call.kind === "command") return rows;

  if (expected.body) rows.push(row("body", expected.body, bodyOf(call.request)));
  if (expected.json !== undefined) rows.push(...compareJson(expected.json, bodyOf(call.request)));
  for (const [name, expectation] of expected.fields) {
    const values = fieldOf(call.request, name);
    const same = values.length === 0 ? expectation.holds(undefined) : values.some((value) => expectation.holds(value));
    rows.push(row(name, expectation, values.length === 0 ? undefined : values.join("\n"), same));
  }
  return rows;
}

/** The end of a script's last line does not count, nor does how a URL spells what need not be encoded. */
function lineFits({ kind, line }: ExpectedCall, actual: string): boolean {
  if (line.holds(actual)) return true;
  if (kind === "command")
    return line.exactly === undefined ? line.holds(actual.trimEnd()) : line.exactly.trimEnd() === actual.trimEnd();
  return line.exactly !== undefined && normalRequest(line.exactly) === normalRequest(actual);
}

function normalRequest(line: string): string {
  const [, method = "", url = ""] = /^(\S+) +(.*)$/s.exec(line) ?? [];
  return URL.canParse(url) ? `${method.toUpperCase()} ${new URL(url).href}` : line;
}

function compareJson(expected: string, body: string): Row[] {
  if (!isJson(body)) return [{ label: "json", expected, actual: body === "" ? undefined : body, same: false }];
  if (sameJson(expected, body)) return [{ label: "json", expected, actual: body, same: true }];
  const [wanted, sent] = [jsonLeaves(expected), jsonLeaves(body)];
  return Array.from(new Set([...wanted.keys(), ...sent.keys()]), (label) => {
    const [a, b] = [wanted.get(label), sent.get(label)];
    return { label, expected: a, actual: b, same: a !== undefined && b !== undefined && sameJson(a, b) };
  });
}

/** Only what differs. */
export function compareOutcome({ overall, parameters, steps, files }: ExpectedOutcome, played: Played): Row[] {
  const facts: Record<string, () => string> = {
    status: () => played.status,
    reason: () => played.reason,
    output: () => played.output,
    elapsed: () => formatDuration(played.elapsed),
    values: () => JSON.stringify(played.values),
  };
  const rowsOf = (expectations: Expectations, prefix: string, find: (name: string) => string | undefined): Row[] =>
    Array.from(expectations, ([name, expectation]) => row(prefix + name, expectation, find(name)));
  const [kept, shown] = [played.state.parameters, played.parameters].map((each) => new Map(Object.entries(each)));
  return [
    ...rowsOf(overall, "", (name) => facts[name]?.()),
    ...rowsOf(steps, "step ", (name) => played.steps.find((step) => step.name === name)?.status),
    // A secret can be expected as it is kept, or as it is shown.
    ...rowsOf(parameters, "parameter ", (name) =>
      (parameters.get(name)?.exactly?.includes(MASK) ? shown : kept)?.get(name),
    ),
    ...rowsOf(files, "file ", (name) => played.files.get(name)),
  ].filter(({ same }) => !same);
}
