import { describe, expect, test } from "vitest";
import { run } from "../support/plugin.js";
import { onOutput, onReply, printed } from "./replies.js";

async function holds(reply, when, options) {
  const job = await onReply(reply, [{ when, print: "!yes" }, { then: "proceed" }], options);
  expect(job.status, job.reason).toBe("ok");
  return printed(job).length > 0;
}

const BODY = `{ "code": "007", "rate": 1.10, "id": 9007199254740993, "word": "no", "text": "Paid in full",
  "none": null, "flag": false, "empty": "", "jobs": [{ "size": 3 }, { "size": 30 }] }`;

describe("comparisons", () => {
  test.each([
    [{ "$.code": "007" }, { "$.code": "7" }],
    [{ "$.rate": "1.10" }, { "$.rate": "1.1" }],
    [{ "$.word": ["yes", "no"] }, { "$.word": ["No", "false"] }],
    [{ "$.flag": { equals: "false" } }, { "$.flag": { equals: ["true"] } }],
    [{ "$.word": { notEquals: ["yes", "maybe"] } }, { "$.word": { notEquals: ["yes", "no"] } }],
    [{ "$.id": { gt: "9007199254740992" } }, { "$.id": { gt: "9007199254740993" } }],
    [{ "$.code": { gte: "7" } }, { "$.code": { gte: "7.001" } }],
    [{ "$.rate": { lt: "1.2" } }, { "$.rate": { lt: "1.1" } }],
    [{ "$.rate": { lte: "1.1" } }, { "$.text": { lte: "1e9" } }],
    [{ "$.code": { between: ["7", "7"] } }, { "$.code": { between: ["8", "10"] } }],
    [{ "$.text": { contains: "in f" } }, { "$.text": { contains: "paid" } }],
    [{ "$.text": { notContains: "part" } }, { "$.text": { notContains: "full" } }],
    [{ "$.text": { startsWith: "Paid" } }, { "$.text": { startsWith: "full" } }],
    [{ "$.text": { endsWith: "full" } }, { "$.text": { endsWith: "Paid" } }],
    [{ "$.text": { matches: "i[dn] f" } }, { "$.text": { matches: "^in" } }],
    [{ "$.empty": { exists: true }, "$.flag": { exists: true } }, { "$.none": { exists: true } }],
    [{ "$.none": { exists: false }, "$.gone": { exists: false } }, { "$.empty": { exists: false } }],
    [{ not: { "$.gone": "x" } }, { any: [{ "$.gone": { notEquals: "x" } }, { "$.none": { notContains: "x" } }] }],
    [{ "$.jobs[*].size": { gt: "20", lt: "40" } }, { "$.jobs[*].size": { gt: "5", lt: "20" } }],
    [{ any: [{ "$.word": "yes" }, { "$.code": "007" }] }, { all: [{ "$.word": "yes" }, { "$.code": "007" }] }],
    [{ body: { contains: '"rate"' } }, { body: { startsWith: "<" } }],
  ])("%j holds, and %j does not", async (yes, no) => {
    expect([await holds({ body: BODY }, yes), await holds({ body: BODY }, no)]).toEqual([true, false]);
  });

  test("YAML's own scalars stay as they were typed", async () => {
    const job = await run(`
steps:
  - command: printf '{"a":"007","b":1.10,"c":"no"}'
    rules: [{ when: { $.a: 007, $.b: 1.10, $.c: no }, print: "!same" }]`);
    expect(printed(job)).toEqual(["!same"]);
  });

  test("a value in a comparison, a pattern or a path is a literal unless it is raw", async () => {
    const given = (x) => ({ top: "attributes: { x: }", with: { x } });
    const cases = [
      [{ "$.text": "{{x}}" }, "Paid in full", true],
      [{ "$.text": { matches: "^{{x}}" } }, "P.id", false],
      [{ "$.text": { matches: "^{{x|raw}}" } }, "P.id", true],
      [{ "$.{{x}}": { exists: true } }, "jobs[0]", false],
      [{ "$.{{x|raw}}": { exists: true } }, "jobs[0]", true],
      [{ "$.jobs[?({{x|raw}})]": { exists: true } }, "@.size > 5", true],
      [{ "$.rate": { between: ["1", "{{x}}"] } }, "2", true],
      [{ status: "{{x}}" }, "200", true],
      [{ "header.{{x}}": { exists: true } }, "Date", true],
    ];
    for (const [when, x, expected] of cases) expect(await holds({ body: BODY }, when, given(x)), x).toBe(expected);
  });

  test("a limit that is no number fails the step", async () => {
    const rule = { when: { "$.rate": { gt: "{{x}}" } }, then: "fail" };
    const job = await onReply({ body: BODY }, rule, { top: "attributes: { x: }", with: { x: "ten" } });
    expect(job.reason).toContain('rule 1: {{x}} is "ten", which is not a number');
  });
});

