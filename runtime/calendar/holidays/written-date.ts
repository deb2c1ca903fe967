// Dates as people and spreadsheets write them.
import { type Day, weekDayOf } from "../day.js";
import { existingDay, weekdayNamed } from "./civil.js";

export const ORDERS = ["dmy", "mdy", "ymd"] as const;
export type Order = (typeof ORDERS)[number];

/** The day that a text means under each order, if any. */
export type Readings = Readonly<Record<Order, Day | undefined>>;

/** English, German, French, Spanish, Italian, Portuguese and Dutch, without accents. */
const MONTHS = [
  "january januar janner janvier enero gennaio janeiro januari",
  "february februar fevrier febrero febbraio fevereiro februari",
  "march marz mrz mars marzo marco maart mrt",
  "april avril abril aprile",
  "may mai mayo maggio maio mei",
  "june juni juin junio giugno junho",
  "july juli juillet julio luglio julho",
  "august aout agosto augustus",
  "september septembre septiembre settembre setembro",
  "october oktober octobre octubre ottobre outubro",
  "november novembre noviembre novembro",
  "december dezember decembre diciembre dicembre dezembro",
].map((names) => names.split(" "));

const OTHER_WEEKDAYS = [
  "montag lundi lunes lunedi maandag",
  "dienstag mardi martes martedi dinsdag",
  "mittwoch mercredi miercoles mercoledi woensdag",
  "donnerstag jeudi jueves giovedi donderdag",
  "freitag vendredi viernes venerdi vrijdag",
  "samstag samedi sabado sabato zaterdag",
  "sonntag dimanche domingo domenica zondag",
].map((names) => names.split(" "));

const FILLER = /^(st|nd|rd|th|er|o|of|the|de|del|[年月日]|년|월|일)$/;
const TIME = /[ t](\d\d?):(\d\d)(?::\d\d(?:\.\d+)?)? ?(?:[ap]m)? ?(z|utc|gmt|[+-]\d\d:?\d\d)?$/;
const LONGEST = 60;

/** Undefined if it does not have the shape of a date. */
export function readDate(written: string): Readings | undefined {
  if (written.length > LONGEST) return undefined;
  const text = written.normalize("NFKD").replace(/\p{M}/gu, "").normalize().toLowerCase();
  const [, hour, minute, zone] = TIME.exec(text) ?? [];
  // Such a moment can be midnight of another day, somewhere.
  if (zone && Number(hour) + Number(minute) > 0) return undefined;
  const bare = text.replace(TIME, "").replace(/^'?((?:19|2\d)\d\d)(\d\d)(\d\d)$/, "$1-$2-$3");
  const tokens: string[] = bare.match(/\d+|\p{L}+/gu) ?? [];
  const numbers = tokens.filter((token) => /\d/.test(token));
  const words = tokens.filter((token) => !/\d/.test(token) && !FILLER.test(token));
  const [weekday, ...otherWeekdays] = words.flatMap((word) => weekdayIn(word) ?? []);
  const months = words.filter((word) => weekdayIn(word) === undefined).map(monthIn);
  if (months.length + numbers.length !== 3 || months.length > 1 || months.includes(undefined)) return undefined;
  if (otherWeekdays.length > 0 || bare.includes(":")) return undefined;

  const [a = "", b = "", c = ""] = numbers;
  const [month] = months;
  const on = (year: string, inMonth: string | number, date: string): Day | undefined => {
    if (!/^(\d\d|19\d\d|2\d{3})$/.test(year) || date.length > 2) return undefined;
    const day = existingDay(Number(year.padStart(4, "20")), Number(inMonth), Number(date));
    return day !== undefined && (weekday ?? weekDayOf(day)) === weekDayOf(day) ? day : undefined;
  };
  if (a.length > 2) return always(month ? on(a, month, b) : on(a, b, c));
  if (month) return always(on(b, month, a));
  return { dmy: on(c, b, a), mdy: on(c, a, b), ymd: on(a, b, c) };
}

function always(day: Day | undefined): Readings {
  return { dmy: day, mdy: day, ymd: day };
}

function monthIn(word: string): number | undefined {
  const fitting = MONTHS.flatMap((names, index) => (names.some((name) => name.startsWith(word)) ? index + 1 : []));
  return word.length >= 3 && fitting.length === 1 ? fitting[0] : undefined;
}

export function weekdayIn(word: string): number | undefined {
  const index = OTHER_WEEKDAYS.findIndex((names) => names.includes(word.toLowerCase()));
  return index < 0 ? weekdayNamed(word) : index;
}
