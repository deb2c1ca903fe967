import { expect, it } from "vitest";
import { parseDay } from "../../runtime/calendar/index.js";
import { DEFAULT_LIMITS } from "../../runtime/definitions/index.js";
import { problemsIn } from "../../runtime/documents/index.js";
import { testCatalog } from "../support/catalog.js";

const schedule = (name, rest) => `kind: schedule\nname: ${name}\n${rest}\n`;
const calendar = (name, rest = "") => `kind: calendar\nname: ${name}\n${rest}\n`;

/** Each document is a file of its own, whose keys start on line 3. */
async function check(...texts) {
  const sources = texts.map((content, index) => ({ name: `file${index}`, content }));
  const options = { limits: DEFAULT_LIMITS, checkSoap: async () => undefined, today: parseDay("2027-08-01") };
  const problems = await problemsIn(sources, options);
  return problems.map(({ line, column, severity, message, fix }) =>
    [`${line}:${column} ${severity}: ${message}`, fix].filter(Boolean).join(". "),
  );
}

it.each([
  ["zone: America/NewYork", '3:7 error: "America/NewYork" is not a time zone. Did you mean "America/New_York"?'],
  ["zone: BST", '"BST" is not a time zone'],
  ["dates: [2027-12-01, 2027-02-29]", "3:21 error: the date 2027-02-29 does not exist. February 2027 has 28 days."],
  ["dates: 02-30", "the date 02-30 does not exist"],
  ["dates: 03/04/2027", "3:8 error: the date 03/04/2027 can be read in two ways. Write 2027-03-04 or 2027-04-03."],
  ["dates: 25.12.2027", "is not a date. Write 2027-12-25."],
  ["dates: 03/04", '"03/04" is not a month and a day'],
  ["months: 2\nmonthDays: 30\nclamp: false", "1:1 error: this schedule can never fire"],
  ["cron: 0 0 31 4 *", "can never fire"],
  ["at: 06:00\nactive: { from: 2028-01-01 07:00, to: 2028-01-01 }", "can never fire"],
  ["rules:\n  - weekDays: mon\n  - { weekDays: 1st mon, monthDays: 20 }", "5:5 error: this schedule can never fire"],
  ["rules: [{}]\nat: 06:00", '4:1 error: "at" cannot go with "rules"'],
  ["dates: 2027-07-31", "warning: this schedule has run out: its last day was 2027-07-31"],
  ["monthDays: [1, 30]", "3:16 warning: some months have no day 30, and are skipped. Write clamp: true"],
  ["repeat: { quarters: 1, start: 2027-01-31 }", "warning: some months have no day 31"],
  ["monthDays: 32", '"32" is not a day of the month. Use 1 to 31.'],
  ["monthDays: 9-3", "the range 9-3 runs backwards"],
  ["monthDays: >1", 'this day is empty. Put a day that starts with > in quotes: ">1".'],
  ["monthDays: [>15]", "in quotes"],
  ["monthDays:\n  - >15", "4:7 error: this is not valid YAML"],
  ["cron: */5 * * * *", "in quotes"],
  ["weekDays: 1", "so write a name such as mon"],
  ["weekDays: 6th mon", "no month has a 6th mon"],
  ["weekDays: []\nmonthDays: 1\nmatch: any", '"weekDays" cannot be empty'],
  ["monthDays: D1PA", "D1PA needs a calendar with periods"],
  ["calendar: bank\nmonthDays: [1, D1PA]", '4:18 error: there is no period "A" in the calendar "bank"'],
  ['calendar: bank\nmonths: 3\nmonthDays: ">last"', "warning: >last can move a run into another month"],
  ["calendar: bank\nmonthDays: 15\nconfirm: { calendar: bank, policy: next }", 'before "confirm" can move it'],
  ["confirm: { calendar: bank, shift: 63 }", '"shift" must be 62 or less'],
  ["at: 6pm", '3:5 error: "6pm" is not a time of day'],
  ["at: 06:00\nevery: 1h", '4:1 error: "every" cannot go with "at"'],
  ["from: 06:00", '"from" goes only with "every"'],
  ["every: 10", '"10" is not a duration'],
  ["every: 1h\nfrom: 22:00\nto: 02:00", "To run past midnight"],
  ["every: 1h\nfrom: 09:10\nto: 09:50", "no multiple of 1h"],
  ["cron: 0 25 * * *", '3:9 error: "25" is not an hour'],
  ["cron: 0 9 * *", "cron takes five fields"],
  ["repeat: { start: 2027-01-01 }", '"repeat" needs exactly one of'],
  ["calendar: bank\ncustom: <EOM/+BDAYS>", 'is not a step of date arithmetic. Did you mean "BDAY"?'],
  ["custom: <BOFY>", "needs a fiscal year"],
  ["fiscal: { start: 2027-01-03, weeks: 4-4-5, nearest: 02-01 }", "more than three days from 02-01"],
  ["active: { from: 2028-01-02, to: 2028-01-01 }", "the period ends on 2028-01-01, before it starts"],
  ["exclude: bnak", '3:10 warning: there is no calendar or schedule "bnak" among these files'],
  ["include: s", 'in a circle: schedule "s" → schedule "s"'],
  ["dates: []\ninclude: [{ a: b }]", "must be text"],
])("reports %j", async (keys, problem) => {
  expect(await check(schedule("s", keys), calendar("bank"))).toEqual([expect.stringContaining(problem)]);
});

