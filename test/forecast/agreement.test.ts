import { expect, test } from "vitest";
import { document, virtualHost, work } from "../support/virtual-host.js";

const folder = (name, keys) => document("folder", name, keys);

test("a host starts just what it forecasts, with the same business dates", async () => {
  // New York's clocks skip an hour on Sunday 14 March.
  const [begin, end] = ["2027-03-12T20:00Z", "2027-03-15T08:00Z"];
  const host = await virtualHost(
    begin,
    [
      document("calendar", "bank", { holidays: ["2027-12-24"] }),
      work("early", { schedule: { at: ["02:30", "08:00"] } }),
      work("off", { schedule: { at: "08:00" }, paused: true }),
      folder("night", { newDay: "12:00", schedule: { at: "22:00" } }),
      work("night/plain"),
      work("night/off", { paused: true }),
      work("night/small-hours", { schedule: { weekDays: "sat", at: "02:30" } }),
      work("night/rounds", { schedule: { at: ["20:00", "21:00", "23:00", "01:00"] } }),
      work("night/tokyo", { zone: "Asia/Tokyo", schedule: { at: "11:30" } }),
      work("night/far-west", { zone: "Pacific/Honolulu", schedule: { at: "11:00" } }),
      folder("night/books", { schedule: { calendar: "bank", at: "23:30" } }),
      work("night/books/post"),
      folder("idle", { paused: true }),
      work("idle/own", { schedule: { at: "09:00" } }),
      folder("london", { zone: "Europe/London" }),
      work("london/own", { schedule: { at: "06:00" } }),
    ],
    { zone: "America/New_York", newDay: 7 * 3_600_000 },
  );
  const { items } = await host.ok("GET", "/forecast?from=2027-03-11&to=2027-03-16&limit=1000");
  // Every start is on a half hour, so none is leapt over.
  while (host.clock.time < Date.parse(end)) {
    host.clock.time += 30 * 60_000;
    host.clock.ring();
    await host.rest();
  }

  const line = (at, name, date) => `${new Date(at).toISOString()} ${name} ${date}`;
  const forecast = items
    .filter(({ at, paused }) => !paused && Date.parse(at) > Date.parse(begin) && Date.parse(at) <= Date.parse(end))
    // Its folder run began before the documents were there.
    .filter(({ name, businessDate }) => !name.startsWith("night/") || businessDate >= "2027-03-12")
    .map(({ at, name, businessDate }) => line(at, name, businessDate));
  const started = (await host.runs())
    .filter(({ startedAt }) => startedAt)
    .map(({ startedAt, job, folder, date }) => line(startedAt, job ?? folder, date));
  expect(started.sort()).toEqual(forecast.sort());
  expect(started.length).toBeGreaterThan(25);
});
