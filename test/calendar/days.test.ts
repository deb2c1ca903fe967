import { describe, expect, it } from "vitest";
import { calendarWarning, computeDay, formatDay, parseDay } from "../../runtime/calendar/index.js";
import { almanacWith, daysUntil, scheduleOf, timesOn } from "./support.js";

const calendars = {
  london: { holidays: ["2027-01-04"] },
  gulf: { weekend: ["fri", "sat"] },
  listed: { workingDays: ["2027-01-02", { from: "2027-01-07", to: "2027-01-11" }] },
  swapped: { holidays: ["2027-01-04"], extraDays: ["2027-01-09"] },
  oneYear: { years: "2027" },
  mondays: { schedule: { weekDays: "mon" } },
  halfDays: { holidays: ["2027-01-06", "2027-01-09"] },
  allOff: { holidays: ["2027-01-01", "2027-01-06"] },
  books: {
    periods: [
      { name: "A", from: "2027-01-06", to: "2027-02-03" },
      { name: "B", days: [{ from: "2027-02-04", to: "2027-02-10" }, "2027-02-13"] },
      { name: "A", from: "2027-02-15", to: "2027-02-19" },
    ],
  },
};
const schedules = {
  monthEnd: { calendar: "bank", monthDays: "L1", at: "18:00", zone: "America/New_York" },
  freeze: { dates: { from: "01-03", to: "01-05" } },
  off: { rules: [{ weekDays: "mon" }], enabled: false },
};
const documents = { calendars, schedules };

