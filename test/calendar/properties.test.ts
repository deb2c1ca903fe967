// Holds the calendar against a slow and obvious version, which lists each month's days and moves them one by one.
import fc from "fast-check";
import { expect, it } from "vitest";
import { almanacWith } from "./support.js";

const DAY = 86_400_000;
const NAMES = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"];
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const dayAt = (text) => Date.parse(text) / DAY;
const dateOf = (day) => new Date(day * DAY);
const textOf = (day) => dateOf(day).toISOString().slice(0, 10);
const nameOf = (day) => NAMES[dateOf(day).getUTCDay()];

const JUDGED = range(dayAt("2027-11-01"), dayAt("2028-04-30"));
// Whole weeks and months, far enough around those for any shift.
const ALL = range(dayAt("2027-02-01"), dayAt("2028-12-31"));
const groupsBy = (keyOf) => {
  const groups = new Map();
  for (const day of ALL) groups.set(keyOf(day), [...(groups.get(keyOf(day)) ?? []), day]);
  return [...groups.values()];
};
const MONTHS = groupsBy((day) => textOf(day).slice(0, 7));
const WEEKS = groupsBy((day) => Math.floor((day - ALL[0]) / 7));

function slowCalendar({ weekend, holidays }) {
  const off = new Set(holidays.map(dayAt));
  const works = (day) => !weekend.includes(nameOf(day)) && !off.has(day);
  const step = (day, count) => {
    for (let left = Math.abs(count); left > 0; left -= works(day) ? 1 : 0) day += Math.sign(count);
    return day;
  };
  return { works, step, isHoliday: (day) => off.has(day) && !weekend.includes(nameOf(day)) };
}

function namedBy(body, key, { works }, clamp) {
  const [, letter, number] = /^([DL])(\d+)$/.exec(body) ?? [];
  if (letter) {
    return (key === "weekDays" ? WEEKS : MONTHS).flatMap((days) => {
      const working = days.filter(works);
      const fallback = clamp && key === "monthDays" && letter === "D" ? working.at(-1) : undefined;
      return working.at(letter === "D" ? number - 1 : -number) ?? fallback ?? [];
    });
  }
  if (NAMES.includes(body)) return ALL.filter((day) => nameOf(day) === body);
  return MONTHS.flatMap((days) => {
    const [nth, name] = body.split(" ");
    const among = name ? days.filter((day) => nameOf(day) === name) : days;
    return among.at(nth === "last" ? -1 : parseInt(nth) - 1) ?? (clamp && !name ? days.at(-1) : []);
  });
}

function slowDays(rule, bank) {
  const calendar = rule.calendar ? bank : { works: () => true };
  const out = new Set();
  const lists = ["weekDays", "monthDays"]
    .filter((key) => rule[key])
    .map((key) => {
      const startsFull =
        rule[key].some((token) => token[0] === "-") &&
        rule[key].every((token) => token[0] === "-" || (rule.calendar && token[0] === "+"));
      const days = new Set(startsFull ? ALL.filter(calendar.works) : []);
      for (const token of rule[key]) {
        for (const day of namedBy(token.replace(/^[-+<>]/, ""), key, calendar, rule.clamp)) {
          if (token[0] === "-") out.add(day);
          else if (token[0] === "+" || calendar.works(day)) days.add(day);
          else if ("<>".includes(token[0])) days.add(calendar.step(day, token[0] === ">" ? 1 : -1));
        }
      }
      return days;
    });
  const isListed = (day) =>
    lists.length === 0 ? calendar.works(day) : lists[rule.match === "any" ? "some" : "every"]((days) => days.has(day));
  const isInMonths = (day) => rule.months?.includes(String(dateOf(day).getUTCMonth() + 1)) ?? true;
  const isRepeated = (day) => {
    if (!rule.repeat) return true;
    const start = dayAt(rule.repeat.start);
    const groups = rule.repeat.weeks ? WEEKS : MONTHS;
    const [from, to] = [start, day].map((each) => groups.findIndex((days) => each <= days.at(-1)));
    if (day < start || (to - from) % (rule.repeat.weeks ?? rule.repeat.months) !== 0) return false;
    return lists.length > 0 || day === (groups[to][start - groups[from][0]] ?? (rule.clamp && groups[to].at(-1)));
  };
  let days = ALL.filter((day) => isListed(day) && !out.has(day) && isInMonths(day) && isRepeated(day));
  if (rule.confirm) days = days.flatMap((day) => slowConfirm(day, rule.confirm, bank, out));
  if (rule.exclude) days = days.filter((day) => !bank.isHoliday(day));
  if (rule.inactive) days = days.filter((day) => textOf(day) < rule.inactive.from || textOf(day) > rule.inactive.to);
  return new Set(days);
}

function slowConfirm(origin, { policy, shift }, { works, step }, out) {
  const path = [origin];
  if (policy.startsWith("shift-")) path.unshift(origin + shift);
  if (!works(path[0])) {
    if (policy.endsWith("skip")) return [];
    if (!policy.endsWith("ignore")) path.unshift(step(path[0], policy.endsWith("next") ? 1 : -1));
  }
  if (!policy.startsWith("shift-") && shift !== 0) path.unshift(step(path[0], shift));
  let [day] = path;
  while (out.has(day)) day = step(day, Math.sign(path[0] - path[1]));
  return day;
}

