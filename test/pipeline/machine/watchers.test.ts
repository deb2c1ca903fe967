import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { newText } from "../../../runtime/pipeline/machine/remote-log.js";
import { simulate } from "../../support/simulate.js";

const VERIFY = "verify: { command: check, rules: [{ when: { body: done }, then: complete }] }";
const doneAt = (poll) => (line, n) => (line === "check" ? { stdout: n < poll ? "busy" : "done" } : undefined);
const step = (...keys) => `steps:\n  - name: Work\n    command: work\n    ${keys.join("\n    ")}`;

describe("capture", () => {
  const CAPTURE = "capture: { every: 10s, command: peek, rules: [{ keep: { progress: body } }] }";

  test("runs once a poll", () => {
    const job = simulate(step(VERIFY, CAPTURE), (line, n) => doneAt(2)(line, n) ?? { stdout: `${n * 50}%` });
    expect(job.calls).toEqual(["0s work", "0s check", "0s peek", "2s check", "2s peek"]);
    expect(job.parameters).toEqual({ progress: "100%" });
  });

  test("runs on its own interval during a long command", () => {
    const job = simulate(step(CAPTURE), (line, n) => (line === "work" ? { takes: 35 } : { stdout: `${n}`, takes: 1 }));
    expect(job.calls).toEqual(["0s work", "10s peek", "21s peek", "32s peek"]);
    expect(job).toMatchObject({ status: "ok", elapsed: 35, parameters: { progress: "3" } });
  });

  test("a command that ends during a capture is not missed", () => {
    const job = simulate(step(CAPTURE), (line) => (line === "work" ? { takes: 11, exit: 4 } : { takes: 5 }));
    expect(job).toMatchObject({ status: "failed", calls: ["0s work", "10s peek"] });
  });

  test("has a time-out, and leaves time for another poll before the wait's own", () => {
    const timeouts = [];
    const answer = (line, n, call) => (line === "peek" ? void timeouts.push(call.timeout) : doneAt(2)(line, n));
    simulate(step(VERIFY.replace("{", "{ timeout: 1m,"), CAPTURE), answer);
    expect(timeouts.slice(0, 2)).toEqual([30_000, 300_000]);
  });

  test.each([
    ["an interval that is not set", 'every: "{{x}}", command: peek, rules: [{ keep: { x: body } }]', {}],
    ["an exit code", "command: peek", { exit: 1 }],
    ["an error", "command: peek", { error: "timed out" }],
    ["a rule", "command: peek, rules: [{ then: fail }]", {}],
    ["a name that is not set", 'command: "peek {{x}}", rules: [{ keep: { x: body } }]', {}],
  ])("%s never fails the job", (_, capture, answer) => {
    const job = simulate(step(VERIFY, `capture: { ${capture} }`), (line, n) =>
      line === "peek" ? answer : doneAt(2)(line, n),
    );
    expect(job.status).toBe("ok");
  });
});

describe("output", () => {
  test("appends only what is new, once a poll and at the end", () => {
    const logs = ["one\ntw", "one\ntw", "one\ntwo\nthree\n"];
    const job = simulate(
      step(VERIFY, "output: { command: log }"),
      (line, n) => doneAt(3)(line, n) ?? { stdout: logs[n - 1] },
    );
    expect(job.log).toBe("one\ntwo\nthree\n");
    expect(job.calls.filter((call) => call.endsWith("log"))).toEqual(["0s log", "2s log", "4s log"]);
  });

  test("follows a long call, and runs once more when that fails", () => {
    const job = simulate(step("output: { every: 4s, command: log }"), (line, n) =>
      line === "work" ? { takes: 9, exit: 1 } : { stdout: "line\n".repeat(n) },
    );
    expect(job.calls).toEqual(["0s work", "4s log", "8s log", "9s log"]);
    expect(job).toMatchObject({ status: "failed", log: "line\nline\nline\n" });
  });

  test.each([
    ["$.url", { json: { url: "http://api.test/log-1" } }],
    ["/r/url", { text: "<r><url>http://api.test/log-1</url></r>" }],
  ])("a pre-request finds the log's address with %s", (path, reply) => {
    const output = `output:
      preRequest: { rest: { url: "http://api.test/where" }, rules: [{ keep: { where: ${path} } }] }
      rest: { url: "{{where}}" }
      from: $.events[*].message`;
    const events = [{ message: "one" }, { message: "two" }];
    const job = simulate(step(output), (line) => (line === "GET /where" ? reply : { json: { events } }));
    expect(job).toMatchObject({ calls: ["0s work", "0s GET /where", "0s GET /log-1"], log: "one\ntwo\n" });
  });

  test("a log that cannot be fetched is noted, and the step is well", () => {
    const job = simulate(step("output: { preRequest: { command: login }, command: log }"), (line) => ({
      exit: line === "login" ? 1 : 0,
    }));
    expect(job).toMatchObject({ status: "ok", calls: ["0s work", "0s login"] });
    expect(job.printed).toEqual([
      "The preRequest call failed, and the step goes on: the command ended with exit code 1",
    ]);
  });

  test("a rule on the log can fail the step, and polling then stops", () => {
    const output = "output: { command: log, rules: [{ when: { line: { contains: FATAL } }, then: fail }] }";
    const job = simulate(
      step(VERIFY, output),
      (line, n) => doneAt(9)(line, n) ?? { stdout: n < 2 ? "" : "FATAL: disk\n" },
    );
    expect(job).toMatchObject({ elapsed: 2, reason: 'Step "Work" failed: output rule 1: line is "FATAL: disk"' });
  });

  test.each([
    ["a last line that is rewritten", ["a\n10%", "a\n20%", "a\ndone\n"], "a\n10%\n20%\ndone\n"],
    ["a footer", ["a\n-- busy\n", "a\nb\n-- busy\n", "a\nb\n-- end\n"], "a\n-- busy\nb\n-- busy\n-- end\n"],
    ["an older answer in between", ["a\nb\nc\n", "a\n", "a\nb\nc\nd\n"], "a\nb\nc\nd\n"],
    ["a character that is cut in two", ["a\nZo\uFFFD", "a\nZoë\n"], "a\nZoë\n"],
    ["a log that starts again", ["a\nb\n", "x\n", "x\ny\n"], "a\nb\nx\ny\n"],
  ])("%s does not repeat the log", (_, logs, expected) => {
    const answer = (line, n) => doneAt(logs.length)(line, n) ?? { stdout: logs[n - 1] };
    expect(simulate(step(VERIFY, "output: { command: log }"), answer).log).toBe(expected);
  });

  test.each([
    ["the whole log", (lines, _, to) => lines.slice(0, to)],
    ["what is new", (lines, from, to) => lines.slice(from, to)],
    ["its last 40 lines", (lines, _, to) => lines.slice(Math.max(0, to - 40), to)],
  ])("each line is appended once when the service answers with %s", (_, answer) => {
    const growth = fc.array(fc.integer({ min: 0, max: 30 }), { maxLength: 12 });
    fc.assert(
      fc.property(growth, fc.integer({ min: 0, max: 80 }), (steps, width) => {
        const lines = Array.from({ length: 400 }, (_, index) => `line ${index} ${"x".repeat(width)}\n`);
        let [appended, seen, count] = ["", undefined, 0];
        for (const more of steps) {
          const result = newText(answer(lines, count, count + more).join(""), seen);
          [appended, seen, count] = [appended + result.fresh, result.seen, count + more];
        }
        expect(appended).toBe(lines.slice(0, count).join(""));
      }),
    );
  });
});
