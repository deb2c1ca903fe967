// Months side by side, with the days that have starts marked. The marks are signs, so they need no colour.
import {
  MONTHS,
  WEEK_DAYS,
  civilDate,
  dayOf,
  daysInMonth,
  formatDay,
  readDay,
  weekDayOf,
} from "../../calendar/index.js";
import type { ForecastDays } from "../../protocol/index.js";
import { type Painter, painterFor, plural } from "./terminal.js";

const GAP = "   ";
const DEFAULT_COLUMNS = 100;

export function monthGrid(days: ForecastDays["days"]): string {
  const paint = painterFor(process.stdout);
  const counts = new Map(days.map(({ date, starts }) => [date, starts]));
  const busy = days.filter(({ starts }) => starts > 0).map(({ starts }) => starts);
  const most = busy.reduce((a, b) => Math.max(a, b), 0);
  const isEven = busy.every((starts) => starts === most);
  const countWidth = isEven ? 0 : String(most).length + 1;
  const months = [...new Set(days.map(({ date }) => date.slice(0, 7)))].map((month) =>
    linesOf(month, counts, countWidth, paint),
  );
  const width = widthOf(countWidth);
  const room = process.stdout.isTTY && process.stdout.columns ? process.stdout.columns : DEFAULT_COLUMNS;
  const across = Math.max(1, Math.floor((room + GAP.length) / (width + GAP.length)));
  const lines: string[] = [];
  for (let first = 0; first < months.length; first += across) {
    const row = months.slice(first, first + across);
    for (let line = 0; row.some((month) => line < month.length); line++)
      lines.push(
        row
          .map((month) => month[line] ?? " ".repeat(width))
          .join(GAP)
          .trimEnd(),
      );
    lines.push("");
  }
  const sumOf = (count: "starts" | "paused"): number => days.reduce((sum, day) => sum + day[count], 0);
  const [starts, paused] = [sumOf("starts"), sumOf("paused")];
  const pauses = paused === 0 ? "" : `, ${paused === starts ? "all" : paused} of them paused`;
  const total = `${plural(starts, "start")} on ${plural(busy.length, "day")}${pauses}`;
  const key = isEven ? "Those days are in [brackets]" : "Each day's number of starts follows it in [brackets]";
  return [...lines, busy.length === 0 ? "No start on these days.\n" : `${total}. ${key}.\n`].join("\n");
}

function widthOf(countWidth: number): number {
  return 7 * (4 + countWidth);
}

/** `countWidth` is 0 if no counts are shown. A day outside the range is left blank. */
function linesOf(
  yearAndMonth: string,
  counts: ReadonlyMap<string, number>,
  countWidth: number,
  paint: Painter,
): string[] {
  const { year, month } = civilDate(readDay(`${yearAndMonth}-01`));
  const [first, width] = [dayOf(year, month, 1), widthOf(countWidth)];
  const plain = (text: string): string => `${countWidth > 0 ? "" : " "}${text.padStart(2)}`.padEnd(width / 7);
  const cellOf = (date: number): string => {
    const starts = date >= 1 && date <= daysInMonth(year, month) ? counts.get(formatDay(first + date - 1)) : undefined;
    if (starts === undefined) return plain("");
    if (starts === 0) return paint("dim", plain(String(date)));
    const number = String(date).padStart(2);
    return paint("ok", (countWidth > 0 ? `${number}[${starts}]` : `[${number}]`).padEnd(width / 7));
  };
  const weeks = Array.from({ length: Math.ceil((weekDayOf(first) + daysInMonth(year, month)) / 7) }, (_, week) =>
    WEEK_DAYS.map((_, weekday) => cellOf(week * 7 + weekday - weekDayOf(first) + 1)).join(""),
  );
  const title = `${countWidth > 0 ? "" : " "}${MONTHS[month - 1]} ${year}`.padEnd(width);
  return [paint("bold", title), WEEK_DAYS.map((name) => plain(name.slice(0, 2))).join(""), ...weeks];
}
