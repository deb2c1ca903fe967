import { expect, test } from "vitest";
import { INITIAL_STATE, advance } from "../../../runtime/pipeline/index.js";
import { newJob } from "../../support/simulate.js";
import { CROWD, ENDLESS, newJudge, response } from "./support.js";

const MB = 1024 * 1024;
const lane = (width, memory = 256 * MB) => ({ width, memory, idle: 60_000 });
const reading = (selector, method = "GET") =>
  newJob(`steps: [{ rest: { url: "http://api.test", method: ${method} }, rules: [{ keep: { x: ${selector} } }] }]`);
const started = (job) => advance(job, INITIAL_STATE, { kind: "resume", at: 0 }).state;
const answer = (judge, job, text, state = started(job)) =>
  judge.advance(job, state, { kind: "outcome", outcome: response(text), at: 0 });
const MIDDLING = JSON.stringify({ id: "7", rest: "x".repeat(100_000) });

test.each([
  ["$.id", 60_000, false],
  ["$.id", 70_000, true],
  ["status", 70_000, false],
  ["/r/id", 20_000, true],
  ["$..id", 1000, false],
  ["$..id", 5000, true],
  ["{ from: body, regex: 'id=(\\d+)' }", 1000, false],
  ["{ from: body, regex: '(a+)+\\1b' }", 1000, true],
  [ENDLESS, 100, true],
])("%s over %i bytes is heavy: %s", (selector, size, isHeavy) => {
  const judge = newJudge();
  judge.close();
  expect("done" in answer(judge, reading(selector), " ".repeat(size))).toBe(isHeavy);
});

test("running out of memory fails the step, with an outcome that is unknown, and the next reply is judged", async () => {
  const judge = newJudge({ large: lane(1, 48 * MB) });
  const [greedy, modest] = [
    answer(judge, reading("{ from: /r/b, secret: true }", "POST"), `<r>${"<a/>".repeat(MB / 2)}</r>`),
    answer(judge, reading("$.id"), JSON.stringify({ id: "7", rest: "x".repeat(MB) })),
  ];
  const { state, notes } = await greedy.done;
  expect(state.steps[0]).toMatchObject({
    status: "failed",
    reason: "the rules could not be applied to the reply: it takes more memory than the limit of 48 MB",
    setback: { kind: "unknown" },
  });
  expect(notes).toContainEqual({ kind: "withhold" });
  expect((await modest.done).state.parameters).toEqual({ x: "7" });
});

test("a poll that takes too long is a lost poll", async () => {
  const judge = newJudge({ time: () => 100 });
  const job = newJob(`
steps:
  - rest: { url: "http://api.test", method: POST }
    verify: { retries: 0, rest: { url: "http://api.test" }, rules: [{ when: { ${ENDLESS}: 1 }, then: complete }] }`);
  const { state } = await answer(judge, job, CROWD, answer(judge, job, "").state).done;
  expect(state.steps[0]).toMatchObject({
    reason: expect.stringContaining("it takes longer than the limit of 100ms"),
    setback: { kind: "polls" },
  });
});

test("a freed process goes to another plug-in before the one that has many waiting", async () => {
  const judge = newJudge({ small: lane(1) });
  const [first, second] = [1, 2, 3].map(() => answer(judge, reading(ENDLESS), CROWD));
  const job = reading("$.id");
  const other = answer(judge, { ...job, plugin: { ...job.plugin, name: "other" } }, MIDDLING);
  await new Promise(setImmediate);
  second.cancel();
  first.cancel();
  expect((await other.done).state.parameters).toEqual({ x: "7" });
});

test("all parameters together have a limit", async () => {
  const job = newJob('steps: [{ rest: { url: "http://api.test" }, rules: [{ keep: { a: body, b: body } }] }]');
  const { state, next } = await answer(newJudge(), job, "x".repeat(3 * MB)).done;
  expect(Object.keys(state.parameters)).toEqual(["a"]);
  expect(next.reason).toContain(`"b" cannot be kept: the run's parameters would pass the limit of 4 MB`);
});
