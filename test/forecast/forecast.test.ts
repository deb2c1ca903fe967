import { describe, expect, test } from "vitest";
import { readDay } from "../../runtime/calendar/index.js";
import { Client } from "../../runtime/client/index.js";
import { Roster, explain, forecastChanges, forecastDays, forecastStarts } from "../../runtime/forecast/index.js";
import { jobwright } from "../support/cli.js";
import { folder as scratch } from "../support/folder.js";
import { ADMIN_TOKEN } from "../support/host.js";
import { localHost } from "../support/local-host.js";

const TODAY = readDay("2027-01-01");
const revision = (kind) => (name, keys) => ({ kind, name, content: { json: JSON.stringify({ kind, name, ...keys }) } });
const [job, folder, calendar] = ["job", "folder", "calendar"].map(revision);
const rosterOf = (...revisions) => new Roster(revisions, { zone: "UTC", newDay: 0 });
const lines = ({ items }) =>
  items.map(({ change, at, name }) => [change ?? [], at.slice(5, 16), name].flat().join(" "));

const bank = calendar("bank", { holidays: [{ date: "2027-01-01", name: "New Year" }] });
const night = [
  bank,
  folder("night", { newDay: "07:00", schedule: { calendar: "bank", at: "22:00" } }),
  job("night/load", {}),
  job("night/report", { schedule: { weekDays: "mon", at: "02:00" }, confirm: true }),
  job("manual", {}),
];

describe("starts", () => {
  test("a job in a folder starts with it, on its own days and at its own time of the business day", () => {
    const page = forecastStarts(rosterOf(...night), { to: "2027-01-05", limit: 100 }, TODAY);
    expect(lines(page)).toEqual([
      "01-04T22:00 night",
      "01-04T22:00 night/load",
      "01-05T02:00 night/report",
      "01-05T22:00 night",
      "01-05T22:00 night/load",
    ]);
    expect(page.items[2].businessDate).toBe("2027-01-04");
    const { days } = forecastDays(rosterOf(...night), { from: "2027-01-03", to: "2027-01-05" }, TODAY);
    expect(days.map(({ starts }) => starts)).toEqual([0, 2, 3]);
  });

  test("days past the end of a calendar come with a warning, also by way of a shared schedule", () => {
    const shared = revision("schedule")("open", { calendar: "bank" });
    const roster = rosterOf(bank, shared, job("j", { schedule: { include: "open" } }), job("k", { schedule: {} }));
    const warnings = (query) => forecastStarts(roster, { limit: 1, ...query }, TODAY).warnings;
    expect(warnings({ to: "2027-12-31" })).toEqual([]);
    expect(warnings({ to: "2028-01-01", job: "k" })).toEqual([]);
    expect(warnings({ to: "2028-01-01" })[0].message).toContain('"bank" runs out on 2027-12-31');
    expect(explain(roster, { job: "j", date: "2028-01-03" }, TODAY).reasons.at(-1)).toContain("knows no holidays");
  });

  test.each([1, 2, 7])("pages of %i give each start once and in order, across the widest zones", (limit) => {
    const zones = ["Pacific/Kiritimati", "Etc/GMT+12", "UTC", "Europe/London"];
    const jobs = zones.flatMap((zone, index) =>
      ["b", "a"].map((name) => job(name + index, { schedule: { zone, at: ["00:00", "23:30"] } })),
    );
    const [roster, found] = [rosterOf(...jobs), []];
    let after;
    do {
      const page = forecastStarts(roster, { to: "2027-01-03", limit, after }, TODAY);
      found.push(...page.items.map(({ at, name }) => `${new Date(at).toISOString()} ${name}`));
      after = page.next ?? undefined;
    } while (after);
    expect(found).toHaveLength(8 * 2 * 3);
    expect(found).toEqual([...new Set(found)].sort());
  });

  test("a page of many jobs that start every second for a century costs only its first days", () => {
    const jobs = Array.from({ length: 2000 }, (_, index) => job(`j${index}`, { schedule: { cron: "* * * * * *" } }));
    const page = forecastStarts(rosterOf(...jobs), { to: "2126-01-01", limit: 2001 }, TODAY);
    expect(page.items.at(-1)).toMatchObject({ at: "2027-01-01T00:00:01+00:00", name: "j0" });
  });

  test.each([
    [{ job: "load" }, 'Did you mean "night/load"?'],
    [{ folder: "nihgt" }, 'Did you mean "night"?'],
    [{ job: "night" }, "is a folder, not a job"],
    [{ job: "manual", folder: "night" }, "not both"],
    [{ from: "03/04/2027" }, "can be read in two ways"],
    [{ to: "2026-01-01" }, "comes before the first, which is today"],
    [{ to: "2900-01-01" }, "at most 100 years"],
    [{ after: "x" }, 'not the "next" of a forecast'],
  ])("%j is refused", (query, message) => {
    expect(() => forecastStarts(rosterOf(...night), { limit: 1, ...query }, TODAY)).toThrow(message);
  });
});

