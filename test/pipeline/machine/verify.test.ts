import { expect, test } from "vitest";
import { problemsOf } from "../../support/plugin.js";
import { simulate } from "../../support/simulate.js";

const plugin = (settings = "", parentRule = "{ print: sent }") => `
attributes: { seconds: {} }
steps:
  - name: Export
    rest: { url: "http://api.test", method: POST }
    rules: [{ keep: { id: $.id } }, ${parentRule}]
    verify:
      ${settings.replaceAll(", ", "\n      ")}
      rest: { url: "http://api.test", path: "/{{id}}" }
      rules:
        - keep: { state: $.state }
        - { when: { $.state: [done, both] }, then: complete }
        - { when: { $.state: [failed, both] }, then: fail, message: "It ended as {{state}}" }
        - { when: { status: 404 }, then: proceed }
        - { when: { status: 410 }, then: complete }`;

const state = (name) => ({ json: { state: name } });

/** The last answer goes on for ever. */
const poll = (settings, answers, options) =>
  simulate(
    plugin(settings),
    (line, n) => (line === "POST /" ? { json: { id: 7 } } : (answers[n - 1] ?? answers.at(-1))),
    options,
  );

const seconds = ({ calls }) => calls.slice(1).map(parseFloat);

test("polls at once, then every 2 seconds until a rule completes", () => {
  const job = poll("", [state("queued"), state("running"), state("done")]);
  expect(job.calls).toEqual(["0s POST /", "0s GET /7", "2s GET /7", "4s GET /7"]);
  expect(job).toMatchObject({ status: "ok", reason: 'Step "Export" succeeded: verify rule 2: $.state is "done"' });
});

test("the interval counts from the end of a poll", () => {
  expect(seconds(poll("every: 10s", [{ ...state("running"), takes: 3 }, state("done")]))).toEqual([0, 13]);
});

test("a failing rule gives the step, its message and the value, and outranks complete", () => {
  expect(poll("", [state("both")]).reason).toBe(
    'Step "Export" failed: It ended as both (verify rule 3: $.state is "both")',
  );
});

test("a step whose own call fails is not polled", () => {
  expect(simulate(plugin(), () => ({ status: 500 }))).toMatchObject({ status: "failed", calls: ["0s POST /"] });
});

test("a step whose own reply completes it is not polled", () => {
  const job = simulate(plugin("", "{ when: { status: 200 }, then: complete }"), () => ({ json: { id: 7 } }));
  expect(job).toMatchObject({ status: "ok", calls: ["0s POST /"] });
});

test("no poll starts once the time-out is reached, and the reason has the last state", () => {
  const job = poll("every: 30s, timeout: 1m", [state("running")]);
  expect([seconds(job), job.elapsed]).toEqual([[0, 30], 60]);
  expect(job.reason).toBe('Step "Export" failed: verify timed out after 1m (state was "running")');
});

test("a poll that began in time can still complete the step, but not hang", () => {
  let timeout;
  const job = simulate(plugin("timeout: 1s"), (line, _, call) => {
    timeout = call.timeout;
    return line === "POST /" ? { json: { id: 7 } } : { ...state("done"), takes: 2 };
  });
  expect([job.status, job.elapsed, timeout]).toEqual(["ok", 2, 3000]);
});

test("ten failed polls in a row are tolerated, each wait twice the last up to five minutes", () => {
  const job = poll("", [{ status: 500 }]);
  expect(seconds(job)).toEqual([0, 4, 12, 28, 60, 124, 252, 508, 808, 1108, 1408]);
  expect(job.reason).toBe('Step "Export" failed: 11 polls in a row failed: the server answered with HTTP status 500');
});

test("a good poll resets the count and the interval", () => {
  const job = poll("retries: 1", [{ error: "reset" }, state("running"), { text: "<html>" }, state("done")]);
  expect([job.status, seconds(job)]).toEqual(["ok", [0, 4, 6, 10]]);
});

