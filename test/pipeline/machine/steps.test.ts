import { describe, expect, test } from "vitest";
import { problemsOf } from "../../support/plugin.js";
import { simulate } from "../../support/simulate.js";

const failing = (line) => ({ exit: line.startsWith("fail") ? 3 : 0 });

describe("the order of steps", () => {
  test("pre, the steps and post run in turn", () => {
    const job = simulate(`
post: { command: last }
steps: [{ name: One, command: one }, { command: two }]
pre: { command: first }`);
    expect(job.calls).toEqual(["0s first", "0s one", "0s two", "0s last"]);
    expect(job.steps).toEqual({ pre: "ok", One: "ok", "Step 2": "ok", post: "ok" });
    expect(job).toMatchObject({ status: "ok", reason: 'Step "Step 2" succeeded: exit code 0' });
  });

  test("a failure skips later steps, and no later success clears it", () => {
    const job = simulate(
      `
steps:
  - { name: One, command: fail }
  - { name: Two, command: two }
  - { name: Recover, if: { previous: failed }, command: recover }
  - { name: Always, if: { previous: any }, command: fail again }
  - { name: Three, command: three }
post: { command: last }`,
      failing,
    );
    expect(job.steps).toEqual({
      One: "failed",
      Two: "skipped",
      Recover: "ok",
      Always: "failed",
      Three: "skipped",
      post: "ok",
    });
    expect(job).toMatchObject({ status: "failed", reason: 'Step "One" failed: the command ended with exit code 3' });
  });

  test.each([
    ["pre: { command: fail }\npost: { command: ok }", { pre: "failed", Work: "skipped", post: "ok" }],
    ["post: { command: fail }", { Work: "ok", post: "failed" }],
  ])("a failure in pre or post fails the job", (outer, steps) => {
    expect(simulate(`${outer}\nsteps: [{ name: Work, command: work }]`, failing)).toMatchObject({
      status: "failed",
      steps,
    });
  });

  test("a job whose steps are all skipped is well", () => {
    const job = simulate("steps: [{ name: A, if: { previous: failed }, command: a }]");
    expect(job).toMatchObject({ status: "ok", reason: "Every step was skipped", calls: [] });
  });

  test("a parameter that is not set yet fails the step that needs it, by name", () => {
    const job = simulate(`
steps:
  - { name: Use, command: "use {{id}}" }
  - { name: Keep, command: keep, rules: [{ keep: { id: body } }] }`);
    expect(job.reason).toBe('Step "Use" failed: {{id}} has no value: no rule has kept the parameter "id" yet');
    expect(job.calls).toEqual([]);
  });

  test("steps need names of their own, and one call each", async () => {
    expect(
      await problemsOf(`
steps:
  - { name: A, command: a }
  - { name: A, command: a, rest: { url: "http://api.test" } }
  - { name: post }`),
    ).toEqual([
      '5:13 error: two steps are called "A" (Results name steps, so give each its own.)',
      "5:28 error: a step makes one call, but this has command and rest (Make it two steps.)",
      "6:5 error: there is no call here (Add command, rest or soap.)",
      '6:13 error: "post" is the name of the post step (Choose another.)',
    ]);
  });
});

describe("conditions", () => {
  const runs = (condition, options) =>
    simulate(
      `
attributes: { mode: { default: full } }
steps:
  - { name: Count, command: count, rules: [{ keep: { rows: body } }, { when: { exit: 9 }, keep: { never: body } }] }
  - { name: Judged, if: ${condition}, command: judged }`,
      () => ({ stdout: "0042" }),
      options,
    ).steps.Judged;

  test.each([
    ['{ "{{mode}}": full }', {}, "ok"],
    ['{ "{{mode}}": full }', { with: { mode: "quick" } }, "skipped"],
    ['{ "{{rows}}": { gt: 9 } }', {}, "ok"],
    ['{ "{{env.OS}}": { notEquals: Windows_NT } }', {}, "ok"],
    ['{ "{{env.OS}}": { notEquals: Windows_NT } }', { env: { OS: "Windows_NT" } }, "skipped"],
    ['{ "{{var.REGION}}": north }', { variables: { REGION: "north" } }, "ok"],
    ['{ "{{var.REGION}}": north }', {}, "skipped"],
    ['{ "{{never}}": { exists: false } }', {}, "ok"],
    ['{ "{{never}}": { notEquals: x } }', {}, "skipped"],
    ['{ "id-{{never}}": x }', {}, "failed"],
    ["{ previous: succeeded }", {}, "ok"],
    ["{ previous: failed }", {}, "skipped"],
    ['{ any: [{ previous: failed }, { "{{mode}}": full }] }', {}, "ok"],
    ['{ not: { "{{mode}}": full } }', {}, "skipped"],
    ["{ lastRun: succeeded }", { lastRun: "succeeded" }, "ok"],
    ["{ lastRun: succeeded }", { lastRun: "failed" }, "skipped"],
    ["{ lastRun: failed }", { lastRun: "failed" }, "ok"],
    ["{ lastRun: failed }", {}, "skipped"],
    ["{ lastRun: any }", {}, "ok"],
  ])("%s with %j: %s", (condition, options, status) => {
    expect(runs(condition, options)).toBe(status);
  });

  test("a condition without `previous` still needs the earlier steps to have succeeded", () => {
    const body = 'steps: [{ name: A, command: fail }, { name: B, if: { "{{env.X}}": "" }, command: b }]';
    expect(simulate(body, failing).steps.B).toBe("skipped");
  });
});

describe("retry", () => {
  const call = (rest, more = "") => `steps: [{ name: Send, ${more} rest: { url: "http://api.test", ${rest} } }]`;

  test("waits twice as long each time, and obeys Retry-After", () => {
    const answers = [{ status: 503 }, { status: 429, headers: { "retry-after": "30" } }, { status: 503 }, {}];
    const job = simulate(call("method: POST, retry: { max: 3, every: 2s }"), (_, n) => answers[n - 1]);
    expect(job.calls).toEqual(["0s POST /", "2s POST /", "32s POST /", "40s POST /"]);
    expect(job.status).toBe("ok");
    expect(job.printed[0]).toBe("Retry 1 of 3 in 2s: the server answered with HTTP status 503");
  });

  test.each([
    ["POST", "", { status: 500 }, 1],
    ["POST", "", { error: "cut off", delivery: "unknown" }, 1],
    ["POST", "", { error: "refused", delivery: "unsent" }, 3],
    ["POST", "repeatable: true,", { status: 500 }, 3],
    ["POST", "repeatable: true,", { error: "cut off", delivery: "unknown" }, 3],
    ["GET", "", { status: 502 }, 3],
    ["GET", "", { status: 404 }, 1],
    ["GET", "", { error: "bad certificate", delivery: "final" }, 1],
    ["GET", "repeatable: false,", { status: 502 }, 1],
  ])("%s %s after %j is made %i times", (method, more, answer, times) => {
    const job = simulate(call(`method: ${method}, retry: 2`, more), () => answer);
    expect([job.calls.length, job.status]).toEqual([times, "failed"]);
  });

  test("every repeat has the same call id, and the next step another", () => {
    const rest = '{ url: "http://api.test", method: POST, path: "/{{run.callId}}", retry: 1 }';
    const job = simulate(`steps: [{ rest: ${rest} }, { rest: ${rest} }]`, (line, n) => ({
      status: line.endsWith("1") && n === 1 ? 503 : 200,
    }));
    expect(job.calls).toEqual(["0s POST /run-1", "1s POST /run-1", "1s POST /run-2"]);
  });
});
