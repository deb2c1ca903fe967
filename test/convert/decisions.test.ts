// Nothing may act, or end a wait, unless all that the export asks for holds.
import { describe, expect, test } from "vitest";
import * as b from "./build.js";

const { abort, act, cli, condition, convert, convertStep, extract, field, onJson, onLine, rest, step, verify } = b;
const done = { extractInfo: [onLine("contain", "done", act("setOk"))] };

describe("a cut that finds nothing", () => {
  const cuts = [
    { extOption: "regex", pattern: "state=(\\w*)" },
    { extOption: "partOfLine", partOfLineStartPosition: "afterSpecificText", searchForTextStart: "state=" },
  ];
  const judged = (name, cut, failOrSucceed) => extract(name, cut, { operator: "ne", value: "busy", failOrSucceed });
  const cases = cuts.flatMap((cut) => ["S", ""].map((name) => [name, cut]));

  test.each(cases)("does not complete a wait: %j, %j", async (name, cut) => {
    const extractInfo = [onLine("any", "", judged(name, cut, "false"))];
    const { run } = await convertStep(cli("start"), verify(cli("poll", { extractInfo })));
    const replies = ["connecting\n", "", "state=busy\nbye\n", "lost\n", "hello\nstate=over\nbye\n"];
    expect(run((_, count) => ({ stdout: replies[count - 1] }))).toMatchObject({ status: "ok", elapsed: 8 });
  });

  test.each(cases)("does not fail the job, but an empty value can: %j, %j", async (name, cut) => {
    const { run } = await convertStep(cli("x", { extractInfo: [onLine("any", "", judged(name, cut, true))] }));
    expect(["hello\n", "state=\n"].map((stdout) => run(() => ({ stdout })).status)).toEqual(["ok", "failed"]);
  });

  test("does not judge what an earlier call kept, and leaves that as it is", async () => {
    const { run } = await convertStep(
      cli("start", { extractInfo: [onLine("any", "", b.keep("S"))] }),
      verify(rest("/", { extractInfo: [onJson("note", "any", judged("S", cuts[0], "false"))] })),
      abort(cli("stop {{S}}")),
    );
    const answer = (_, count) => ({ stdout: "sent", json: { note: count < 3 ? "queued" : "state=over" } });
    expect(run(answer)).toMatchObject({ status: "ok", elapsed: 4, parameters: { S: "over" } });
    expect(run(answer, { aborts: [1] }).calls.at(-1)).toBe("1s stop sent");
  });
});

describe("a call with no endpoint", () => {
  const empty = (path) => rest(path, { restEndpoint: "" });

  test("is dropped with its stale path, wherever it stands", async () => {
    const ops = [b.pre(empty("/old")), step(cli("x"), verify(empty("old")), abort(empty("/old/{{id}}")))];
    const { plugin, warnings } = await convert({ ops });
    expect([plugin.pre, plugin.steps, warnings]).toEqual([undefined, [{ command: "x" }], []]);
  });

  test.each(["HTTPS://api.test/state", "{{base}}/state"])("is reported if its path is %s", async (path) => {
    const ops = [step(empty(path)), step(cli("x"), verify(empty(path))), step(empty(path), verify(cli("y", done)))];
    const { run, warnings } = await convert({ ops });
    expect(run(() => ({ stdout: "done" })).calls).toEqual(["0s x", "0s y"]);
    expect(warnings.filter((warning) => warning.includes("its path may be a whole URL"))).toHaveLength(3);
  });
});

describe("further conditions of a rule on lines", () => {
  const rule = (onSectionOperator, section) => ({
    extractInfo: [
      { responseContentType: "Other", ...onLine("contain", "E", act("fail")), onSectionOperator, onSection: [section] },
    ],
  });

  test.each([
    ["and", ["201 E"]],
    ["or", ["200 E", "201 E", "201 -"]],
  ])("a status joined by %s", async (join, failing) => {
    const { run, warnings } = await convertStep(rest("/", rule(join, { httpCode: "other", httpCodeOther: 201 })));
    const fails = (reply) => run(() => ({ status: parseInt(reply), text: reply.at(-1) })).status === "failed";
    expect([["200 E", "200 -", "201 E", "201 -"].filter(fails), warnings]).toEqual([failing, []]);
  });

  test("another test of a command's line", async () => {
    const { run } = await convertStep(cli("x", rule("and", { onOption: "start", onOptionVal: "!" })));
    expect(["E", "!E"].map((stdout) => run(() => ({ stdout })).status)).toEqual(["ok", "failed"]);
  });

  test.each([
    [rest("/", rule("and", { elementPath: "a", operator: "eq", value: "1" })), "tests an element"],
    [cli("x", rule("and", { httpCode: "fail" })), "the HTTP status of a command"],
    [cli("x", rule("or", { httpCode: "any" })), "tests nothing"],
  ])("one that cannot be said is an obstacle: %j", async (call, cause) => {
    const { run } = await convertStep(call);
    expect(run()).toMatchObject({ calls: ["0s exit 1"], reason: expect.stringContaining(cause) });
  });
});

describe("a sub-step's condition", () => {
  const when = (...test) => ({ ConditionSteps: [b.previous("succeeded"), condition(...test)] });

  test.each([
    [{ wait: "y", stop: "y" }, ["0s GET /start", "0s GET /poll", "1s GET /stop"]],
    [{ wait: "y", stop: "n" }, ["0s GET /start", "0s GET /poll"]],
    [{ wait: "n", stop: "y" }, ["0s GET /start", "0s next"]],
    [{ wait: "n", stop: "n" }, ["0s GET /start", "0s next"]],
  ])("decides whether it runs, and the step runs once: %j", async (values, calls) => {
    const { run } = await convert({
      params: [field("wait"), field("stop")],
      ops: [
        step(
          rest("/start"),
          verify(rest("/poll", { ...done, ...when("wait", "eq", "y") })),
          abort(rest("/stop", when("stop", "eq", "y"))),
        ),
        step(cli("next")),
      ],
    });
    const result = run(undefined, { with: values, aborts: [1] });
    expect(result.calls).toEqual(calls);
    expect(result.steps).toHaveProperty(["Step 2"]);
  });

  test("holds for the first poll of a step that only waits", async () => {
    const { run } = await convertStep(cli(""), verify(cli("poll", { ...done, ...when("OS", "eq", "VMS", "envVar") })));
    const calls = (env) => run(() => ({ stdout: "done" }), { env }).calls;
    expect([calls({ OS: "VMS" }), calls({})]).toEqual([["0s poll"], ["0s exit 0"]]);
  });

  test.each(["ID", "flag"])("is an obstacle if the step itself changes %s", async (name) => {
    const start = cli("start", { extractInfo: [onLine("any", "", b.keep("ID"))] });
    const { run } = await convert({
      params: [field("flag", { when_value_empty: "{{ID}}" })],
      ops: [step(start, abort(cli("stop", when(name, "ne", ""))))],
    });
    expect(run()).toMatchObject({ calls: ["0s exit 1"], reason: expect.stringContaining("its own step sets") });
  });

  test.each([
    ["succeeded", 0],
    ["failed", 1],
  ])("on previous steps is no obstacle: %s", async (result, count) => {
    const { plugin, warnings } = await convertStep(cli("x"), abort(cli("y", { ConditionSteps: [b.previous(result)] })));
    expect(plugin.steps).toEqual([{ command: "x", abort: { command: "y" } }]);
    expect(warnings).toHaveLength(count);
  });
});
