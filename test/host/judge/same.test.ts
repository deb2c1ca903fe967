import { afterAll, expect, test } from "vitest";
import { Refusal } from "../../../runtime/definitions/index.js";
import { Judge, roomFor } from "../../../runtime/host/judge/judge.js";
import { INITIAL_STATE, advance } from "../../../runtime/pipeline/index.js";
import { secretsOf, stepsFor } from "../../../runtime/runner/index.js";
import { newJob } from "../../support/simulate.js";
import { bodyOf, response } from "./support.js";

const judge = new Judge();
afterAll(() => judge.close());

const exit = (text, code = 0) => ({ kind: "exit", exit: code, body: bodyOf(text) });
const REST = 'rest: { url: "http://api.test" }';

/** Hands each of `answers` to the pipeline here and in the other process, and gives where they led. */
async function bothWays(body, answers, { purpose = "job", ...settings } = {}) {
  const prepared = newJob(body, settings);
  const { plugin, values } = prepared;
  const [here, there] = [0, 1].map(() => ({
    ...prepared,
    steps: stepsFor(plugin, purpose),
    secrets: secretsOf(plugin, values),
  }));
  const plain = ({ next, ...rest }) => ({ ...rest, next: { ...next, showsLine: next.showsLine?.("kept line") } });
  let [at, notes] = [1000, []];
  let { state, next } = advance(here, INITIAL_STATE, { kind: "resume", at });
  for (const { event: changes, ...outcome } of answers) {
    if (next.kind === "wait") ({ state } = advance(here, state, { kind: "due", at: (at = next.until) }));
    const event = { kind: "outcome", outcome, at: (at += 10), ...changes };
    const expected = advance(here, state, event, roomFor(here.limits));
    expect(plain(await judge.deliberate(there, state, event, 0).done)).toStrictEqual(plain(expected));
    expect(there.secrets.list()).toEqual(here.secrets.list());
    ({ state, next } = expected);
    notes = [...notes, ...expected.notes];
  }
  const texts = (kind) => notes.filter((note) => note.kind === kind).map(({ text, path }) => text ?? path);
  return {
    ...state,
    next,
    printed: texts("print"),
    log: texts("log"),
    saved: texts("save"),
    withheld: texts("withhold"),
  };
}

test("a submission, its polls and its log", async () => {
  const { next, parameters, log } = await bothWays(
    `
connection: { key: { type: password, default: open-sesame } }
steps:
  - rest: { url: "http://api.test", method: POST, retry: { max: 1 } }
    rules: [{ keep: { id: $.id, pass: { from: $.pass, secret: true }, odd: header.constructor, tag: header.etag } }]
    verify:
      every: 5s
      rest: { url: "http://api.test/{{id}}" }
      rules: [{ when: { "$.jobs[?(@.id == 7)].state": failed }, then: fail, message: "{{key}} and {{pass}}" }, { when: { $.done: true }, then: complete }]
    output: { ${REST} }`,
    [
      response("busy", 503, { "retry-after": ["2"] }),
      response('{"id": 12345678901234567890, "pass": "hush-hush"}', 201, { etag: ["v1"] }),
      response("{broken"),
      response("one\n"),
      response('{"jobs": [{"id": 7, "state": "failed"}]}'),
      response("one\ntwo\n"),
    ],
  );
  expect(parameters).toEqual({ id: "12345678901234567890", pass: "hush-hush", tag: "v1" });
  expect(next).toMatchObject({ status: "failed", reason: expect.stringContaining("****** and ******") });
  expect(log).toEqual(["one\n", "two\n"]);
});

