import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  MACHINE_STATES,
  PROVIDED_STATES,
  capacityOf,
  decideFleet,
  fixedTarget,
  stepMachine,
  targetOf,
} from "../../runtime/scheduler/index.js";

const MINUTE = 60_000;
const NOW = 1000 * MINUTE;
const at = (minutes) => NOW + minutes * MINUTE;
const smart = (keys, limit = 1) => capacityOf({ plugin: "p", limit, smart: { maximum: 10, ...keys } });
const span = (from, takes = 1) => ({ from: at(from), until: at(from + takes) });
const target = (capacity, present = [], coming = []) => targetOf(capacity, { present, coming }, NOW);

function machine(name, state, keys = {}) {
  const isConnected = state === "running" || state === "draining";
  return { name, state, since: at(-60), isSent: true, isLeaving: false, isConnected, jobs: 0, usedAt: 0, ...keys };
}

function decide(machines, wanted, rules = {}) {
  const { moves, ...rest } = decideFleet(machines, { target: wanted, retention: Infinity, retryAt: 0, ...rules }, NOW);
  return { ...rest, moves: Object.fromEntries(moves) };
}

describe("the demand", () => {
  test("is that of the jobs that wait and run, within the minimum and the maximum", () => {
    const jobs = (count) => Array(count).fill(Infinity);
    expect([0, 4, 5, 9, 99].map((count) => target(smart({ minimum: 1 }, 4), jobs(count)).up)).toEqual([1, 1, 2, 3, 10]);
  });

  test("has a machine up by the start-up time before a start, and keeps it for the look-ahead", () => {
    expect(target(smart(), [], [span(31)])).toMatchObject({ up: 0, keep: 0 });
    expect(target(smart(), [], [span(30)])).toMatchObject({ up: 0, keep: 1, holdsUntil: at(25) });
    expect(target(smart(), [], [span(5)])).toMatchObject({ up: 1, keep: 1 });
    expect(target(smart(), [], [span(0)])).toMatchObject({ up: 0, keep: 1 });
  });

  test("counts only the jobs that overlap by their past durations", () => {
    expect(target(smart(), [at(1)], [span(1), span(2), span(3)]).up).toBe(1);
    expect(target(smart(), [at(-1)], [span(1, 5), span(2, 5), span(3, 0)]).up).toBe(4);
  });
});

