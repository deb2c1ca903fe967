import { expect, test } from "vitest";
import { readDay } from "../../runtime/calendar/index.js";
import { DEFAULT_LIMITS } from "../../runtime/definitions/index.js";
import { problemsIn } from "../../runtime/documents/index.js";

const SHARED = `
--- { kind: calendar, name: bank, holidays: [2027-01-01] }
--- { kind: calendar, name: freeze, workingDays: [2027-12-30] }
--- { kind: schedule, name: month-end, calendar: bank, monthDays: L1 }
--- { kind: folder, name: mondays, schedule: { weekDays: mon } }
--- { kind: folder, name: late, newDay: "07:00", schedule: { weekDays: mon, at: "02:00" } }`;

/** Each as `LINE:COLUMN SEVERITY: MESSAGE`. */
async function problemsOf(content) {
  const sources = [
    { name: "shared.yaml", content: SHARED },
    { name: "own.yaml", content },
  ];
  const options = { limits: DEFAULT_LIMITS, today: readDay("2027-01-01"), needed: ["calendar", "schedule"] };
  return (await problemsIn(sources, options)).map(
    ({ line, column, severity, message }) => `${line}:${column} ${severity}: ${message}`,
  );
}
const job = (schedule, name = "j") => `kind: job\nname: ${name}\ncommand: id\nschedule:\n  ${schedule}`;

test.each([
  ["zone: Mars/Olympus", '5:9 error: "Mars/Olympus" is not a time zone'],
  ["zone: BST", "5:9 error"],
  ["calendar: bnak", '5:13 error: there is no calendar "bnak"'],
  ["exclude: nothing", '5:12 error: there is no calendar or schedule "nothing"'],
  ["dates: 2027-02-29", "5:10 error: the date 2027-02-29 does not exist"],
  ["dates: 03/04/2027", "5:10 error: the date 03/04/2027 can be read in two ways"],
  ["dates: 03/04", "5:10 error"],
  ["active: { from: 03-04-2027 }", "5:19 error: the date 03-04-2027 can be read in two ways"],
  ["active: { from: 2027-02-01, to: 2027-01-01 }", "error: the period ends on 2027-01-01"],
  ['cron: "0 0 30 2 *"', "error: this schedule can never fire"],
  ["{ calendar: bank, weekDays: sat }", "error: this schedule can never fire"],
  ["{ calendar: bank, monthDays: L1, exclude: month-end }", "error: this schedule can never fire"],
  ["{ calendar: bank, monthDays: D3PA }", 'error: there is no period "A"'],
  ["include: []", 'error: "include" cannot be empty'],
  ["{ calendar: [], monthDays: L1 }", 'error: "calendar" cannot be empty'],
  ["confirm: { calendar: [] }", 'error: "calendar" cannot be empty'],
  ["confirm: { calendar: bank, shift: 63 }", "must be 62 or less"],
  ["weekDays: 1", 'error: "1" is not a day of the week'],
  ['at: "24:00"', "is not a time of day"],
  ["custom: <BOFQ>", "needs a fiscal year"],
  ["dates: 2026-06-01", "warning: this schedule has run out: its last day was 2026-06-01"],
  ["monthDays: 31", "5:14 warning: some months have no day 31"],
  ["{ calendar: bank, monthDays: D22 }", "warning: some months have too few working days"],
  ["{ calendar: bank, monthDays: last }", "warning: this skips each month that ends on a day off"],
  ["custom: <EOM/-BDAY=2>", "warning: without a calendar, every day is a working day"],
  ["exclude: freeze", 'warning: a calendar stands for its holidays here, and "freeze" has none'],
  ['cron: "0 0 */2 * mon"', "warning: a day needs only one of these two day fields"],
  ["zone: EST", 'warning: "EST" has no daylight saving'],
])("%s has one problem", async (schedule, problem) => {
  expect(await problemsOf(job(schedule))).toEqual([expect.stringContaining(problem)]);
});

test.each([
  "{ calendar: bank, monthDays: D22, clamp: false }",
  "{ calendar: bank, monthDays: [D1-D23, D5] }",
  '{ calendar: bank, monthDays: [L1, "+last"] }',
  "confirm: { calendar: bank, shift: +2 }",
  "custom: <EOM/-DAY=2>",
  'cron: "*/5 */2 */2 * *"',
])("%s has none", async (schedule) => {
  expect(await problemsOf(job(schedule))).toEqual([]);
});

test.each([
  ["mondays/j", "weekDays: tue", true],
  ["mondays/deep/j", "monthDays: 13", false],
  // On a host whose day begins after midnight, this folder's runs have Sunday's date.
  ["mondays/j", "weekDays: sun", false],
  ["late/j", "weekDays: mon", true],
  ["late/j", "weekDays: sun", false],
])("%s with %s is left out of every folder run: %s", async (name, schedule, isLeftOut) => {
  const problems = await problemsOf(job(schedule, name));
  expect(problems).toEqual(isLeftOut ? [expect.stringContaining("warning: this never starts")] : []);
});

test("a circle of calendars and schedules is named", async () => {
  const circle = "--- { kind: calendar, name: a, schedule: b }\n--- { kind: schedule, name: b, calendar: a }";
  expect((await problemsOf(circle))[0]).toContain('in a circle: calendar "a" → schedule "b" → calendar "a"');
});

test.each(["upwards", "downwards"])("a chain of over 100 schedules is refused, written %s", async (order) => {
  const chain = Array.from(
    { length: 101 },
    (_, n) => `--- { kind: schedule, name: s${n}, ${n === 0 ? "weekDays: mon" : `include: s${n - 1}`} }`,
  );
  const problems = await problemsOf((order === "upwards" ? chain : chain.reverse()).join("\n"));
  expect(problems).toEqual([expect.stringContaining("at most 100 levels deep")]);
});