test("lines that are read again inside a line rule, and thousands of prints", async () => {
  const lines = Array.from({ length: 60_000 }, (_, index) => `row ${index} é😀`);
  const { printed, parameters, next } = await bothWays(
    `
steps:
  - command: list
    rules:
      - { when: { line: { matches: "0 é" } }, keep: { n: { from: line, regex: '\\d+' }, whole: { from: body, chars: 5 } }, print: "saw {{n}}" }
      - { keep: { first: line } }
  - { command: "next {{n}} {{run.checkpoint}}", append: { response: { contains: kept } } }`,
    [exit(lines.join("\r\n"))],
    { checkpoint: "halfway" },
  );
  expect(printed.length).toBeLessThan(1100);
  expect(printed.map((text) => text.trimEnd()).join("\n")).toBe(
    Array.from({ length: 6000 }, (_, index) => `saw ${index * 10}`).join("\n"),
  );
  expect(parameters).toEqual({ n: "59990", whole: "row 0", first: "row 0 é😀" });
  expect(next.call.display).toContain("halfway");
});

test("what follows a reply is refused, skipped and printed once", async () => {
  const { steps, printed } = await bothWays(
    `
steps:
  - { ${REST}, rules: [{ keep: { id: "//item[@on]/@id", none: /r/none }, print: "{{env.WHO}} {{var.DAY}} {{run.checkpoint}}" }] }
  - { command: never, if: { lastRun: succeeded } }
  - { command: "echo {{none}}" }
post: { command: tidy }`,
    [response('<r><item id="1"/><item id="2" on=""/></r>'), exit("", 3)],
    {
      env: { WHO: "me" },
      variables: { DAY: '@now("yyyyMMdd HH")' },
      zone: "Asia/Tokyo",
      lastRun: "failed",
      checkpoint: "c",
    },
  );
  expect(printed).toEqual(["me 19700101 09 c"]);
  expect(steps.map(({ status }) => status)).toEqual(["ok", "skipped", "failed", "failed"]);
});

test("a reply that is saved, or cannot be", async () => {
  const body = `steps: [{ ${REST}, rules: [{ when: { body: { contains: x } }, save: { file: out.txt, stamp: true } }] }]`;
  expect((await bothWays(body, [response("x")], { cwd: "/runs/1" })).saved).toEqual([
    "/runs/1/out-19700101-000001.txt",
  ]);
  const unsaved = { ...response("x"), event: { unsaved: "the disk is full" } };
  expect((await bothWays(body, [unsaved])).next.reason).toContain("the disk is full");
});

test("an abort with what the command had printed", async () => {
  const cut = {
    kind: "error",
    message: "stopped",
    delivery: "unknown",
    body: bodyOf("id=9\n"),
    event: { kind: "abort" },
  };
  const { next } = await bothWays(
    'steps: [{ command: go, rules: [{ keep: { id: { from: line, after: "id=" } } }], abort: { command: "stop {{id}}" } }]',
    [cut],
  );
  expect(next.call.display).toBe("stop 9");
});

test.each([
  ["is past the limit", () => bodyOf("[1, 2, 3]", 4), "larger than the response limit"],
  [
    "cannot be decoded",
    () =>
      bodyOf("[1]", 100, () => {
        throw new Refusal("its charset is not known", { fix: "Name another." });
      }),
    "its charset is not known. Name another.",
  ],
  [
    "holds too long a secret",
    () => bodyOf(`["${"s".repeat(70_000)}"]`),
    "the secrets from one reply would pass the limit of 64 kB",
  ],
])("a reply that %s", async (_, body, reason) => {
  const rules = 'rules: [{ keep: { pass: { from: "$[0]", secret: true } } }]';
  const { next, withheld } = await bothWays(`steps: [{ ${REST}, ${rules} }]`, [response(body())]);
  expect(next.reason.toLowerCase()).toContain(reason.toLowerCase());
  expect(withheld).not.toEqual([]);
});

test("a load operation and a connection test", async () => {
  const body = `
attributes: { report: { type: lookup, load: { ${REST}, values: "$[*]" } } }
connectionTest: { ${REST}, rules: [{ keep: { version: $.v } }] }
steps: [{ command: go }]`;
  const loaded = await bothWays(body, [response('["a", "b"]')], { purpose: { load: "report" } });
  expect(Object.values(loaded.parameters)).toEqual(['["a","b"]']);
  expect((await bothWays(body, [response('{"v": 2}')], { purpose: "connectionTest" })).parameters).toEqual({
    version: "2",
  });
});
