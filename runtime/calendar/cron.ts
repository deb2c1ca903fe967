// Cron expressions. They are read here, so that their days and times obey the same rules as all others.
import { Refusal } from "../definitions/index.js";
import { type Day, WEEK_DAYS, civilDate, daysInMonth, weekDayOf } from "./day.js";
import { HOUR_SCALE, MINUTE_SCALE, MONTH_SCALE, type Scale, readRange, readValue } from "./series.js";
import { HOUR, MINUTE, SECOND } from "./time.js";

export interface Cron {
  /** Undefined if it leaves all days open. */
  readonly hasDay: ((day: Day) => boolean) | undefined;
  readonly times: () => number[];
  readonly isHourly: boolean;
}

type Test = (day: Day) => boolean;

const SECOND_SCALE: Scale = { ...MINUTE_SCALE, noun: "a second" };
const DATE_SCALE: Scale = { noun: "a day of the month", least: 1, most: 31 };
/** Both 0 and 7 are Sunday. */
const CRON_DAY_SCALE: Scale = {
  noun: "a day of the week",
  least: 0,
  most: 7,
  names: ["Sunday", ...WEEK_DAYS.slice(0, 6)],
};

const NICKNAMES: ReadonlyMap<string, string> = new Map([
  ["@hourly", "0 * * * *"],
  ["@daily", "0 0 * * *"],
  ["@midnight", "0 0 * * *"],
  ["@weekly", "0 0 * * 0"],
  ["@monthly", "0 0 1 * *"],
  ["@yearly", "0 0 1 1 *"],
  ["@annually", "0 0 1 1 *"],
]);

/** Throws a Refusal. */
export function readCron(text: string): Cron {
  const fields = (NICKNAMES.get(text.trim().toLowerCase()) ?? text).trim().split(/\s+/);
  if (fields.length !== 5 && fields.length !== 6) {
    throw new Refusal(`cron takes five fields, or six with the seconds first, but this has ${fields.length}`, {
      fix: 'Write minute, hour, day of the month, month and day of the week, in quotes: "30 9 * * mon-fri".',
    });
  }
  const [second = "", minute = "", hour = "", date = "", month = "", weekDay = ""] =
    fields.length === 5 ? ["0", ...fields] : fields;
  const [seconds, minutes] = [readField(second, SECOND_SCALE), readField(minute, MINUTE_SCALE)];
  const [hours, months] = [readField(hour, HOUR_SCALE), readField(month, MONTH_SCALE)];
  // As in POSIX, a day needs only one of the two fields where both are given.
  const tests = [...itemsOf(date).map(readDate), ...itemsOf(weekDay).map(readWeekDay)];
  const hasDay: Test = (day) =>
    months.includes(civilDate(day).month) && (tests.length === 0 || tests.some((test) => test(day)));
  return {
    hasDay: tests.length > 0 || months.length < 12 ? hasDay : undefined,
    times: () => hours.flatMap((h) => minutes.flatMap((m) => seconds.map((s) => h * HOUR + m * MINUTE + s * SECOND))),
    isHourly: hour.startsWith("*") && hours.length === 24,
  };
}

function itemsOf(field: string): string[] {
  return /^(\*|\?|\*\/1)$/.test(field) ? [] : field.split(",");
}

function readField(field: string, scale: Scale): number[] {
  return [...new Set(field.split(",").flatMap((item) => readSteps(item, scale)))];
}

function readSteps(item: string, scale: Scale): number[] {
  const [, span = item, step] = /^(.+)\/(\d+)$/.exec(item) ?? [];
  if (step !== undefined && (Number(step) < 1 || Number(step) > scale.most + 1)) {
    throw new Refusal(`the step of ${item} must be from 1 to ${scale.most + 1}`, {
      culprit: item,
      fix: 'For a longer interval, use "every".',
    });
  }
  const isOpenEnded = span === "*" || (step !== undefined && !span.includes("-"));
  const range = isOpenEnded ? `${span === "*" ? scale.least : span}-${scale.most}` : span;
  return readRange(range, scale).filter((_, index) => index % Number(step ?? 1) === 0);
}

function readDate(item: string): Test {
  const [, last, before = "0", written = "", nearWeekday] = /^(?:(L)(?:-([12]?\d|30))?|(\d+))(W)?$/i.exec(item) ?? [];
  if (!last && !nearWeekday) {
    const dates = readSteps(item, DATE_SCALE);
    return (day) => dates.includes(civilDate(day).date);
  }
  const fixed = last ? undefined : readValue(written, DATE_SCALE);
  return (day) => {
    const { year, month, date } = civilDate(day);
    const length = daysInMonth(year, month);
    const wanted = fixed ?? length - Number(before);
    if (wanted < 1 || wanted > length) return false;
    return date === (nearWeekday ? nearestWeekday(wanted, weekDayOf(day + wanted - date), length) : wanted);
  };
}

/** It stays within the month. */
function nearestWeekday(date: number, weekDay: number, length: number): number {
  if (weekDay === 5) return date === 1 ? 3 : date - 1;
  if (weekDay === 6) return date === length ? date - 2 : date + 1;
  return date;
}

function readWeekDay(item: string): Test {
  const [, name, nth] = /^(\d|[a-z]{3})(?:#([1-5])|#?L)$/i.exec(item) ?? [];
  const numbers = name === undefined ? readSteps(item, CRON_DAY_SCALE) : [readValue(name, CRON_DAY_SCALE)];
  const weekDays = numbers.map((number) => (number + 6) % 7);
  return (day) => {
    if (!weekDays.includes(weekDayOf(day))) return false;
    if (name === undefined) return true;
    return nth === undefined ? civilDate(day + 7).date <= 7 : Math.ceil(civilDate(day).date / 7) === Number(nth);
  };
}
