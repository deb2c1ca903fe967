// Finds out which column of a table holds what.
import { Refusal, listWords, suggest } from "../../definitions/index.js";
import type { Row } from "./csv-rows.js";
import { readDate, weekdayIn } from "./written-date.js";

export interface Columns {
  /** The row of headings, or -1. */
  readonly header: number;
  readonly date: number;
  readonly end?: number;
  readonly name?: number;
  /** As Outlook writes them. */
  readonly endTime?: number;
  readonly allDay?: number;
}

const HEADINGS = {
  date: /^(holiday)?(date|dates|day|datum|fecha|data)$/,
  start: /^(date)?(start|starts|from|begin|first|von|beginn|beginntam|debut|dedebut|du|desde|inicio)(date|day|datum)?$/,
  end: /^(date)?(end|ends|to|until|last|bis|ende|endetam|fin|defin|au|hasta)(date|day|datum)?$/,
  name: /^(holiday|event)?(name|subject|summary|title)$|^(holiday|event|betreff|feiertag|objet|nom|nombre)$/,
  endTime: /^(endtime|endetum|heuredefin)$/,
  allDay: /^(allday|alldayevent|ganztagigesereignis|journeeentiere)$/,
};

/** `column` is the one that the author chose. Throws a Refusal. */
export function columnsOf(rows: readonly Row[], column: string | undefined): Columns {
  const datesIn = rows.map((row) => row.flatMap(({ text }, index) => (readDate(text) ? index : [])));
  const header = headerOf(rows, datesIn, column);
  const written = (rows[header] ?? []).map(({ text }) => text);
  const headed = (pattern: RegExp): number | undefined => {
    const index = written.findIndex((text) => pattern.test(simplify(text)));
    return index < 0 ? undefined : index;
  };
  const dated = [...new Set(datesIn.slice(header + 1).flat())].sort((a, b) => a - b);
  const [start, end] = [headed(HEADINGS.start), headed(HEADINGS.end)];
  const others = dated.filter((index) => index !== end);
  const date =
    column !== undefined
      ? chosen(column, written)
      : start !== undefined && dated.includes(start)
        ? start
        : (onlyOne(others, written) ?? headed(HEADINGS.date));
  if (date === undefined)
    throw new Refusal("there is no date in this file", {
      fix: "Each row needs one with its year, such as 2027-12-24.",
    });
  return {
    header,
    date,
    end: end !== date && (column === undefined || date === start) ? end : undefined,
    name: headed(HEADINGS.name) ?? firstOfWords(rows.slice(header + 1), date),
    endTime: headed(HEADINGS.endTime),
    allDay: headed(HEADINGS.allDay),
  };
}

/** A title can stand above the headings, and can hold a date. */
function headerOf(rows: readonly Row[], datesIn: readonly number[][], column = ""): number {
  const isHeading = (text: string): boolean =>
    text !== "" && (text === column || [HEADINGS.date, HEADINGS.start].some((each) => each.test(simplify(text))));
  const known = rows.findIndex((row, at) => !datesIn[at]?.length && row.some(({ text }) => isHeading(text)));
  const first = datesIn.findIndex(({ length }) => length > 0);
  const isTitled = known > first && rows.slice(0, known).every((row, at) => !datesIn[at]?.length || isStamp(row));
  if (known >= 0 && (first < 0 || known < first || isTitled)) return known;
  const above = rows.slice(0, Math.max(first, 0)).findLastIndex((row) => row.some(({ text }) => text !== ""));
  const isFaultyRow = datesIn[first]?.some((index) => /\d/.test(rows[above]?.[index]?.text ?? ""));
  return isFaultyRow ? -1 : above;
}

/** Such as "Updated, 2026-11-02": its date is that of the list. */
export function isStamp(row: Row): boolean {
  const label = /^(as of|stand|(report )?date|(last )?(created|exported|generated|printed|updated)( on| at)?):?$/i;
  return label.test(row[0]?.text ?? "");
}

function chosen(column: string, headings: readonly string[]): number {
  const index = /^[1-9]\d*$/.test(column)
    ? Number(column) - 1
    : headings.findIndex((text) => text.toLowerCase() === column.toLowerCase());
  if (index >= 0) return index;
  throw new Refusal(`this file has no column "${column}"`, { fix: suggest(column, headings.filter(Boolean)) });
}

function onlyOne(columns: readonly number[], headings: readonly string[]): number | undefined {
  if (columns.length < 2) return columns[0];
  const names = columns.slice(0, 5).map((index) => (headings[index] ? `"${headings[index]}"` : String(index + 1)));
  throw new Refusal(`the columns ${listWords(names, "and")} of this file hold dates`, {
    fix: 'Choose one with "column". For ranges, head the two columns "from" and "to".',
  });
}

/** The first column that holds more than dates, numbers and the days of the week. */
function firstOfWords(rows: readonly Row[], date: number): number | undefined {
  const isName = (text: string): boolean => /\p{L}/u.test(text) && weekdayIn(text) === undefined && !readDate(text);
  const index = rows
    .find((row) => readDate(row[date]?.text ?? ""))
    ?.findIndex(
      (_, at) => at !== date && rows.some((row) => readDate(row[date]?.text ?? "") && isName(row[at]?.text ?? "")),
    );
  return index === -1 ? undefined : index;
}

function simplify(heading: string): string {
  return heading
    .normalize("NFD")
    .toLowerCase()
    .replace(/\(.*|[^a-z]/g, "");
}
