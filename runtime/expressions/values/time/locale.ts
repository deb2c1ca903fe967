// Learns a locale's words and patterns by having Intl write a sample date and taking the result apart.
import { Refusal } from "../../../definitions/index.js";
import { quote } from "../quote.js";
import { type Culture, type Names, US_ENGLISH } from "./culture.js";

type Options = Intl.DateTimeFormatOptions;
type Piece = Intl.DateTimeFormatPart;
type Width = keyof Names;

/** Monday 5 March 2001, 04:06:07. Each field has one digit, so that padding shows. */
const SAMPLE = Date.UTC(2001, 2, 5, 4, 6, 7);
const HOUR = 3_600_000;
const MOST_CACHED = 100;
const cultures = new Map<string, Culture>();

export function checkLocale(locale: string): void {
  if (isLocale(locale)) return;
  const repaired = locale.replace(/[.@].*/s, "").replaceAll("_", "-");
  throw new Refusal(`${quote(locale)} is not a known locale`, {
    culprit: locale,
    fix: isLocale(repaired) ? `Did you mean "${repaired}"?` : "Use a language tag, such as en-GB or de-DE.",
  });
}

export function cultureOf(locale: string | undefined): Culture {
  if (locale === undefined || /^en(-US)?$/i.test(locale)) return US_ENGLISH;
  let culture = cultures.get(locale);
  if (culture === undefined) {
    checkLocale(locale);
    if (cultures.size >= MOST_CACHED) cultures.clear();
    cultures.set(locale, (culture = learnCulture(locale)));
  }
  return culture;
}

function isLocale(locale: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(locale).length > 0;
  } catch {
    return false;
  }
}

function learnCulture(locale: string): Culture {
  const sample = (options: Options): Piece[] => writer(locale, options)(SAMPLE);
  const halfOfDay = writer(locale, { hour: "numeric", hour12: true });
  const shortDate = sample({ dateStyle: "short" });
  const longTime = sample({ timeStyle: "medium" });
  return {
    months: inBothWidths((width) => monthNames(locale, { month: width })),
    monthsBesideDay: inBothWidths((width) => monthNames(locale, { month: width, day: "numeric" })),
    weekdays: inBothWidths((width) => weekdayNames(locale, width)),
    am: valueOf("dayPeriod", halfOfDay(SAMPLE)) ?? US_ENGLISH.am,
    pm: valueOf("dayPeriod", halfOfDay(SAMPLE + 12 * HOUR)) ?? US_ENGLISH.pm,
    era: valueOf("era", sample({ era: "short" })) ?? US_ENGLISH.era,
    dateSeparator: valueOf("literal", shortDate) ?? US_ENGLISH.dateSeparator,
    timeSeparator: longTime[longTime.findIndex(({ type }) => type === "hour") + 1]?.value ?? US_ENGLISH.timeSeparator,
    shortDate: patternOf(shortDate),
    longDate: patternOf(sample({ dateStyle: "full" })),
    shortTime: patternOf(sample({ timeStyle: "short" })),
    longTime: patternOf(longTime),
    monthDay: patternOf(sample({ month: "long", day: "numeric" })),
    yearMonth: patternOf(sample({ year: "numeric", month: "long" })),
  };
}

/** Results end up in file names and commands, so they get Gregorian dates, ASCII digits and nothing invisible. */
function writer(locale: string, options: Options): (instant: number) => Piece[] {
  const fixed = { timeZone: "UTC", calendar: "gregory", numberingSystem: "latn" };
  const format = new Intl.DateTimeFormat(locale, { ...options, ...fixed });
  const visible = (text: string): string => text.replace(/\s/g, " ").replace(/[\u061c\u200e\u200f]/g, "");
  return (instant) => format.formatToParts(instant).map(({ type, value }) => ({ type, value: visible(value) }));
}

function inBothWidths(names: (width: Width) => string[]): Names {
  return { long: names("long"), short: names("short") };
}

function monthNames(locale: string, options: Options): string[] {
  const inContext = writer(locale, options);
  const alone = writer(locale, { month: options.month });
  return Array.from({ length: 12 }, (_, month) => {
    const instant = Date.UTC(2001, month, 5);
    const name = valueOf("month", inContext(instant));
    // Japanese writes a month as a number and a sign, and only the two together are its name.
    return name === undefined || isNumber(name) ? textOf(alone(instant)) : name;
  });
}

function weekdayNames(locale: string, width: Width): string[] {
  const write = writer(locale, { weekday: width });
  return Array.from({ length: 7 }, (_, day) => textOf(write(SAMPLE + day * 24 * HOUR)));
}

function patternOf(pieces: readonly Piece[]): string {
  const hour = valueOf("dayPeriod", pieces) === undefined ? "H" : "h";
  const numbers: Partial<Record<string, string>> = { month: "M", day: "d", hour, minute: "m", second: "s" };
  const words: Partial<Record<string, string>> = { month: "MMMM", weekday: "dddd", dayPeriod: "tt", era: "g" };
  const specifierOf = ({ type, value }: Piece): string => {
    if (type === "year") return "yyyy";
    const specifier = isNumber(value) ? numbers[type]?.repeat(value.length) : words[type];
    return specifier ?? `'${value.replace(/['\\]/g, "\\$&")}'`;
  };
  return pieces.map(specifierOf).join("");
}

function valueOf(type: Piece["type"], pieces: readonly Piece[]): string | undefined {
  return pieces.find((piece) => piece.type === type)?.value;
}

function textOf(pieces: readonly Piece[]): string {
  return pieces.map(({ value }) => value).join("");
}

function isNumber(text: string): boolean {
  return /^\d+$/.test(text);
}
