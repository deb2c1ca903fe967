import { describe, expect, test } from "vitest";
import {
  abort,
  act,
  cli,
  condition,
  convert,
  convertStep,
  field,
  onLine,
  post,
  pre,
  previous,
  rest,
  step,
  verify,
} from "./build.js";

const done = { extractInfo: [onLine("contain", "done", act("setOk"))] };

test("a plug-in reads as if written by hand", async () => {
  const auth = {
    authStatus: "enabled",
    authenticationTypeName: "basic",
    restUserName: "user",
    restPassword: "pin",
    isPreemptive: true,
  };
  const api = { restEndpoint: "https://{{host}}/v1/", restAuthentication: auth, headers: "Accept=text/plain" };
  const ended = (value, action) => ({ responseContentType: "Other", ...onLine("contain", value, act(action)) });
  const { yaml, warnings } = await convert({
    app: { displayName: "Ledger", desc: "Closes a period.", uuid: "1", icon: "Tools", restURLs: [{ restName: "old" }] },
    params: [
      field("host", { group: "con" }),
      field("user", { group: "con" }),
      field("pin", { group: "con", type: "password" }),
    ],
    ops: [
      pre(cli("")),
      step(
        rest("close", {
          ...api,
          name: "Close",
          httpMethod: "POST",
          body: { all: true },
          overrideContentType: true,
          contentType: "application/json",
          txt: "stale",
        }),
        verify(rest("state", { ...api, interval: 30, extractInfo: [ended("closed", "setOk")] })),
      ),
      step(
        cli("cd books\r\nmake\r\n", { name: "Print", rcRules: [{ rcOperator: "eq", rcValue: "0,4", jobStatus: "0" }] }),
      ),
      post(cli(" ")),
    ],
  });
  expect(warnings).toEqual([]);
  expect(yaml).toBe(`format: 1
name: LEDGER
title: Ledger
description: Closes a period.

# Values go into commands and requests unescaped, so whoever sets one can run code.
# Remove this line once the plug-in's tests pass without it.
substitution: text

connection:
  host: {}
  user: {}
  pin: { type: password }

presets:
  api:
    url: https://{{host}}/v1
    auth: { type: basic, user: "{{user}}", password: "{{pin}}" }
    headers: { Accept: text/plain }

steps:
  - name: Close
    rest: { preset: api, method: POST, path: /close, json: { all: true } }
    verify:
      every: 30s
      retries: 0
      rest: { preset: api, path: /state }
      rules:
        - when: { line: { contains: closed } }
          then: complete

  - name: Print
    if: { previous: any }
    command: |-
      cd books
      make
    rules:
      - when: { exit: [0, 4] }
        then: fail
`);
});

describe("conditions", () => {
  test("a step that does not ask about earlier ones also runs after a failure", async () => {
    const asking = (name) => step(cli(name, { name, ConditionSteps: [previous(name)] }));
    const { run } = await convert({
      ops: [
        pre(cli("first")),
        step(cli("silent", { name: "silent" })),
        ...["succeeded", "failed", "any"].map(asking),
        post(cli("last")),
      ],
    });
    const { status, steps } = run((line) => ({ exit: line === "first" ? 1 : 0 }));
    expect(status).toBe("failed");
    expect(steps).toEqual({ pre: "failed", silent: "ok", succeeded: "skipped", failed: "ok", any: "ok", post: "ok" });
  });

  test.each([
    [[condition("a", "eq", "x")], "ok"],
    [[condition("a", "contains", "y")], "skipped"],
    [[condition("a", "ne", "y"), condition("a", "ne", "x")], "skipped"],
    [[condition("unset", "eq", "")], "ok"],
    [[condition("OS", "ne", "Windows_NT", "envVar")], "ok"],
    [[condition("%%SITE", "eq", "north", "ctmVar")], "ok"],
    [[{ stepConditionOption: "previousJob", stepConditionValue: "failed" }], "skipped"],
  ])("%j", async (ConditionSteps, status) => {
    const { run } = await convert({ params: [field("a")], ops: [step(cli("x", { name: "S", ConditionSteps }))] });
    expect(run(undefined, { with: { a: "x" }, variables: { SITE: "north" } }).steps.S).toBe(status);
  });
});

