import { expect, test } from "vitest";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

const bank = (...holidays) => document("calendar", "bank", { holidays });
const MESSAGE = 'the calendar "bank" runs out on 2027-12-31, and knows no holidays after that';

test.each(DIALECTS)("a host on %s warns of a calendar's end now and then, until it is mended", async (dialect) => {
  const host = await virtualHost("2027-01-01T12:00Z", [bank("2027-12-24")], { dialect });
  const warnings = async () => (await host.ok("GET", "/host")).warnings;
  const daysLeft = async () =>
    (await host.ok("GET", "/events?subject=calendar/bank")).items
      .filter(({ type }) => type === "calendar.running-out")
      .map(({ data }) => data.daysLeft);
  async function leapTo(date) {
    host.clock.time = Date.parse(`${date}T12:00Z`);
    host.clock.ring();
    await host.rest();
  }

  await leapTo("2027-06-30");
  expect([await warnings(), await daysLeft()]).toEqual([[], []]);
  await leapTo("2027-07-01");
  expect(await warnings()).toMatchObject([{ subject: "calendar/bank", message: MESSAGE }]);
  await host.restart("2027-07-02T12:00Z");
  for (const date of ["07-30", "07-31", "11-20", "12-01", "12-07", "12-08", "12-29"]) await leapTo(`2027-${date}`);
  await leapTo("2028-01-01");
  expect(await daysLeft()).toEqual([183, 153, 41, 30, 23, 2, -1]);
  expect(host.log.entries.filter(({ level }) => level === "warn")).toHaveLength(7);

  await host.apply(bank("2027-12-24", "2028-12-25"));
  expect(await warnings()).toEqual([]);
  await leapTo("2028-02-01");
  expect(await daysLeft()).toHaveLength(7);
});

test("an apply warns of a stored calendar behind a shared schedule, and of a stored folder's days", async () => {
  const host = await virtualHost("2027-09-01T12:00Z", [
    bank("2027-12-24"),
    document("schedule", "open", { calendar: "bank" }),
    document("schedule", "mondays", { weekDays: "mon" }),
    document("folder", "weekly", { schedule: "mondays" }),
  ]);
  const warningsOf = async (job) => (await host.ok("POST", "/apply", job)).warnings.map(({ message }) => message);
  expect(await warningsOf(work("j", { schedule: "open" }))).toEqual([MESSAGE]);
  expect(await warningsOf(work("weekly/j", { schedule: { weekDays: "wed" } }))).toEqual([
    expect.stringContaining("never starts"),
  ]);
});