it.each([
  "months: [1, 3]\nmonthDays: 31",
  "monthDays: 25-31",
  "repeat: { years: 1, start: 2027-01-31 }",
  "dates: 2027-08-01",
  "dates: []\nenabled: false",
  "calendar: bank\nmonthDays: [+15, -L1, <3]\nat: [18:00]",
])("accepts %j", async (keys) => {
  expect(await check(schedule("s", keys), calendar("bank"))).toEqual([]);
});

it.each([
  ["weekend: [6]", '3:11 error: "6" is not a day of the week'],
  ["holidays: [2027-12-24]", '2:7 warning: the calendar "c" runs out on 2027-12-31'],
  ["workingDays: [2028-01-03]\nschedule: {}", '"schedule" cannot go with "workingDays"'],
  ["periods: [{ name: A, from: 2028-01-01 }]", 'a period needs either "from" and "to", or "days"'],
  ["periods: [{ name: A, days: [01-01] }]", "need their year"],
  ["schedule: { calendar: c }", 'in a circle: calendar "c" → calendar "c"'],
  ["schedule: 0 0 * * 1", 'Write { cron: "0 0 * * 1" }'],
])("reports the calendar %j", async (keys, problem) => {
  expect(await check(calendar("c", keys))).toContainEqual(expect.stringContaining(problem));
});

it("checks a change against all that uses it, however indirectly", async () => {
  const { apply, refused, send, get } = await testCatalog();
  await apply(
    calendar("bank"),
    schedule("open", "calendar: bank"),
    calendar("derived", "schedule: open"),
    schedule("fridays", "calendar: derived\nweekDays: fri\nexclude: bank"),
  );
  expect(await get("/schedules/fridays")).toMatchObject({ weekDays: "fri" });
  expect(await refused(calendar("bank", "weekend: [fri, sat]"))).toEqual([
    'schedule/fridays: this apply would break the stored schedule "fridays": this schedule can never fire',
  ]);
  expect(await refused(schedule("sundays", "calendar: derived\nweekDays: sun"))).toEqual([
    "1: this schedule can never fire",
  ]);
  expect(await refused(schedule("open", "include: fridays"))).toContainEqual(
    '2: these depend on each other in a circle: schedule "open" → schedule "fridays" → calendar "derived" → schedule "open"',
  );
  expect(await refused(schedule("bank", "weekDays: mon"))).toEqual([
    expect.stringContaining('"bank" is the name of both a schedule and a calendar'),
  ]);
  expect((await send("DELETE", "/calendars/bank")).status).toBe(409);
});