test("every step gets a name of its own", async () => {
  const names = ["Load", "Load", "", "[Unnamed step]", "post", "Step 3"];
  const { run, warnings } = await convert({ ops: names.map((name) => step(cli("x", { name }))) });
  expect(Object.keys(run().steps)).toEqual(["Load", "Load 2", "Step 3", "Step 4", "post 2", "Step 3 2"]);
  expect(warnings[0]).toBe('step "Load 2": it is renamed, because "Load" is taken');
});

describe("sub-steps", () => {
  test("verify polls at its interval up to its time limit, and abort cancels", async () => {
    const limits = { interval: "25", enableCompletionCreteria: true, retryCountMinutes: 1 };
    const { run } = await convertStep(cli("start"), abort(rest("/stop")), verify(cli("poll", { ...done, ...limits })));
    expect(run()).toMatchObject({ status: "failed", calls: ["0s start", "0s poll", "25s poll", "50s poll"] });
    expect(run(undefined, { aborts: [5] })).toMatchObject({
      status: "aborted",
      calls: ["0s start", "0s poll", "5s GET /stop"],
    });
  });

  test.each([
    [{ retryCount: "5" }, "failed"],
    [{ retryCount: "1", enableStopFailure: true }, "ok"],
  ])("a failed poll with %j", async (settings, status) => {
    const { run } = await convertStep(cli("start"), verify(cli("poll", { ...done, ...settings })));
    expect(run((line, count) => (line === "poll" && count === 1 ? { exit: 1 } : { stdout: "done" })).status).toBe(
      status,
    );
  });

  test("a success rule on the step's own call does not skip the polls", async () => {
    const { run } = await convertStep(cli("start", done), verify(cli("poll", done)));
    expect(run(() => ({ stdout: "done" })).calls).toEqual(["0s start", "0s poll"]);
  });

  test("a wait that no rule completes is reported", async () => {
    const { warnings } = await convertStep(cli("start"), verify(cli("poll", { interval: "soon" })));
    expect(warnings).toEqual([
      'step "Step 1": no rule completes its wait, so only a failure or an abort ends it',
      'step "Step 1": "interval" is not a usable number, so the default holds',
    ]);
  });

  test("a step that only waits makes no other call", async () => {
    const { run } = await convertStep(cli(""), verify(cli("poll", done)));
    expect(run((_, count) => ({ stdout: count === 3 ? "done" : "" })).calls).toEqual(["0s poll", "0s poll", "2s poll"]);
  });

  test("one of an unknown type is recognised by its name", async () => {
    const { step, warnings } = await convertStep(
      cli("start"),
      cli("log", { cmdType: "Tail", name: "Retrieve output" }),
    );
    expect(step.output).toEqual({ command: "log" });
    expect(warnings).toEqual([expect.stringContaining('by its name is taken to mean "output"')]);
  });

  test("a pre step that has one becomes an ordinary step", async () => {
    const { run, warnings } = await convert({ ops: [step(cli("work")), pre(cli("start"), verify(cli("poll", done)))] });
    expect(run(() => ({ stdout: "done" })).calls).toEqual(["0s start", "0s poll", "0s work"]);
    expect(warnings).toEqual([expect.stringContaining("it becomes an ordinary step")]);
  });
});

test.each([
  [{ appendRequestToOutput: true, appendToOutputFilterOperator: "start", appendToOutputFilterValue: "x" }, undefined],
  [{ appendRequestToOutput: false, appendResponseToOutput: false }, "false"],
  [{ appendRequestToOutput: false, appendRequestToExecLog: true }, { request: "false" }],
  [
    {
      appendResponseToOutputUseFilter: true,
      appendToOutputFilterOperator: "notcontain",
      appendToOutputFilterValue: "x",
    },
    { response: { notContains: "x" } },
  ],
])("the job output with %j", async (settings, append) => {
  const { step, warnings } = await convertStep(cli("x", settings));
  expect(step.append).toEqual(append);
  expect(warnings).toEqual([]);
});

test("a script that names bash gets it, and one that seems to need it is reported", async () => {
  expect((await convertStep(cli("#!/usr/bin/env bash\nx"))).step.command.shell).toBe("bash");
  expect((await convertStep(cli("[[ -f a ]]"))).warnings).toEqual([expect.stringContaining("seems to need bash")]);
});

