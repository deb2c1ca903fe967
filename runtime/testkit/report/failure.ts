import { formatPosition } from "../../definitions/index.js";
import type { Row } from "../play/compare.js";
import type { Failure } from "../play/run-case.js";

export type Paint = (style: "dim" | "error" | "ok", text: string) => string;

const NOTHING = "(nothing)";
const MOST_LINES = 12;
const MOST_ROWS = 24;
const LONGEST_LINE = 240;
const WIDEST_COLUMN = 72;

/** What was expected and what happened, side by side, under their places in the test and in the plug-in. */
export function formatFailure(
  { headline, rows, inTest, inPlugin, ending }: Failure,
  paint: Paint = (_, text) => text,
): string {
  const shown = shownOf(rows);
  const cells = shown.map((row) => ({ row, sides: sidesOf(row) }));
  const headings = [
    inTest ? `expected, ${formatPosition(inTest)}` : "expected",
    inPlugin ? `actual, ${formatPosition(inPlugin)}` : "actual",
  ] as const;
  const labelWidth = Math.max(...shown.map(({ label }) => label.length));
  const lengths = cells.flatMap(({ sides }) => sides[0].map((line) => line.length));
  const width = Math.max(headings[0].length, ...lengths.filter((length) => length <= WIDEST_COLUMN));

  const pair = (start: string, left: string, right: string, same: boolean): string => {
    // A text is never wrapped, so that it can be searched for and copied. A long one pushes its twin down a line.
    const gap =
      left.length > width && right
        ? `\n${" ".repeat(labelWidth + 4 + width)}`
        : " ".repeat(Math.max(0, width - left.length));
    const line = same
      ? paint("dim", `${left}${gap}  ${right}`)
      : `${paint("ok", left)}${gap}  ${paint("error", right)}`;
    return `${start}  ${line}`.trimEnd();
  };
  const blank = " ".repeat(labelWidth + 2);
  const table = cells.flatMap(({ row: { label, same }, sides: [left, right] }) =>
    Array.from({ length: Math.max(left.length, right.length) }, (_, index) => {
      const start = index > 0 ? blank : `${same ? " " : paint("error", "≠")} ${label.padEnd(labelWidth)}`;
      return pair(start, left[index] ?? "", right[index] ?? "", same);
    }),
  );
  const more = rows.length > shown.length ? [paint("dim", `… and ${rows.length - shown.length} more`)] : [];
  return [`${headline}.`, "", pair(blank, ...headings, true), ...table, ...more, ...(ending ? ["", ending] : [])].join(
    "\n",
  );
}

/** The rows that `formatFailure` shows, cut as it cuts them, for a page to lay out. */
export function briefRows(rows: readonly Row[]): Omit<Row, "position">[] {
  return shownOf(rows).map((row) => {
    const [expected, actual] = sidesOf(row).map((lines) => lines.join("\n"));
    return {
      label: shorten(row.label, 0),
      expected: row.expected === undefined ? undefined : expected,
      actual: row.actual === undefined ? undefined : actual,
      same: row.same,
    };
  });
}

function shownOf(rows: readonly Row[]): readonly Row[] {
  return (rows.length > MOST_ROWS ? rows.filter(({ same }) => !same) : rows).slice(0, MOST_ROWS);
}

/** The lines of both sides, from shortly before where they part. */
function sidesOf({ expected, actual }: Row): [string[], string[]] {
  let common = 0;
  while (expected !== undefined && common < expected.length && expected[common] === actual?.[common]) common++;
  const passed = (expected ?? "").slice(0, common).split("\n");
  const [line, column] = [passed.length - 1, passed.at(-1)?.length ?? 0];
  // White space at the end is all that tells some texts apart.
  const quoted = expected !== actual && expected?.trim() === actual?.trim();
  const linesOf = (text: string | undefined): string[] => {
    if (text === undefined) return [NOTHING];
    const lines = (quoted || text === "" ? JSON.stringify(text) : text.replace(/\n$/, "")).split("\n");
    const first = lines.length > MOST_LINES ? Math.max(0, line - 2) : 0;
    const window = lines
      .slice(first, first + MOST_LINES)
      .map((each, index) => shorten(each, first + index === line ? column : 0));
    const rest = lines.length - first - window.length;
    return [...(first > 0 ? ["…"] : []), ...window, ...(rest > 0 ? [`… (${rest} more lines)`] : [])];
  };
  return [linesOf(expected), linesOf(actual)];
}

function shorten(line: string, around: number): string {
  const start = line.length > LONGEST_LINE ? Math.max(0, around - 40) : 0;
  const part = line
    .slice(start, start + LONGEST_LINE)
    .replace(/\p{Cc}/gu, (character) => JSON.stringify(character).slice(1, -1));
  return `${start > 0 ? "…" : ""}${part}${start + LONGEST_LINE < line.length ? "…" : ""}`;
}