// 2027 starts on a Friday.
it.each([
  ["{}", "01-03", "01-01 01-02 01-03"],
  ["{ calendar: bank }", "01-05", "01-04 01-05"],
  ["{ calendar: [bank, london] }", "01-06", "01-05 01-06"],
  ["{ calendar: gulf }", "01-04", "01-03 01-04"],
  ["{ calendar: listed }", "12-31", "01-02 01-07 01-08 01-11"],
  ["{ calendar: swapped }", "01-10", "01-01 01-05 01-06 01-07 01-08 01-09"],
  ["{ calendar: mondays, monthDays: [D2, L1] }", "01-31", "01-11 01-25"],
  ["{ weekDays: fri-mon }", "01-07", "01-01 01-02 01-03 01-04"],
  ['{ monthDays: "2,5-7, 30-last" }', "02-02", "01-02 01-05 01-06 01-07 01-30 01-31 02-02"],
  ["{ monthDays: L1 }", "04-30", "01-31 02-28 03-31 04-30"],
  ["{ monthDays: [last], calendar: bank }", "04-30", "03-31 04-30"],
  ["{ monthDays: D22, calendar: bank, clamp: true }", "03-31", "01-29 02-26 03-30"],
  ["{ monthDays: D1-D3, calendar: bank }", "01-31", "01-04 01-05 01-06"],
  ['{ monthDays: ">last", calendar: bank }', "03-31", "02-01 03-01 03-31"],
  ['{ monthDays: "<1", calendar: bank }', "04-30", "02-01 03-01 04-01 04-30"],
  ['{ monthDays: "+2", calendar: bank }', "02-28", "01-02 02-02"],
  ["{ monthDays: [first weekend day, last weekday] }", "02-28", "01-02 01-29 02-06 02-26"],
  ["{ weekDays: [2nd last fri, 5th sat] }", "02-28", "01-22 01-30 02-19"],
  ["{ weekDays: [D1, L1], calendar: london }", "01-11", "01-01 01-05 01-08 01-11"],
  ["{ weekDays: D1, calendar: gulf, weekStart: sun }", "01-11", "01-03 01-10"],
  ['{ weekDays: ">mon", calendar: london }', "01-11", "01-05 01-11"],
  ["{ weekDays: D1W2 }", "02-28", "01-11 02-08"],
  ["{ weekDays: fri, monthDays: 13 }", "12-31", "08-13"],
  ["{ weekDays: fri, monthDays: [13, -8], match: any }", "01-15", "01-01 01-13 01-15"],
  [
    "{ weekDays: mon, weekDaysCalendar: london, monthDays: D1, monthDaysCalendar: gulf, match: any }",
    "01-11",
    "01-03 01-11",
  ],
  ["{ monthDays: [D2PA, L1PB], calendar: books }", "12-31", "01-07 02-13 02-16"],
  ["{ monthDays: L1P*, calendar: books }", "12-31", "02-03 02-13 02-19"],
  ["{ dates: [03-04, 2027-01-02, 2028-01-03] }", "12-31", "01-02 03-04"],
  ["{ dates: { from: 12-31, to: 01-01 } }", "12-31", "01-01 12-31"],
  ["{ repeat: { months: 1, start: 2027-01-31 }, clamp: false }", "04-30", "01-31 03-31"],
  ["{ repeat: { months: 1, start: 2027-01-31 }, clamp: true }", "04-30", "01-31 02-28 03-31 04-30"],
  ["{ repeat: { quarters: 1, start: 2026-11-15 } }", "06-30", "02-15 05-15"],
  ["{ repeat: { years: 2, start: 2025-03-01 } }", "12-31", "03-01"],
  ["{ repeat: { weeks: 2, start: 2027-01-04 }, calendar: bank }", "03-01", "01-04 01-18 02-01 03-01"],
  ["{ repeat: { weeks: 2, start: 2027-01-06 }, weekDays: [mon, fri] }", "01-24", "01-08 01-18 01-22"],
  ["{ monthDays: last, months: [1, 12], fiscal: { start: 2026-04-06 } }", "12-31", "04-05 05-05"],
  ["{ monthDays: 1, fiscal: { start: 2027-01-03, weeks: 5-4-4 } }", "04-30", "01-03 02-07 03-07 04-04"],
  ["{ custom: <EOM/+DAY> }", "03-01", "01-01 02-01 03-01"],
  ["{ custom: <EOBQ/-BDAY=2>, calendar: bank }", "06-30", "03-29 06-28"],
  ["{ custom: <BOFQ>, fiscal: { start: 2027-01-03, weeks: 4-4-5 } }", "07-31", "01-03 04-04 07-04"],
  ["{ exclude: freeze }", "01-06", "01-01 01-02 01-06"],
  ["{ include: freeze, weekDays: fri }", "01-08", "01-01 01-03 01-04 01-05 01-08"],
  ["{ include: monthEnd, confirm: { calendar: bank, shift: -2 } }", "02-28", "01-27 02-24"],
  ["{ monthDays: [15, -18], confirm: { calendar: bank, shift: 1 } }", "01-31", "01-19"],
  [
    "{ active: { from: 2027-01-02, to: 2027-01-05 }, inactive: { from: 2027-01-03, to: 2027-01-04 } }",
    "12-31",
    "01-02 01-05",
  ],
  ["[off, { monthDays: 1, enabled: false }, { monthDays: 2, exclude: off }]", "01-31", "01-02"],
  // Neither 15 December 2026 nor 15 January 2028 is moved into the calendar's one year.
  ['{ calendar: oneYear, monthDays: ">15" }', "01-31", "01-15"],
  ["{ dates: 2028-01-15, confirm: { calendar: oneYear, policy: previous } }", "12-31", ""],
])("%s", (text, last, days) => {
  expect(daysUntil(scheduleOf(text, documents), last)).toBe(days);
});

// Monday 15 February is a holiday.
it.each([
  ["skip", 2, ""],
  ["next", 2, "02-18"],
  ["previous", -2, "02-10"],
  ["ignore", 0, "02-15"],
  ["ignore", -1, "02-12"],
  ["shift-skip", -1, ""],
  ["shift-skip", 1, "02-16"],
  ["shift-next", -2, "02-16"],
  ["shift-previous", 5, "02-19"],
  ["shift-ignore", 62, "04-18"],
])("confirms a holiday with the policy %s and the shift %i", (policy, shift, days) => {
  const schedule = scheduleOf(`{ dates: 2027-02-15, confirm: { calendar: bank, policy: ${policy}, shift: ${shift} } }`);
  expect(daysUntil(schedule, "12-31")).toBe(days);
});