test("a connection test is translated only if it is switched on", async () => {
  const type = { opsCP: [pre(rest("/ping")), step(cli(""))] };
  const { plugin } = await convert({ type, app: { isCpTestEnabled: true } });
  expect(plugin.connectionTest).toEqual({ steps: [{ rest: { url: "http://api.test", path: "/ping" } }] });
  expect((await convert({ type })).plugin.connectionTest).toBeUndefined();
});

describe("what cannot be translated", () => {
  test.each([
    [
      [{ type: "WS", cmdType: "Exec", wsdlOptions: { endPoint: "http://api.test" } }],
      "web service calls are not translated",
    ],
    [[cli("x"), cli("y", { cmdType: "Rewind" })], 'cmdType "Rewind" is not known'],
    [[cli("x", { ConditionSteps: [condition("a", "rhymes", "b")] })], 'stepConditionOperator "rhymes" is not known'],
    [[cli("x"), verify(cli("y", { extractInfo: [onLine("any", "", act("page"))] }))], 'doOption "page" is not known'],
    [[cli("x", { extractInfo: "all" })], '"extractInfo" is not a list'],
    [[rest("/", { bodyType: "FormData" })], 'bodyType "FormData" is not known'],
    [[rest("/", { restEndpoint: "api.test" })], "does not start with http://"],
    [[7], '"cmds" holds something other than an object'],
  ])("fails the job before its step does anything: %j", async (cmds, cause) => {
    const { run, warnings, yaml } = await convertStep(...cmds);
    expect(run()).toMatchObject({ status: "failed", calls: ["0s exit 1"], reason: expect.stringContaining(cause) });
    expect(warnings).toContainEqual(expect.stringContaining(cause));
    expect(warnings.at(-1)).toBe('step "Step 1": it cannot be translated, so a job that reaches it fails');
    expect(yaml).toContain("# To be finished by hand: ");
  });

  test("does no harm to a job that skips it, and leaves the rest in a comment", async () => {
    const ConditionSteps = [condition("OS", "eq", "VMS", "envVar")];
    const { run, yaml } = await convertStep(cli("submit", { ConditionSteps, extractInfo: [5] }));
    expect(run().status).toBe("ok");
    expect(yaml).toContain("#   command: submit\n");
  });

  test("is explained above its own step, also in pre and post", async () => {
    const { yaml } = await convert({
      ops: [pre({ type: "WS", txt: "x" }), step(cli("x")), post({ type: "FTP", txt: "x" })],
    });
    expect(yaml).toContain("# To be finished by hand: web service calls are not translated.\npre:");
    expect(yaml).toContain('# To be finished by hand: type "FTP" is not known.\npost:');
  });

  test("a plug-in without steps fails, but one with only a pre step runs that", async () => {
    expect((await convert({ ops: [step(cli(""))] })).run().reason).toContain("The imported plug-in has no steps");
    expect((await convert({ ops: [pre(cli("x"))] })).run()).toMatchObject({ status: "ok", calls: ["0s x"] });
  });

  test("a step that is switched off is left out", async () => {
    const { run, warnings } = await convert({
      ops: [{ ...step(cli("x", { name: "X" })), isEnabled: false }, step(cli("y"))],
    });
    expect(run().calls).toEqual(["0s y"]);
    expect(warnings).toEqual(['step "X": it is switched off, so it is left out']);
  });
});

test("a warning has its subject and its path", async () => {
  const { problems } = await convert({
    app: { theme: "dark", unset: { a: "", b: [] } },
    params: [field("a"), field("b")],
    ops: [step(cli("x {{a}} {{b}} {{a}}", { name: "Pay", rerunChecked: true, useHttpMethodParam: false }))],
  });
  const call = "$.app.executionTypes[0].ops[0].cmds[0]";
  expect(problems).toEqual(
    [
      `step "Pay": {{a}} and {{b}} go into a command unescaped (at ${call}.txt)`,
      `step "Pay": "rerunChecked" is not translated (at ${call}.rerunChecked)`,
      '"theme" is not translated (at $.app.theme)',
    ].map((message) => ({ severity: "warning", file: "ledger.ctmai", message })),
  );
});
