// Holidays from a table. A row is used, or reported: none is dropped in silence.
import { type Source, listWords } from "../../definitions/index.js";
import { type Day, formatDay } from "../day.js";
import { type Columns, columnsOf, isStamp } from "./csv-columns.js";
import { type Cell, type Row, rowsOf } from "./csv-rows.js";
import { type Span, UNNAMED } from "./entry.js";
import type { HolidayItem } from "./schema.js";
import { ORDERS, type Order, type Readings, readDate } from "./written-date.js";

interface Dated extends Cell {
  readonly readings: Readings;
}

const MIDNIGHT = /^(0?0:00(:00)?|12:00(:00)? ?am)$/i;
const FOOTER = /^(total|source|notes?)\b|^\*/i;
const NO = /^(false|no|0|falsch|aus|faux)$/i;

/** Problems go to `source`. Throws a Refusal for one that has no line. */
export function readCsv(source: Source, { order, column }: Pick<HolidayItem, "order" | "column">): Span[] {
  const rows = rowsOf(source);
  const columns = columnsOf(rows, column);
  const found = holidayRows(rows, columns, source).flatMap((row) => {
    const at = (index = -1): string => row[index]?.text ?? "";
    const first = dated(row[columns.date] ?? { ...spanOf(row), text: "" }, source);
    const last = at(columns.end) === "" ? first : dated(row[columns.end ?? -1] as Cell, source);
    const name = at(columns.name) || UNNAMED;
    return first && last ? [{ name, first, last, endsAtMidnight: MIDNIGHT.test(at(columns.endTime)) }] : [];
  });
  const cells = found.flatMap(({ first, last }) => (first === last ? [first] : [first, last]));
  const settled = order ? statedOrder(cells, order, source) : provenOrder(cells, source);
  if (!settled) return [];
  return found.flatMap(({ name, first, last, endsAtMidnight }) => {
    const [from, to] = [first.readings[settled] as Day, last.readings[settled] as Day];
    if (to >= from) return { name, first: from, last: endsAtMidnight && to > from ? to - 1 : to };
    source.error(last, "this range ends before it begins");
    return [];
  });
}

function holidayRows(rows: readonly Row[], { header, date, allDay = -1 }: Columns, source: Source): Row[] {
  const dateOf = (row: Row | undefined): string => row?.[date]?.text ?? "";
  const hasDate = (row: Row): boolean => readDate(dateOf(row)) !== undefined && !isStamp(row);
  const [first, last] = [rows.findIndex(hasDate), rows.findLastIndex(hasDate)];
  const gap = rows.findIndex((row, index) => index > last && textsOf(row).length === 0);
  function isNote(row: Row, index: number): boolean {
    const texts = textsOf(row);
    if (isStamp(row) || (index > last && FOOTER.test(texts[0] ?? ""))) return true;
    const standsApart = (index < first && texts.length === 1) || (gap >= 0 && index > gap);
    return standsApart && !hasDate(row) && !/^\d/.test(dateOf(row));
  }
  return rows.filter((row, index) => {
    const repeatsHeader = dateOf(row) !== "" && dateOf(row) === dateOf(rows[header]);
    if (index <= header || repeatsHeader || isDivider(row)) return false;
    const isTimed = NO.test(row[allDay]?.text ?? "");
    if (!isTimed && !isNote(row, index)) return true;
    const why = isTimed ? "it does not last all day" : "it seems to be a note";
    source.problems.push(source.problem("warning", spanOf(row), `this row is passed over, since ${why}`));
    return false;
  });
}

function textsOf(row: Row): string[] {
  return row.map(({ text }) => text).filter(Boolean);
}

/** Nothing, a rule, or a year alone. */
function isDivider(row: Row): boolean {
  return /^(\d{4}|[-=_: ]*)$/.test(textsOf(row).join(" "));
}

function spanOf(row: Row): Pick<Cell, "start" | "end"> {
  return { start: row[0]?.start ?? 0, end: row.at(-1)?.end ?? 0 };
}

function dated(cell: Cell, source: Source): Dated | undefined {
  const { text } = cell;
  const readings = readDate(text);
  if (readings && ORDERS.some((order) => readings[order] !== undefined)) return { ...cell, readings };
  if (text === "")
    source.error(cell, "this row has no date", 'Give it one, or put "# " before a row that is only a note.');
  else if (readings) source.error(cell, `there is no day "${text}"`);
  else if (/^\d{5}([.,]0+)?$/.test(text))
    source.error(
      cell,
      `"${text}" is a spreadsheet's number for a date`,
      "Format the column as dates, and save it again.",
    );
  else
    source.error(cell, `"${text.slice(0, 60)}" is not a date`, "Write it with its year and no time, like 2027-12-24.");
  return undefined;
}

function statedOrder(cells: readonly Dated[], order: Order, source: Source): Order | undefined {
  const misfits = cells.filter(({ readings }) => readings[order] === undefined);
  for (const cell of misfits)
    source.error(cell, `"${cell.text}" is not a date in the order ${order}, which the calendar states`);
  return misfits.length === 0 ? order : undefined;
}

/** An order is proven if every other one fails on some date of the file, or gives the same days. */
function provenOrder(cells: readonly Dated[], source: Source): Order | undefined {
  let possible: readonly Order[] = ORDERS;
  let witness: Dated | undefined;
  for (const cell of cells) {
    const left = possible.filter((order) => cell.readings[order] !== undefined);
    if (left.length === 0 && witness) {
      const other = `"${witness.text}" on line ${source.position(witness.start).line}`;
      source.error(
        cell,
        `"${cell.text}" has its day and month in another order than ${other}`,
        "Write all dates alike.",
      );
      return undefined;
    }
    if (left.length < possible.length) [possible, witness] = [left, cell];
  }
  const doubtful = cells.find(({ readings }) => new Set(possible.map((order) => readings[order])).size > 1);
  if (!doubtful) return possible[0];
  const meanings = [...new Set(possible.map((order) => formatDay(doubtful.readings[order] as Day)))];
  source.error(
    doubtful,
    `"${doubtful.text}" can be ${listWords(meanings, "or")}, and no other date in the file tells which`,
    `In the calendar, write ${listWords(
      possible.map((order) => `"order: ${order}"`),
      "or",
    )} beside "file".`,
  );
  return undefined;
}
