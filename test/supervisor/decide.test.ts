import { expect, test } from "vitest";
import { NO_FAILURES, decide } from "../../runtime/supervisor/policy/decide.js";
import { DEFAULT_ACTION, DEFAULT_POLICY } from "../../runtime/supervisor/policy/policy.js";

const MINUTE = 60_000;

/** What is decided for failures at these minutes of a virtual clock. */
function play(minutes, policy = DEFAULT_POLICY) {
  let tally = NO_FAILURES;
  return minutes.map((minute) => {
    const { action, ...decision } = decide(policy, tally, minute * MINUTE);
    tally = decision.tally;
    return `${tally.failures} ${action ? (action.restart ? "restart" : "stop") : "nothing"}`;
  });
}

const FIVE = [1, 2, 3, 4, 5].map((failures) => `${failures} restart`);

test("five failures restart, the sixth stops, and later ones do nothing", () => {
  expect(play([0, 1, 2, 3, 4, 5, 6, 7])).toEqual([...FIVE, "6 stop", "7 nothing", "8 nothing"]);
});

test("failures that are less than a period apart add up, however long that takes", () => {
  expect(play([0, 59, 118, 177, 236, 295])).toEqual([...FIVE, "6 stop"]);
});

test("the count resets at exactly one period after the last failure", () => {
  expect(play([0, 60 - 1 / MINUTE])).toEqual(["1 restart", "2 restart"]);
  expect(play([0, 30, 90])).toEqual(["1 restart", "2 restart", "1 restart"]);
});

test("a failure without an action also starts the period anew", () => {
  expect(play([0, 0, 0, 0, 0, 0, 50, 100, 160]).slice(6)).toEqual(["7 nothing", "8 nothing", "1 restart"]);
});

test("a clock that is set back earns no restart, and does not hold the count for ever", () => {
  expect(play([9000, 10, 70])).toEqual(["1 restart", "2 restart", "1 restart"]);
});

test("actions hold in order, each for its repeats", () => {
  const actions = [2, 1, 3].map((repeat, delay) => ({ ...DEFAULT_ACTION, repeat, delay }));
  const delayAfter = (failures) => decide({ resetPeriod: MINUTE, actions }, { failures, last: 0 }, 1).action?.delay;
  expect([0, 1, 2, 3, 4, 5, 6].map(delayAfter)).toEqual([0, 0, 1, 2, 2, 2, undefined]);
});