describe("statuses and headers", () => {
  test.each([
    [204, "success", true],
    [204, "failure", false],
    [404, "Failure", true],
    [304, "success", false],
    [404, ["404", "410"], true],
    [500, { notEquals: "success" }, true],
    [503, { between: ["500", "599"] }, true],
  ])("status %i against %j: %s", async (status, comparison, expected) => {
    expect(await holds({ status }, { status: comparison })).toBe(expected);
  });

  test("a header is found in any letter case, and each time that it came is a hit", async () => {
    const reply = { headers: { "X-Left": "12", "Set-Cookie": ["a=1", "b=2; Path=/"] } };
    expect(await holds(reply, { "header.x-LEFT": { between: ["10", "20"] }, "header.Set-Cookie": "a=1" })).toBe(true);
    expect(await holds(reply, { "header.constructor": { exists: true } })).toBe(false);
    const keep = { b: { from: "header.set-cookie", regex: "^b=([^;]*)" } };
    expect((await onReply(reply, { keep })).parameters).toEqual({ b: "2" });
  });
});

describe("lines", () => {
  test("a rule runs for each line that matches, without its line end", async () => {
    const rule = { when: { line: { endsWith: "ok" } }, keep: { row: "line" }, print: "!{{row}}" };
    const job = await onOutput("a ok\r\nb bad\nc ok", rule);
    expect(printed(job)).toEqual(["!a ok", "!c ok"]);
    expect(job.parameters.row).toBe("c ok");
  });

  test("the other conditions of a line rule count when there is no output", async () => {
    const either = { any: [{ line: { contains: "ERROR" } }, { exit: "0" }] };
    expect((await onOutput("", { when: either, then: "fail" })).status).toBe("failed");
    expect((await onOutput("", { when: { line: { exists: false } }, then: "fail" })).status).toBe("failed");
    expect((await onOutput("", { when: { line: { notContains: "OK" } }, then: "fail" })).status).toBe("ok");
  });

  test("a line rule reads the whole output once, not once a line", async () => {
    const keep = { last: "line", total: { from: "body", regex: "total (\\d+)" } };
    const rule = { when: { line: { startsWith: "row" }, body: { matches: "total \\d" } }, keep };
    const job = await onOutput(`${"row 1\n".repeat(50_000)}row 2\ntotal 9\n`, rule);
    expect(job.parameters).toEqual({ last: "row 2", total: "9" });
  });
});

describe("a step's condition", () => {
  test.each([
    ['{ "{{mode}}": full }', "ok"],
    ['{ "{{mode}}": { notEquals: full } }', "skipped"],
    ['{ "{{env.REGION}}": { startsWith: eu } }', "ok"],
    ['{ "{{env.UNSET}}": "" }', "ok"],
    ['{ "{{var.batch}}": { gt: 9 } }', "ok"],
    ['{ "{{later}}": { exists: false } }', "ok"],
    ["{ previous: succeeded }", "ok"],
    ["{ previous: failed }", "skipped"],
    ["{ previous: any, lastRun: any }", "ok"],
    ["{ lastRun: failed }", "ok"],
    ["{ lastRun: succeeded }", "skipped"],
  ])("%s leaves it %s", async (condition, status) => {
    const job = await run(
      `
attributes: { mode: }
steps:
  - { name: First, command: "true" }
  - { name: Second, if: ${condition}, command: echo, rules: [{ keep: { later: body } }] }`,
      { with: { mode: "full" }, env: { REGION: "eu-west" }, variables: { batch: "10" }, lastRun: "failed" },
    );
    expect(job.steps).toEqual({ First: "ok", Second: status });
  });
});