describe("what users of other schedulers expect", () => {
  it.each([
    [
      "one week day in the first week, two in the second",
      "{ weekDays: [D1W1, D2W2, D4W2] }",
      "01-31",
      "01-04 01-12 01-14",
    ],
    ["all but the month's last day", "{ monthDays: -L1, active: { from: 2027-04-28 } }", "05-01", "04-28 04-29 05-01"],
    ["two months of the year", "{ months: [jan, sep], monthDays: 1 }", "12-31", "01-01 09-01"],
    ["working Mondays in some months", "{ calendar: bank, weekDays: mon, months: 2 }", "12-31", "02-01 02-08 02-22"],
    [
      "days forced in and out",
      "{ calendar: bank, monthDays: [+1, +3, -5, -7] }",
      "01-08",
      "01-01 01-03 01-04 01-06 01-08",
    ],
    ["each working day but the week's first", "{ calendar: bank, weekDays: -D1 }", "01-11", "01-05 01-06 01-07 01-08"],
    ["a working day of the month's second week", "{ calendar: london, weekDays: D3W2 }", "02-28", "01-07 02-10"],
    ["a working day of each week in a period", "{ calendar: books, weekDays: D3PA }", "01-20", "01-08 01-13 01-20"],
    [
      "the same, counted from the week's end",
      "{ calendar: books, weekDays: L3PA }",
      "02-10",
      "01-06 01-13 01-20 01-27 02-01",
    ],
    ["daily, without weekends and holidays", "{ weekDays: mon-fri, exclude: allOff }", "01-07", "01-04 01-05 01-07"],
    [
      "a holiday's run on the next working day, and all a day later",
      "{ weekDays: mon-fri, confirm: { calendar: london, policy: next, shift: 1 } }",
      "01-07",
      "01-01 01-05 01-06 01-07",
    ],
    ["every other day", "{ repeat: { days: 2, start: 2027-01-02 } }", "01-07", "01-02 01-04 01-06"],
    [
      "a Monday of every other month",
      "{ weekDays: second monday, repeat: { months: 2, start: 2027-01-01 } }",
      "04-30",
      "01-11 03-08",
    ],
    ["each month's first day", "{ monthDays: first day }", "02-28", "01-01 02-01"],
    ["one date each year", "{ months: mar, monthDays: 2 }", "12-31", "03-02"],
    ["a Saturday each year", "{ months: jan, weekDays: third sat }", "12-31", "01-16"],
    ["the year's last weekday", "{ months: dec, monthDays: last weekday }", "12-31", "12-31"],
    ["a weekly run that skips a holiday", "{ weekDays: mon, exclude: london }", "01-11", "01-11"],
    ["or waits a day", "{ weekDays: mon, confirm: { calendar: london, policy: next } }", "01-11", "01-05 01-11"],
    ["only holidays, and none at a weekend", "{ dates: [], include: halfDays }", "12-31", "01-06"],
    ["exclusion over inclusion", "{ include: allOff, exclude: halfDays }", "12-31", "01-01"],
  ])("%s", (_, text, last, days) => {
    expect(daysUntil(scheduleOf(text, documents), last)).toBe(days);
  });

  it("closes early on a half day", () => {
    const schedule = scheduleOf('[{ calendar: allOff, at: "19:00" }, { include: halfDays, at: "15:00" }]', documents);
    const times = ["01", "05", "06", "09"].map((date) => timesOn(schedule, `2027-01-${date}`));
    expect(times).toEqual(["", "19:00+00:00", "15:00+00:00", ""]);
  });

  it("takes a named schedule's times, unless the job has its own", () => {
    const texts = ["monthEnd", "{ include: monthEnd }", '{ include: monthEnd, at: "06:00" }'];
    const times = texts.map((text) => timesOn(scheduleOf(text, documents), "2027-01-29"));
    expect(times).toEqual(["18:00-05:00", "18:00-05:00", "06:00-05:00"]);
  });
});

it("adds a 53rd week to the last fiscal month when the year would drift", () => {
  const retail = scheduleOf(
    "{ months: 12, monthDays: last, fiscal: { start: 2021-01-31, weeks: 4-5-4, nearest: 02-01 } }",
  );
  const ends = [2022, 2023, 2024, 2025].map((year) => formatDay(retail.nextDay(parseDay(`${year}-01-01`))));
  expect(ends).toEqual(["2022-01-29", "2023-01-28", "2024-02-03", "2025-02-01"]);
});

