import fc from "fast-check";
import { expect, test } from "vitest";
import { Lengths, followPlan, layOut } from "../../runtime/forecast/index.js";

const MINUTE = 60_000;
const lane = (limit = 1, pauses = []) => ({ limit, pauses });
/** A length for each lane that can take it. */
const piece = (at, lengths, keys) => ({
  at,
  choices: lengths.flatMap((length, index) => (length === null ? [] : { lane: index, length })),
  ...keys,
});
const lanesOf = (slots) => slots.map((slot) => slot.lane);

test("work keeps out of the way of fixed work that is still to come", () => {
  const slots = layOut([lane(), lane()], [piece(0, [60, 60]), piece(10, [30, null])]);
  expect(slots).toMatchObject([
    { lane: 1, start: 0, losses: [50, 0] },
    { lane: 0, start: 10 },
  ]);
});

test("the fast lane goes to the job that gains most from it, even if that comes second", () => {
  expect(lanesOf(layOut([lane(), lane()], [piece(0, [50, 55]), piece(1, [50, 500])]))).toEqual([1, 0]);
});

test("lanes without a limit share the work", () => {
  const work = Array.from({ length: 4 }, () => piece(0, [10, 10]));
  expect(lanesOf(layOut([lane(Infinity), lane(Infinity)], work))).toEqual([0, 1, 0, 1]);
});

test("a slower lane is taken if the faster would miss the window", () => {
  const lanes = [lane(1, [{ from: 0, to: 20 }]), lane()];
  expect(lanesOf(layOut(lanes, [piece(0, [10, 100])]))).toEqual([0]);
  expect(lanesOf(layOut(lanes, [piece(0, [10, 100], { closing: 15 })]))).toEqual([1]);
});

test("work that waits for itself is still laid out", () => {
  const slots = layOut([lane()], [piece(0, [5], { after: [1] }), piece(0, [5], { after: [0] })]);
  expect(slots.map(({ start }) => start)).toEqual([0, 5]);
});

test("no plan breaks a limit, a pause, an order or a choice", () => {
  const pause = fc.nat(80).map((from) => ({ from, to: from + 15 }));
  const lanes = fc.array(
    fc.record({ limit: fc.integer({ min: 1, max: 3 }), pauses: fc.array(pause, { maxLength: 1 }) }),
    { minLength: 3, maxLength: 3 },
  );
  const lengths = fc.array(fc.option(fc.integer({ min: 1, max: 40 })), { minLength: 3, maxLength: 3 });
  const pieces = fc.array(fc.tuple(fc.nat(100), lengths, fc.option(fc.nat(), { freq: 2 })), {
    maxLength: 50,
    size: "max",
  });
  const holds = (all, given) => {
    const work = given.map(([at, each, need], index) =>
      piece(at, each, { after: index && need !== null ? [need % index] : [] }),
    );
    const slots = layOut(all, work);
    return slots.every(({ lane: used, start, end }, index) => {
      const { at, after, choices } = work[index];
      if (start < at || after.some((each) => slots[each].end > start)) return false;
      if (choices.length === 0) return used === undefined;
      const beside = slots.filter((other) => other.lane === used && other.start <= start && start < other.end);
      const isPaused = all[used].pauses.some(({ from, to }) => from <= start && start < to);
      return (
        beside.length <= all[used].limit &&
        !isPaused &&
        choices.some((each) => each.lane === used && each.length === end - start)
      );
    });
  };
  fc.assert(fc.property(lanes, pieces, holds), { seed: Number(process.env.SEED ?? 1), numRuns: 40 });
});

test("lengths differ by worker only where the past says so, and a new job takes after the others", () => {
  const runs = (worker, ...lengths) => lengths.map((length) => ({ worker, length }));
  const lengths = new Lengths(
    new Map([
      ["known", [...runs("a", 100, 100, 9000), ...runs("b", 105, 105), ...runs("slow", 300, 300)]],
      ["only-on-a", runs("a", 1000)],
    ]),
  );
  expect(lengths.on("known", ["a", "b"])).toMatchObject([{ basis: "job", length: 102 }, { length: 102 }]);
  expect(lengths.on("only-on-a", ["a", "slow"])).toMatchObject([{ basis: "member", length: 1000 }, { length: 3000 }]);
  expect(lengths.on("new", ["a"])[0].basis).toBe("guess");
  expect(new Lengths(new Map()).of("new")).toBe(MINUTE);
});

test("a run waits for its member only as long as going elsewhere would cost", () => {
  const losses = { slowest: 60, slow: 10, fast: 0, slower: 12, twin: 1 };
  const alternatives = Object.entries(losses).map(([member, loss]) => ({
    member,
    length: 20 * MINUTE,
    loss: loss * MINUTE,
  }));
  const after = (minutes) => followPlan("fast", alternatives, minutes * MINUTE);
  expect(after(0)).toEqual({ members: ["fast", "twin"], patience: 10 * MINUTE });
  expect(after(10)).toEqual({ members: ["fast", "twin", "slow", "slower"], patience: 60 * MINUTE });
  expect(after(60).patience).toBe(Infinity);
});