test("a broken reply is a failed poll, with its cause", () => {
  expect(poll("retries: 0", [{ text: "{" }]).reason).toMatch(/a poll failed: verify rule 1: the reply is not JSON/);
});

test("proceed goes on polling without counting a failure, and complete forgives a status", () => {
  const job = poll("retries: 0", [{ status: 404 }, { status: 404, text: "Not found" }, { status: 410 }]);
  expect([job.status, seconds(job)]).toEqual(["ok", [0, 2, 4]]);
});

test.each([
  ["45", 45],
  ["Thu, 01 Jan 1970 00:01:30 GMT", 90],
  ["0", 2],
])("Retry-After: %s is obeyed, and uses up no retries", (header, second) => {
  const job = poll("retries: 0", [{ status: 429, headers: { "retry-after": header } }, state("done")]);
  expect([job.status, seconds(job)]).toEqual(["ok", [0, second]]);
});

test("the time-out holds against Retry-After", () => {
  const job = poll("timeout: 1m", [{ status: 503, headers: { "retry-after": "3600" } }]);
  expect([job.elapsed, seconds(job)]).toEqual([60, [0]]);
  expect(job.reason).toMatch(/timed out after 1m \(the last poll failed: .* 503\)/);
});

test("the interval, time-out and retries can be templates, and empty means the default", () => {
  const settings = 'every: "{{seconds}}s", timeout: "{{seconds}}m", retries: "{{seconds}}"';
  expect(seconds(poll(settings, [state("running")], { with: { seconds: 1 } }))).toHaveLength(60);
  expect(seconds(poll(settings, [state("running"), state("done")]))).toEqual([0, 2]);
});

test("a wrong interval is bad input if it is an attribute, and else fails the step before anything is submitted", () => {
  expect(() => poll('every: "{{seconds}}"', [], { with: { seconds: "soon" } })).toThrow(
    'plugin.yaml:3:15: error: "seconds" cannot be used: "soon" is not a duration',
  );
  const job = poll('every: "{{env.WAIT}}"', [], { env: { WAIT: "soon" } });
  expect([job.calls, job.reason]).toEqual([[], expect.stringContaining('"soon" is not a duration')]);
});

test("a rule that names a parameter that is not set fails the wait at once", () => {
  const verify = '{ command: check, rules: [{ when: { line: "{{x}}" }, keep: { x: line }, then: complete }] }';
  const job = simulate(`steps: [{ command: submit, verify: ${verify} }]`, () => ({ stdout: "a" }));
  expect([job.elapsed, job.reason]).toEqual([0, expect.stringContaining("verify rule 1: {{x}} has no value")]);
});

test("an id that the submission did not give fails the wait at once", () => {
  const job = simulate(plugin(), () => ({ json: {} }));
  expect([job.elapsed, job.reason]).toEqual([0, expect.stringContaining("verify: {{id}} has no value")]);
});

test("a command is polled by its exit code, and 0 alone completes nothing", () => {
  const job = simulate(
    `
steps:
  - command: submit
    verify: { command: check, rules: [{ when: { exit: 1 }, then: proceed }, { when: { exit: 7 }, then: complete }] }`,
    (line, n) => ({ exit: line === "check" ? [0, 1, 7][n - 1] : 0 }),
  );
  expect([job.status, seconds(job)]).toEqual(["ok", [0, 2, 4]]);
});

test.each([
  ["{ keep: { percent: $.percent } }", "ok"],
  ["{ when: { $.errors: { gt: 0 } }, then: fail }", "failed"],
])("a last poll that the rule %s cannot read ends %s", (rule, status) => {
  const verify = `{ retries: 0, command: check, rules: [${rule}, { when: { body: DONE }, then: complete }] }`;
  expect(simulate(`steps: [{ command: submit, verify: ${verify} }]`, () => ({ stdout: "DONE" })).status).toBe(status);
});

test("a wait that nothing completes is pointed out", async () => {
  expect(await problemsOf("steps: [{ command: a, verify: { command: b } }]")).toEqual([
    expect.stringContaining("3:23 warning: no rule completes this wait"),
  ]);
});