it.each([
  ["<YESTERDAY>", "2027-05-30"],
  ["<tomorrow/-week=2>", "2027-05-18"],
  ["<TODAY/+MONTH>", "2027-06-30"],
  ["<EOW>", "2027-06-06"],
  ["<BOBW>", "2027-06-01"],
  ["<EOBM>", "2027-05-28"],
  ["<BOQ/-YEAR>", "2026-04-01"],
  ["<TODAY/-BDAY>", "2027-05-28"],
  ["<BOFY/+MONTH=2>", "2027-02-28"],
])("computes %s", (text, date) => {
  const context = { calendar: almanacWith().calendar("bank"), fiscal: { start: "2027-01-03", weeks: "4-4-5" } };
  expect(formatDay(computeDay(text, parseDay("2027-05-31"), context))).toBe(date);
});

it.each([
  [
    '{ calendar: bank, monthDays: "<31" }',
    "05-28",
    [
      "2027-05-31 is the 31st day of the month (<31).",
      '2027-05-31 is not a working day in the calendar "bank": it is a holiday (Memorial Day).',
      "The run moves from 2027-05-31 to the previous working day, 2027-05-28.",
    ],
  ],
  [
    "{ monthDays: 15, confirm: { calendar: bank, policy: next, shift: 1 } }",
    "05-15",
    [
      "2027-05-15 is the 15th day of the month (15).",
      '2027-05-15 is not a working day in the calendar "bank": it is a Saturday.',
      "The run moves from 2027-05-15 to 2027-05-17, the next working day (policy next).",
      "The run moves from 2027-05-17 to 2027-05-18, 1 working day later.",
    ],
  ],
  [
    "monthEnd",
    "05-31",
    [
      'In the schedule "monthEnd": 2027-05-31 is not the last working day of the month (L1).',
      'In the schedule "monthEnd": 2027-05-31 is not a working day in the calendar "bank": it is a holiday (Memorial Day).',
    ],
  ],
  [
    "{ weekDays: mon, exclude: bank }",
    "05-31",
    [
      "2027-05-31 is a Monday (mon).",
      "But 2027-05-31 is excluded.",
      '2027-05-31 is a holiday (Memorial Day) in the calendar "bank".',
    ],
  ],
  [
    '{ zone: America/New_York, at: "02:30" }',
    "03-14",
    ["The rule chooses every day.", "The clocks skip 02:30: it starts later by the length of the gap."],
  ],
  [
    "{ inactive: { from: 2027-03-01 } }",
    "03-14",
    ["The rule chooses every day.", "But 2027-03-14 is left out: the rule is inactive from 2027-03-01."],
  ],
])("explains %s on %s", (text, date, sentences) => {
  expect(scheduleOf(text, documents).why(parseDay(`2027-${date}`))).toEqual(sentences);
});

it("warns half a year before a calendar's dates end", () => {
  const warn = (name, today) => calendarWarning(almanacWith(documents).calendar(name), parseDay(today))?.message;
  expect(warn("bank", "2027-06-01")).toBeUndefined();
  expect(warn("bank", "2027-07-15")).toBe(
    'the calendar "bank" runs out on 2027-12-31, and knows no holidays after that',
  );
  expect(warn("oneYear", "2028-01-01")).toMatch(/ran out on 2027-12-31, and has no working days/);
  expect(warn("listed", "2026-12-01")).toMatch(/runs out on 2027-01-11, and has no working days/);
  expect(warn("mondays", "2100-01-01")).toBeUndefined();
  expect(warn("gulf", "2100-01-01")).toBeUndefined();
});

it("finds a day that is decades away, and ends where there is none", () => {
  const after = Date.UTC(2027, 0, 1);
  expect(scheduleOf("{ dates: 02-29, weekDays: mon }").next(after)).toBe(Date.UTC(2044, 1, 29));
  expect(
    scheduleOf("{ months: 2, monthDays: 30, confirm: { calendar: bank, shift: 62 } }").next(after),
  ).toBeUndefined();
});

it("shares equal schedules, and does not grow with each level of inclusion", () => {
  const levels = { s0: { weekDays: "mon" } };
  for (let n = 1; n <= 60; n++) levels[`s${n}`] = { include: [`s${n - 1}`, `s${Math.max(0, n - 2)}`] };
  const almanac = almanacWith({ schedules: levels });
  expect(almanac.schedule({ include: "s60" }, "UTC")).toBe(almanac.schedule({ include: "s60" }, "UTC"));
  expect(daysUntil(almanac.schedule("s60", "UTC"), "01-11")).toBe("01-04 01-11");
  expect(almanac.schedule("s60", "UTC").why(parseDay("2027-01-05"))).toHaveLength(1);
});
