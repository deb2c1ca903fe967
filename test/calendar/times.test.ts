import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { expect, it } from "vitest";
import { civilDate, dayOf, formatDay, formatInstant, instantAt, parseDay } from "../../runtime/calendar/index.js";
import { almanacWith, daysUntil, scheduleOf, timesOn } from "./support.js";

const [MINUTE, DAY] = [60_000, 86_400_000];

it.each([
  ["{}", "00:00"],
  ['{ at: ["9:52", "03:14", "03:14:30"] }', "03:14 03:14:30 09:52"],
  ['{ at: { from: "09:05", to: "09:45", every: 20m } }', "09:05 09:25 09:45"],
  ["{ hours: [6, 7], minutes: [0, 15] }", "06:00 06:15 07:00 07:15"],
  ['{ hours: "6,20-21" }', "06:00 20:00 21:00"],
  ['{ every: 10m, from: "05:03", to: "05:30" }', "05:10 05:20 05:30"],
  ["{ every: 7h }", "00:00 07:00 14:00 21:00"],
  ['{ cron: "15,45 0 9/6 * * ?" }', "09:00:15 09:00:45 15:00:15 15:00:45 21:00:15 21:00:45"],
  ['{ every: 6h, active: { from: "2027-01-04 06:00", to: 2027-01-04T12:00 } }', "06:00 12:00"],
  ['{ every: 6h, inactive: { from: 2027-01-01, to: "2027-01-04 06:00" } }', "12:00 18:00"],
])("starts %s at %s", (text, times) => {
  expect(timesOn(scheduleOf(text), "2027-01-04").replaceAll("+00:00", "")).toBe(times);
});

it.each([
  ["L * *", "03-31", "01-31 02-28 03-31"],
  ["L-2 * *", "02-28", "01-29 02-26"],
  ["LW * *", "03-31", "01-29 02-26 03-31"],
  ["1W,15W may *", "12-31", "05-03 05-14"],
  ["31W * *", "04-30", "01-29 03-31"],
  ["* * 5L", "02-28", "01-29 02-26"],
  ["? * tue#2", "02-28", "01-12 02-09"],
  ["* * 6-7", "01-09", "01-02 01-03 01-09"],
  ["* * SAT-MON", "01-05", "01-02 01-03 01-04"],
  ["13 * 0", "01-17", "01-03 01-10 01-13 01-17"],
  ["*/15 1-3/2 *", "12-31", "01-01 01-16 01-31 03-01 03-16 03-31"],
])("reads the cron days %s", (fields, last, days) => {
  expect(daysUntil(scheduleOf(`{ cron: "0 0 ${fields}" }`), last)).toBe(days);
});

it.each([
  ["Pacific/Honolulu", 'at: "09:00"', "2027-07-01", "09:00-10:00"],
  ["America/New_York", 'at: ["02:30", "03:15", "03:30"]', "2027-03-14", "03:15-04:00 03:30-04:00"],
  ["America/New_York", 'cron: "30 2 * * *"', "2027-03-14", "03:30-04:00"],
  ["America/New_York", 'cron: "30 1 * * *"', "2027-11-07", "01:30-04:00"],
  [
    "America/New_York",
    'cron: "30 * * * *", active: { to: 2027-11-07T02:00 }',
    "2027-11-07",
    "00:30-04:00 01:30-04:00 01:30-05:00",
  ],
  ["America/New_York", 'every: 30m, from: "01:30", to: "03:00"', "2027-03-14", "01:30-05:00 03:00-04:00"],
  ["Australia/Lord_Howe", 'at: "02:15"', "2027-10-03", "02:45+11:00"],
  ["Australia/Lord_Howe", 'at: "01:45"', "2027-04-04", "01:45+11:00"],
  [
    "Australia/Lord_Howe",
    'every: 30m, from: "01:00", to: "02:00"',
    "2027-04-04",
    "01:00+11:00 01:30+11:00 01:30+10:30 02:00+10:30",
  ],
  ["America/Santiago", 'at: "00:00"', "2022-09-11", "01:00-03:00"],
  ["America/Santiago", "every: 12h", "2022-09-11", "01:00-03:00 12:00-03:00"],
  ["America/Santiago", 'every: 1h, from: "23:00"', "2022-04-02", "23:00-03:00 23:00-04:00"],
  ["America/Havana", "every: 1d", "2022-11-06", "00:00-04:00"],
  ["Pacific/Apia", 'at: "09:00"', "2011-12-30", ""],
  ["Pacific/Apia", 'at: "09:00"', "2011-12-31", "09:00+14:00"],
  ["Pacific/Apia", 'at: "09:00", weekDays: fri', "2011-12-31", "09:00+14:00"],
])("in %s starts { %s } on %s", (zone, keys, date, times) => {
  expect(timesOn(scheduleOf(`{ ${keys} }`, {}, zone), date)).toBe(times);
});

