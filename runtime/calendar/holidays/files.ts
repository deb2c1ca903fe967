// The files of a calendar. A country's holidays are one too: a table that is written when the calendar is applied, and
// stored with it. So a stored calendar needs no package, and gives the same days on every host and after any upgrade.
import { type Place, Refusal, Source, decodeFile, hasErrors, suggest, toList } from "../../definitions/index.js";
import { isDate, isHolidayFile } from "./check.js";
import { readCsv } from "./csv.js";
import { type Entry, type Span, UNNAMED, isSpan } from "./entry.js";
import { mendFolds } from "./ics-events.js";
import { readIcs } from "./ics.js";
import { type HolidayItem, type HolidaysValue, itemsOf } from "./schema.js";

export interface Country {
  readonly country: string;
  readonly region?: string;
  readonly types: readonly string[];
  readonly firstYear: number;
  readonly lastYear: number;
}

/** A file that a calendar needs. `index` is that of its item in `holidays`. */
export interface HolidayFile {
  readonly path: string;
  readonly index: number;
  /** Set if it is the table of a country. */
  readonly country?: Country;
}

export const COUNTRY_FOLDER = "date-holidays/";
/** Fixed, so that applying a calendar again in another year changes nothing. Lunar holidays are known up to the last. */
const YEARS = { least: 1970, first: 2015, last: 2069 };
const MOST_PROBLEMS = 20;

export function holidayFilesOf(value: HolidaysValue | undefined): HolidayFile[] {
  return itemsOf(value).flatMap((item, index) => {
    if (item.file !== undefined) return isHolidayFile(item.file) ? { path: holidayPath(item.file), index } : [];
    if (item.country === undefined) return [];
    const within = (year: number): number => Math.min(Math.max(year, YEARS.least), YEARS.last);
    const lastYear = within(item.lastYear ?? YEARS.last);
    const country = {
      country: item.country.toUpperCase(),
      region: item.region?.toUpperCase(),
      types: [...new Set(item.types ?? ["public"])].sort(),
      firstYear: Math.min(within(item.firstYear ?? YEARS.first), lastYear),
      lastYear,
    };
    const parts = [country.country, country.region ?? [], country.types, country.firstYear, country.lastYear];
    return { path: `${COUNTRY_FOLDER}${parts.flat().join("-")}.csv`, index, country };
  });
}

/** The key under which a file travels, from its path as written. */
export function holidayPath(written: string): string {
  return written.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
}

/** Throws a Refusal. */
export function decodeHolidayFile(path: string, bytes: Uint8Array): string {
  const text = decodeFile(/\.ics$/i.test(path) && !bytes.includes(0) ? mendFolds(bytes) : bytes);
  if (text.startsWith("PK\x03\x04")) throw new Refusal("it is a workbook, not text", { fix: "Save the sheet as CSV." });
  if (text.includes("\0")) throw new Refusal("it is not a text file");
  return text;
}

/** The list with what its files say, for `compileHolidays`. Problems go to the source of `place`, the list's own. */
export function attachHolidayFiles(
  value: HolidaysValue | undefined,
  files: Readonly<Record<string, string>>,
  place: Place,
): HolidaysValue {
  const items = itemsOf(value);
  for (const { path, index } of holidayFilesOf(value)) {
    const [item, at] = [items[index] as HolidayItem, place.at(index)];
    const entries = Object.hasOwn(files, path) ? readFile(path, files[path] ?? "", item, at) : [];
    const named = entries.map((entry) => (item.name ? renamed(entry, item.name) : entry));
    items[index] = { ...item, entries: withoutNames(named, toList(item.except), at.at("except")) };
  }
  return items;
}

function readFile(path: string, text: string, item: HolidayItem, place: Place): Entry[] {
  const source = new Source(place.source.file.replace(/[^/\\]*$/, "") + path, decodeFile(text));
  let entries: Entry[] = [];
  try {
    entries = /\.ics$/i.test(path) ? readIcs(source) : readCsv(source, item);
    if (entries.length === 0 && !hasErrors(source.problems)) throw new Refusal("there is no holiday in this file");
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    place.at("file").error(`${path}: ${error.message}`, { fix: error.fix });
  }
  for (const severity of ["error", "warning"])
    place.source.problems.push(...source.problems.filter((each) => each.severity === severity).slice(0, MOST_PROBLEMS));
  return entries;
}

function renamed(entry: Entry, name: string): Entry {
  if (entry.name !== UNNAMED) return entry;
  if (isSpan(entry)) return { ...entry, name };
  return { ...entry, name, spansOf: (year): Span[] => entry.spansOf(year).map((span) => ({ ...span, name })) };
}

/** A name also stands for its substitute day, which has a remark in brackets after it. */
function withoutNames(entries: readonly Entry[], except: readonly string[], place: Place): Entry[] {
  const plain = (name: string): string => name.toLowerCase().replaceAll("’", "'").trim();
  const isNamed = ({ name }: Entry, text: string): boolean => `${plain(name)} (`.startsWith(`${plain(text)} (`);
  except.forEach((text, index) => {
    if (isDate(text) || entries.length === 0 || entries.some((entry) => isNamed(entry, text))) return;
    const fix = suggest(text, new Set(entries.map(({ name }) => name)));
    place.at(index).error(`none of these holidays is called "${text}"`, { fix });
  });
  return entries.filter((entry) => !except.some((text) => isNamed(entry, text)));
}