describe("changes", () => {
  const changed = (before, ...written) =>
    lines(
      forecastChanges(rosterOf(...before), rosterOf(...before).with(written), { to: "2027-01-04", limit: 99 }, TODAY),
    );
  const first = (keys) => job("j", { schedule: { calendar: "bank", monthDays: "D1" }, ...keys });

  test("a new holiday moves the jobs that count in its calendar", () => {
    const before = [calendar("bank", {}), first(), job("daily", { schedule: { at: "09:00" } })];
    expect(changed(before, bank)).toEqual(["lost 01-01T00:00 j", "gained 01-04T00:00 j"]);
  });

  test("a pause loses starts, and its end gains them", () => {
    expect(changed([bank, first()], first({ paused: true }))).toEqual(["lost 01-04T00:00 j"]);
    expect(changed([bank, first({ paused: true })], first())).toEqual(["gained 01-04T00:00 j"]);
  });

  test("the same instants in another zone are no change", () => {
    const at = (zone, time) => job("j", { schedule: { zone, at: time } });
    expect(changed([at("UTC", "23:00")], at("Asia/Tokyo", "08:00"))).toEqual([]);
  });
});

describe("why", () => {
  const why = (query, ...more) => {
    const { summary, reasons } = explain(rosterOf(...night, ...more), query, TODAY);
    return [summary, ...reasons].join("\n");
  };

  test("it names the folder's holiday, and the next start", () => {
    expect(why({ job: "night/load", date: "2027-01-01" })).toMatch(
      /does not start on Friday 2027-01-01[^]*only with the folder "night"[^]*New Year[^]*next start is on Monday 2027-01-04/,
    );
  });

  test("a start after midnight belongs to the folder run of the evening before", () => {
    expect(why({ job: "night/report", date: "2027-01-05" })).toMatch(
      /at 02:00 \(UTC\)[^]*the day before, at 22:00[^]*allows the business date 2027-01-04[^]*only at 07:00[^]*confirmation/,
    );
  });

  test("it tells where the start of that evening's folder run has gone", () => {
    expect(why({ job: "night/report", date: "2027-01-04" })).toContain("falls on Tuesday 2027-01-05, at 02:00");
  });

  test("it tells a day that only the job refuses, a pause, and the lack of a schedule", () => {
    expect(why({ job: "night/report", date: "2027-01-07" })).toContain("Its own schedule does not allow");
    const paused = folder("night", { paused: true, schedule: { at: "22:00" } });
    expect(why({ job: "night/load", date: "2027-01-04" }, paused)).toMatch(
      /is paused[^]*folder "night" has "paused: true"/,
    );
    expect(why({ job: "manual", date: "2027-01-04" })).toContain("It has no schedule.");
  });
});

const BANK = "kind: calendar\nname: bank\nholidays: days/bank.csv\n";
const CLOSE =
  "kind: job\nname: finance/close\ncommand: id\nschedule: { zone: Europe/Paris, calendar: bank, monthDays: L1 }\n";
const RANGE = { from: "2027-01-01", to: "2027-02-28" };

test("a host forecasts what it stores, and what a changed file would alter", async () => {
  const host = await localHost();
  const client = new Client({ server: host.url, token: ADMIN_TOKEN });
  const bankWith = (csv) => [{ name: "bank.yaml", text: BANK, files: { "days/bank.csv": csv } }];
  await client.apply([...bankWith("2027-01-29,Stocktaking"), { name: "close.yaml", text: CLOSE }]);
  const page = await client.forecast({ ...RANGE, folder: "finance", limit: 1 });
  expect(lines(page)).toEqual(["01-28T00:00 finance/close"]);
  expect(lines(await client.forecast({ ...RANGE, after: page.next }))).toEqual(["02-26T00:00 finance/close"]);
  expect((await client.forecastWhy({ job: "finance/close", date: "2027-01-28" })).starts).toBe(1);
  expect(lines(await client.forecastChanges(bankWith("2027-01-01"), RANGE))).toEqual([
    "lost 01-28T00:00 finance/close",
    "gained 01-29T00:00 finance/close",
  ]);
  expect((await client.apply(BANK)).changes[0].action).toBe("unchanged");
  await client.apply(bankWith("2027-01-01"));
  const { days } = await client.forecastDays(RANGE);
  expect(days.filter(({ starts }) => starts).map(({ date }) => date)).toEqual(["2027-01-29", "2027-02-26"]);
  await expect(client.forecast({ job: "nobody" })).rejects.toThrow('there is no job "nobody"');
  expect((await (await host.as("viewer")).call("POST", "/forecast/changes", CLOSE)).status).toBe(403);
});

test("the command reads a calendar's file by its path, and prints starts, a grid and changes", async () => {
  const yaml = `${BANK}---\n${CLOSE}`;
  const cwd = scratch({
    "new/a.yaml": yaml,
    "new/days/bank.csv": "29.01.2027",
    "old/a.yaml": yaml,
    "old/days/bank.csv": "1 Jan 2027",
  });
  const printed = async (...flags) =>
    (await jobwright(["forecast", "new", "--from", RANGE.from, "--to", RANGE.to, ...flags], { cwd })).stdout;
  const [starts, grid, changes] = await Promise.all([
    printed("--job", "finance/close"),
    printed("--grid"),
    printed("--against", "old", "--json"),
  ]);
  expect(starts).toBe("2027-01-28T00:00:00+01:00\n2027-02-26T00:00:00+01:00\n");
  expect(grid).toContain("23  24     22  23  24  25 [26] 27  28\n 25  26  27 [28] 29  30  31\n");
  expect(JSON.parse(changes).map(({ change }) => change)).toEqual(["gained", "lost"]);
});