it("tells whether times are written, and whether there is just one", () => {
  const texts = ["{}", '[{ at: "06:00", weekDays: mon }, { hours: 6 }]', "{ every: 12h }"];
  expect(texts.map((text) => scheduleOf(text))).toMatchObject([
    { hasTimes: false, oncePerDay: true },
    { hasTimes: true, oncePerDay: true },
    { hasTimes: true, oncePerDay: false },
  ]);
});

it("counts days as Date does", () => {
  fc.assert(
    fc.property(fc.integer({ min: -700_000, max: 2_900_000 }), (day) => {
      const text = new Date(day * DAY).toISOString().slice(0, 10);
      const { year, month, date } = civilDate(day);
      expect([formatDay(day), parseDay(text), dayOf(year, month, date)]).toEqual([text, day, day]);
    }),
    {
      numRuns: 500,
      examples: ["2000-02-29", "2000-03-01", "2100-02-28", "2100-03-01"].map((each) => [Date.parse(each) / DAY]),
    },
  );
});

const CHANGES = [
  ["America/New_York", "2027-03-14"],
  ["Europe/London", "2027-10-31"],
  ["Australia/Lord_Howe", "2027-10-03"],
  ["Australia/Lord_Howe", "2027-04-04"],
  ["America/Santiago", "2022-09-11"],
  ["America/Santiago", "2022-04-02"],
  ["America/Nuuk", "2024-03-30"],
  ["Pacific/Apia", "2011-12-30"],
];
const nearMidnight = fc.oneof(fc.integer({ min: 0, max: 15 }), fc.integer({ min: 88, max: 95 })).map((n) => n * 15);
const clock = (minutes) => new Date(minutes * MINUTE).toISOString().slice(11, 16);

it("places wall-clock times as Temporal does, and gives each start once and in order", () => {
  const property = fc.property(
    fc.constantFrom(...CHANGES),
    fc.uniqueArray(nearMidnight, { minLength: 1, maxLength: 4 }),
    fc.subarray([-2, -1, 0, 1, 2], { minLength: 1 }),
    ([zone, date], minutes, offsets) => {
      const days = offsets.map((offset) => parseDay(date) + offset);
      const expected = days.flatMap((day) =>
        minutes.map((minute) => {
          const moment = Temporal.PlainDateTime.from(`${formatDay(day)}T${clock(minute)}`).toZonedDateTime(zone);
          expect(formatInstant(instantAt(day, minute * MINUTE, zone), zone)).toBe(
            moment.toString({ timeZoneName: "never" }),
          );
          return moment.epochMilliseconds;
        }),
      );
      const schedule = almanacWith().schedule({ dates: days.map(formatDay), at: minutes.map(clock) }, zone);
      const starts = [];
      for (let at = schedule.next(0); at !== undefined; at = schedule.next(at)) starts.push(at);
      expect(starts).toEqual([...new Set(expected)].sort((a, b) => a - b));
      expect([-2, -1, 0, 1, 2, 3].flatMap((offset) => schedule.startsOn(parseDay(date) + offset))).toEqual(starts);
    },
  );
  fc.assert(property);
});

it.each(CHANGES)("keeps an interval's pace in %s around %s", (zone, date) => {
  const schedule = scheduleOf("{ every: 15m }", {}, zone);
  for (let at = (parseDay(date) - 2) * DAY; at < (parseDay(date) + 2) * DAY; at += 15 * MINUTE)
    expect(schedule.next(at)).toBe(at + 15 * MINUTE);
});