describe("a fleet", () => {
  test("takes back a draining machine, then starts a stopped one, and only then makes one", () => {
    const machines = [machine("a", "stopped"), machine("b", "draining", { jobs: 1 })];
    expect(decide(machines, fixedTarget(1))).toMatchObject({ moves: { b: "running" }, create: 0 });
    expect(decide(machines, fixedTarget(3))).toMatchObject({ moves: { a: "starting", b: "running" }, create: 1 });
  });

  test("powers down after the idle time, unless the look-ahead wants the machine", () => {
    expect(decide([machine("a", "running", { usedAt: at(-4) })], target(smart()))).toEqual({
      moves: {},
      create: 0,
      nextAt: at(1),
    });
    expect(decide([machine("a", "running")], target(smart())).moves).toEqual({ a: "stopping" });
    expect(decide([machine("a", "running")], target(smart(), [], [span(20)])).moves).toEqual({});
  });

  const time = fc.integer({ min: -90, max: 0 }).map(at);
  const members = fc
    .array(
      fc.record({
        state: fc.constantFrom(...MACHINE_STATES),
        since: time,
        usedAt: time,
        isSent: fc.boolean(),
        isLeaving: fc.constantFrom(false, false, false, true),
        isConnected: fc.boolean(),
        jobs: fc.nat(2),
      }),
      { maxLength: 8 },
    )
    .map((all) =>
      all.map((each, index) => ({
        ...each,
        name: `m${index}`,
        isSent: each.isSent || each.state !== "creating",
        jobs: ["starting", "running", "draining"].includes(each.state) ? each.jobs : 0,
      })),
    );
  const targets = fc.oneof(
    fc.nat(6).map(fixedTarget),
    fc
      .tuple(
        fc.nat(3),
        fc.nat(4),
        fc.array(fc.integer({ min: -5, max: 60 }).map(at)),
        fc.array(fc.nat(60).map((from) => span(from, 10))),
      )
      .map(([minimum, more, present, coming]) =>
        target(smart({ minimum, maximum: minimum + more + 1 }, 2), present, coming),
      ),
  );
  const rules = fc.record({
    target: targets,
    retention: fc.constantFrom(0, 30 * MINUTE, Infinity),
    retryAt: fc.constantFrom(0, at(1)),
  });
  const count = (machines, ...states) => machines.filter(({ state }) => states.includes(state)).length;
  const staying = (machines) => machines.filter(({ isLeaving }) => !isLeaving);

  function after(machines, { moves, create }) {
    const made = Array.from({ length: create }, (_, index) =>
      machine(`n${machines.length + index}`, "creating", { isSent: false }),
    );
    return [
      ...machines.map((each) => (moves.has(each.name) ? { ...each, state: moves.get(each.name), since: NOW } : each)),
      ...made,
    ];
  }

  test("keeps its promises in any state", () => {
    const holds = fc.property(members, rules, (before, given) => {
      const decision = decideFleet(before, given, NOW);
      const [next, { up, keep, most, isStrict }] = [after(before, decision), given.target];
      const starts = before.some(({ state }, index) => state === "stopped" && next[index].state === "starting");
      const powered = (isStrict ? next : staying(next)).filter(
        ({ state }) => !["stopped", "terminated", "unclaimed"].includes(state),
      );
      const active = (machines) => count(staying(machines), "creating", "starting", "running");
      if (decision.create > 0 || starts) {
        expect(given.retryAt).toBe(0);
        expect(active(next)).toBeLessThanOrEqual(up);
        // A machine whose retention ends in this very decision is not powered.
        const expired = before.filter(
          ({ state }, index) =>
            state === "stopped" && next[index].state === "terminating" && (isStrict || !before[index].isLeaving),
        );
        expect(powered.length - expired.length).toBeLessThanOrEqual(most);
      }
      if (decision.create > 0) expect(count(staying(next), "stopped", "draining")).toBe(0);
      expect(active(next)).toBeGreaterThanOrEqual(Math.min(active(before), keep));
      expect(count(staying(next), "starting", "running")).toBeLessThanOrEqual(most);
      expect(decision.nextAt).toBeGreaterThan(NOW);
      before.forEach(({ state, jobs, isSent, isConnected }, index) => {
        if (state === "unclaimed" && !isConnected) expect(next[index].state).toBe(state);
        if (jobs > 0) expect(["starting", "running", "draining"]).toContain(next[index].state);
        if (state === "terminating" || state === "terminated") expect(next[index].state).toBe(state);
        else if (isSent) expect(next[index].state).not.toBe("terminated");
      });
      expect(decideFleet(next, given, NOW)).toMatchObject({ moves: new Map(), create: 0 });
    });
    fc.assert(holds, { numRuns: 500 });
  });
});

test("a machine that has shut itself down is still stopped, and one that hangs in its shutdown is given up", () => {
  const stopping = { state: "stopping", since: at(-29), answeredAt: null, watchedSince: 0 };
  expect(stepMachine(stopping, "stopped", NOW).action).toBe("stop");
  expect(stepMachine({ ...stopping, answeredAt: NOW }, "stopped", NOW).state).toBe("stopped");
  expect(stepMachine(stopping, "running", at(1))).toMatchObject({ state: "terminating", failure: expect.any(String) });
});

test("a machine is made only once, and is not taken for gone before it has been terminated", () => {
  const time = fc.integer({ min: -30, max: 0 }).map(at);
  const cases = fc.record({
    state: fc.constantFrom(...MACHINE_STATES),
    since: time,
    sentAt: fc.option(time, { freq: 3 }),
    answeredAt: fc.option(time, { freq: 2 }),
    refusal: fc.constantFrom(null, "no"),
    jobs: fc.nat(1),
    isConnected: fc.boolean(),
    connectWithin: fc.constant(15 * MINUTE),
    watchedSince: time,
  });
  const holds = fc.property(cases, fc.constantFrom(...PROVIDED_STATES), (given, found) => {
    const { state, action, checkAt } = stepMachine(given, found, NOW);
    if (action === "create") expect([given.sentAt, found]).toEqual([null, "missing"]);
    if (given.state === "unclaimed") expect([state, action]).toEqual(["unclaimed", undefined]);
    if (action === "terminate") expect(given.state).toBe("terminating");
    if (state === given.state) return void expect(checkAt).toBeGreaterThan(NOW);
    if (state === "terminated")
      expect([given.state, found, typeof given.answeredAt]).toEqual(["terminating", "missing", "number"]);
    if (state === "terminating" && found === "missing") expect(given.sentAt ?? 0).toBeLessThanOrEqual(at(-2));
  });
  fc.assert(holds, { numRuns: 500 });
});