const between = (min, max) => fc.integer({ min, max });
const someDate = fc.constantFrom(...JUDGED).map(textOf);
const name = fc.constantFrom(...NAMES);
const signed = (body) => fc.tuple(fc.constantFrom("", "", "+", "-", ">", "<"), body).map((parts) => parts.join(""));
const counted = (most) => fc.tuple(fc.constantFrom("D", "L"), between(1, most)).map((parts) => parts.join(""));
const nth = fc.tuple(fc.constantFrom("1st", "2nd", "5th", "last"), name).map((parts) => parts.join(" "));
const listOf = (...bodies) => fc.array(signed(fc.oneof(...bodies)), { minLength: 1, maxLength: 3 });
const policies = ["skip", "next", "previous", "ignore"].flatMap((policy) => [policy, `shift-${policy}`]);

const banks = fc.record({
  weekend: fc.constantFrom(["sat", "sun"], ["fri", "sat"], ["sun"], []),
  holidays: fc
    .array(fc.tuple(fc.constantFrom(...JUDGED), between(0, 9)), { maxLength: 5 })
    .map((closures) => closures.flatMap(([first, more]) => range(first, first + more).map(textOf))),
});
const rules = fc.record(
  {
    calendar: fc.constant("bank"),
    weekDays: listOf(name, nth, counted(5)),
    monthDays: listOf(between(1, 31).map(String), fc.constantFrom("last", "1", "30", "31"), counted(23)),
    match: fc.constantFrom("any", "any", "all"),
    clamp: fc.boolean(),
    months: fc.subarray(range(1, 12).map(String), { minLength: 6 }),
    repeat: fc
      .tuple(fc.constantFrom("weeks", "months"), between(1, 3), fc.constantFrom(...range(ALL[0], JUDGED[30])))
      .map(([unit, step, start]) => ({ [unit]: step, start: textOf(start) })),
    confirm: fc.record({
      calendar: fc.constant("bank"),
      policy: fc.constantFrom(...policies),
      shift: fc.oneof(between(-3, 3), between(-62, 62)),
    }),
    exclude: fc.constant("bank"),
    inactive: fc.tuple(someDate, between(0, 20)).map(([from, more]) => ({ from, to: textOf(dayAt(from) + more) })),
  },
  { requiredKeys: [] },
);
/** Each key is there half of the time. */
const sparseRules = fc
  .tuple(rules, fc.array(fc.boolean(), { minLength: 10, maxLength: 10 }))
  .map(([rule, kept]) => Object.fromEntries(Object.entries(rule).filter((_, index) => kept[index])));

it("chooses the days that the slow version chooses", () => {
  const property = fc.property(banks, sparseRules, (bank, rule) => {
    const schedule = almanacWith({ calendars: { bank } }).schedule(rule, "UTC");
    const slow = slowDays(rule, slowCalendar(bank));
    const days = JUDGED.filter((day) => slow.has(day));
    expect(JUDGED.filter((day) => schedule.includes(day)).map(textOf)).toEqual(days.map(textOf));
    expect(days.slice(0, -1).map((day) => schedule.next(day * DAY) / DAY)).toEqual(days.slice(1));
    expect(days.slice(1).map((day) => schedule.previousDay(day))).toEqual(days.slice(0, -1));
    for (const day of [JUDGED[0], ...days.slice(0, 1)]) expect(schedule.why(day)).not.toEqual([]);
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 250) });
});

it("finds each result of date arithmetic that the slow version finds", () => {
  const step = fc.tuple(fc.constantFrom("DAY", "WEEK", "MONTH", "BDAY"), between(-2, 2));
  const base = fc.constantFrom("TODAY", "BOW", "EOW", "BOM", "EOM", "BOBM", "EOBM", "EOBW");
  const property = fc.property(banks, base, fc.array(step, { maxLength: 3 }), (bank, written, steps) => {
    const calendar = slowCalendar(bank);
    const groups = written === "TODAY" ? ALL.map((day) => [day]) : written.endsWith("W") ? WEEKS : MONTHS;
    let days = groups.flatMap(
      (group) => (/^.OB/.test(written) ? group.filter(calendar.works) : group).at(written[0] === "E" ? -1 : 0) ?? [],
    );
    for (const [unit, count] of steps) {
      days = days.map((day) => {
        if (unit !== "MONTH")
          return unit === "BDAY" ? calendar.step(day, count) : day + count * (unit === "WEEK" ? 7 : 1);
        const [year, month, date] = textOf(day).split("-").map(Number);
        return Math.min(Date.UTC(year, month - 1 + count, date), Date.UTC(year, month + count, 0)) / DAY;
      });
    }
    const custom = `<${[written, ...steps.map(([unit, n]) => `${n < 0 ? "-" : "+"}${unit}=${Math.abs(n)}`)].join("/")}>`;
    const schedule = almanacWith({ calendars: { bank } }).schedule({ custom, calendar: "bank" }, "UTC");
    const expected = JUDGED.filter((day) => days.includes(day) && calendar.works(day));
    expect(JUDGED.filter((day) => schedule.includes(day))).toEqual(expected);
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 100) });
});
