import { expect, test } from "vitest";
import { INITIAL_STATE, advance } from "../../../runtime/pipeline/index.js";
import { newJob, outcomeOf, simulate } from "../../support/simulate.js";

const plugin = (abort = "") => `
pre: { command: login }
steps:
  - name: Work
    command: submit
    rules: [{ keep: { id: body } }]
    verify: { every: 10s, command: check, rules: [{ when: { body: done }, then: complete }] }
    abort: { command: "cancel {{id}}", ${abort} }
  - { name: Next, command: next }
  - { name: Recover, if: { previous: failed }, command: recover }
post: { if: { previous: failed }, command: logout }`;

const answers =
  (special = {}) =>
  (line) =>
    special[line] ?? { stdout: "7" };

test("terminate: the sub-step runs, only post follows, and it sees a failure", () => {
  const job = simulate(plugin(), answers(), { aborts: [15] });
  expect(job.calls.slice(-3)).toEqual(["10s check", "15s cancel 7", "15s logout"]);
  expect(job.steps).toEqual({ pre: "ok", Work: "aborted", Next: "skipped", Recover: "skipped", post: "ok" });
  expect(job).toMatchObject({ status: "aborted", reason: 'Step "Work" was aborted on request' });
});

test("continue: the step is no failure, and the job goes on", () => {
  const job = simulate(plugin("after: continue"), answers(), { aborts: [15] });
  expect(job.steps).toEqual({ pre: "ok", Work: "aborted", Next: "ok", Recover: "skipped", post: "skipped" });
  expect(job.status).toBe("ok");
});

test("an abort call that fails says that the work may be going on", () => {
  const job = simulate(plugin(), answers({ "cancel 7": { exit: 1 } }), { aborts: [5] });
  expect(job.reason).toMatch(
    /abort call failed, so the work may still be going on: the command ended with exit code 1/,
  );
  expect(job.steps.post).toBe("ok");
});

test("so does the output, for a job that goes on", () => {
  const job = simulate(plugin("after: continue"), answers({ "cancel 7": { exit: 1 } }), { aborts: [5] });
  expect([job.status, job.printed]).toEqual(["ok", [expect.stringMatching(/^The abort call failed, so the work may/)]]);
});

test("an abort in a step without the sub-step just ends it", () => {
  const job = simulate(plugin(), answers({ login: { takes: 60 } }), { aborts: [5] });
  expect(job).toMatchObject({ status: "aborted", calls: ["0s login", "5s logout"], steps: { pre: "aborted" } });
});

test("each further abort stops the next part of the clean-up, also with continue", () => {
  const slow = answers({ "cancel 7": { takes: 60 }, logout: { takes: 60 } });
  const job = simulate(plugin("after: continue"), slow, { aborts: [5, 6, 7] });
  expect(job.calls.slice(-2)).toEqual(["5s cancel 7", "6s logout"]);
  expect(job).toMatchObject({ status: "aborted", elapsed: 7, steps: { Next: "skipped", post: "aborted" } });
});

test("an abort after a failure keeps that failure in the reason", () => {
  const job = simulate(plugin(), answers({ submit: { exit: 2 }, recover: { takes: 60 } }), { aborts: [5] });
  expect(job.reason).toBe(
    'Step "Recover" was aborted on request. Step "Work" failed: the command ended with exit code 2',
  );
});

test("the end of the log is fetched after the abort call", () => {
  const body = "steps: [{ command: work, output: { every: 1h, command: log }, abort: { command: cancel } }]";
  expect(simulate(body, answers({ work: { takes: 60 } }), { aborts: [5] }).calls).toEqual([
    "0s work",
    "5s cancel",
    "5s log",
  ]);
});

test("work that has ended is not cancelled while its log is fetched", () => {
  const body =
    "steps: [{ name: A, command: work, output: { command: log }, abort: { command: cancel } }, { name: B, command: b }]";
  const job = simulate(body, answers({ log: { takes: 60 } }), { aborts: [5] });
  expect(job).toMatchObject({ status: "aborted", calls: ["0s work", "0s log"], steps: { A: "ok", B: "skipped" } });
});

function abortFirstCall(body, event) {
  const job = newJob(body);
  const { state, next } = advance(job, INITIAL_STATE, { kind: "resume", at: 0 });
  return advance(job, state, { kind: "abort", at: 1, ...event(next.call) }).next;
}

test("what a submission still answered tells the sub-step what to cancel", () => {
  const next = abortFirstCall(plugin().replace(/pre.*/, ""), (call) => ({
    outcome: outcomeOf(call, { stdout: "42" }),
  }));
  expect(next.call.display).toBe("cancel 42");
});

test("a call that was never made is not cancelled", () => {
  expect(abortFirstCall(plugin().replace(/pre.*/, ""), () => ({ unsent: true })).call.display).toBe("logout");
});
