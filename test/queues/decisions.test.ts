import { expect, test } from "vitest";
import {
  characteristicsOf,
  chooseMember,
  eligibleMembers,
  lifting,
  standingOf,
  unmetRequirements,
} from "../../runtime/scheduler/index.js";

const member = (name, more) => ({
  kind: "queue",
  name,
  fence: 0,
  limit: 2,
  presence: "up",
  load: 0,
  values: new Map(),
  ...more,
});

function dealt(algorithm, members, count, preferred) {
  const occupancy = new Map();
  let turn = null;
  return Array.from({ length: count }, () => {
    turn = chooseMember({ algorithm, turn, members }, members, occupancy, preferred)?.name ?? "-";
    occupancy.set(turn, (occupancy.get(turn) ?? 0) + 1);
    return turn;
  }).join("");
}

test("each algorithm has its order, and a preferred member comes first while it has room", () => {
  const members = [member("a", { load: 1.2 }), member("b", { limit: 1, load: 0.3 }), member("c", { load: 0.1 })];
  expect(dealt("sequential", members, 6)).toBe("aabcc-");
  expect(dealt("round-robin", members, 6)).toBe("abcac-");
  expect(dealt("workload", members, 6)).toBe("cbcaa-");
  expect(dealt("sequential", members, 4, "c")).toBe("ccaa");
});

test("a run that was under way passes fences and the stop of its queue, but avoids other members that are stopped", () => {
  const members = [member("a", { bar: "is stopped" }), member("b", { bar: "is stopped" }), member("c", { fence: 9 })];
  const view = { name: "q", fence: 5, bar: "is stopped", algorithm: "sequential", turn: null, members };
  expect(eligibleMembers(view, { queue: "q", priority: 10 })).toEqual([]);
  expect(eligibleMembers(view, { queue: "q", priority: 0, resumes: "a" })).toEqual([members[0], members[2]]);
  expect(eligibleMembers({ ...view, bar: undefined }, { queue: "q", priority: 10, member: "c" })).toEqual([members[2]]);
});

test("a member's characteristic comes before its generic queue's and the machine's, while it has a value", () => {
  const measured = { command: "measure" };
  const reading = (queue, name, value) => ({ queue, name, value, failure: null, measuredAt: 1 });
  const values = characteristicsOf(
    [
      { name: "own", characteristics: { site: "north", disk: measured, heat: measured } },
      { name: "pool", characteristics: { site: "south", disk: "0", heat: "0", os: "custom" } },
    ],
    [
      reading("", "os", "linux"),
      reading("", "cores", "8"),
      reading("own", "heat", "70"),
      reading("other", "disk", "9"),
    ],
  );
  expect([...values.values()].map(({ name, value, source }) => `${name} ${value} ${source}`)).toEqual([
    "site north user",
    "disk 0 user",
    "heat 70 dynamic",
    "os custom user",
    "cores 8 machine",
  ]);
});

test.each([
  ["8", "8", true],
  ["8.0", "8", false],
  ["b", ["a", "b"], true],
  ["10", { gt: "9", lte: "10" }, true],
  ["10", { lt: "10" }, false],
  ["many", { lt: "10" }, false],
  ["x86-64", { contains: "64", notEquals: "arm64" }, true],
  [undefined, { notEquals: "a" }, false],
  [undefined, { exists: false }, true],
  ["", { exists: false }, false],
])("%j meets %j: %s", (value, wanted, meets) => {
  expect(unmetRequirements({ it: wanted }, () => value)).toHaveLength(meets ? 0 : 1);
});

test("windows join, reach over midnight, and keep to the wall clock", () => {
  const at = (instant, stopped, orders = {}) => {
    const { stopped: shut, nextAt } = standingOf(
      { name: "q", stopped },
      orders,
      "America/New_York",
      Date.parse(instant),
    );
    return `${shut ? "stopped" : "started"} ${new Date(nextAt).toISOString().slice(5, 16)}`;
  };
  const night = [
    { from: "22:00", to: "01:00" },
    { from: "01:00", to: "04:00" },
  ];
  expect(at("2027-03-14T02:59Z", night)).toBe("started 03-14T03:00");
  expect(at("2027-03-14T03:00Z", night)).toBe("stopped 03-14T08:00");
  expect(at("2027-03-14T08:00Z", night)).toBe("started 03-15T02:00");
  // The clocks skip this one.
  expect(at("2027-03-14T07:40Z", { from: "02:30", to: "03:00" })).toBe("stopped 03-14T08:00");
  const stopped = lifting(
    { name: "q", stopped: night },
    "stopped",
    "America/New_York",
    Date.parse("2027-03-14T04:00Z"),
  );
  expect(at("2027-03-14T07:00Z", night, { stopped })).toBe("started 03-14T08:00");
  expect(at("2027-03-15T02:00Z", night, { stopped })).toBe("stopped 03-15T08:00");
});
