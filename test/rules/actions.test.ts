import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { run } from "../support/plugin.js";
import { service } from "../support/service.js";
import { onOutput, onReply, printed } from "./replies.js";

describe("exit codes and statuses", () => {
  test.each([
    [4, { when: { exit: "4" }, then: "proceed" }, "ok"],
    [5, { when: { exit: "4" }, then: "proceed" }, "failed"],
    [3, { when: { exit: { between: ["1", "4"] } }, then: "proceed" }, "ok"],
    [3, { when: { exit: { lt: "3" } }, then: "proceed" }, "failed"],
    [0, { when: { exit: { notEquals: ["1", "2"] } }, then: "fail" }, "failed"],
    [4, [{ then: "proceed" }, { when: { exit: { gte: "4" } }, then: "fail" }], "failed"],
    [0, [{ then: "complete" }, { then: "fail" }], "failed"],
  ])("exit code %i under %j ends %s", async (exit, rules, status) => {
    expect((await onOutput("", rules, { exit })).status).toBe(status);
  });

  test("proceed forgives a status, and an error page need not be JSON", async () => {
    const rules = [{ keep: { id: "$.id" } }, { when: { status: "409" }, then: "proceed" }];
    expect((await onReply({ status: 409, body: "<h1>Exists" }, rules)).status).toBe("ok");
    expect((await onReply({ status: 502, body: "<h1>Down" }, rules)).reason).toContain("HTTP status 502");
  });

  test("a good status with a broken body fails, and an empty body does not", async () => {
    const rule = { keep: { id: "$.id" } };
    expect((await onReply({ body: '{"id": ' }, rule)).reason).toMatch(/rule 1: .*JSON/);
    expect((await onReply({ status: 204 }, rule)).status).toBe("ok");
  });
});

describe("fail", () => {
  test("names the step, the rule and the value, and all rules still run", async () => {
    const job = await onReply({ json: { left: 3 } }, [
      { keep: { left: "$.left" } },
      { when: { "{{left}}": { gt: "0" } }, then: "fail", message: "{{left}} slips are unpaid" },
      { print: "!after" },
    ]);
    expect(job.reason).toMatch(/Ask.*3 slips are unpaid \(rule 2: \{\{left\}\} is "3"\)/);
    expect(printed(job)).toEqual(["!after"]);
  });

  test("keeps its message when a part of that cannot be filled", async () => {
    const job = await onReply(
      { json: { a: "x" } },
      { keep: { a: "$.a", b: "$.b" }, then: "fail", message: "{{a}} {{a|json}} {{b}}" },
    );
    expect(job.reason).toContain("x {{a|json}} {{b}}");
  });
});

describe("in a wait", () => {
  async function wait(replies, rules) {
    const api = await service((_, count) => replies[count - 1]);
    const verify = JSON.stringify({ every: "1ms", retries: 0, rest: { url: api.url }, rules });
    return { ...(await run(`steps: [{ command: "true", verify: ${verify} }]`)), polls: api.requests.length };
  }
  const RULES = [
    { when: { status: "404" }, then: "proceed" },
    { keep: { state: "$.state" } },
    { when: { "{{state}}": "done" }, then: "complete" },
    { when: { "{{state}}": "lost" }, then: "fail" },
  ];

  test.each([
    ["done", "ok"],
    ["lost", "failed"],
  ])("proceed polls on until the state %s ends it as %s", async (state, status) => {
    const job = await wait([{ status: 404 }, { json: { state: "busy" } }, { json: { state } }], RULES);
    expect([job.status, job.polls]).toEqual([status, 3]);
  });

  test("fail stands even if its rule cannot keep the details", async () => {
    const job = await wait(
      [{ body: "finished with ERROR" }],
      [
        { when: { body: { contains: "ERROR" } }, keep: { detail: "$.detail" }, then: "fail" },
        { when: { body: { contains: "finished" } }, then: "complete" },
      ],
    );
    expect(job.status).toBe("failed");
  });
});

describe("save", () => {
  const body = Buffer.from([0, 255, 13, 10, 200]);
  const named = (name) => ({ top: "attributes: { name: }", with: { name } });

  test("writes the bytes, in a sub-folder, and keeps the path", async () => {
    const job = await onReply({ body }, { save: { file: "out/{{name}}.bin", keep: "path" } }, named("May pay"));
    expect(job.parameters.path).toBe(join(job.cwd, "out", "May pay.bin"));
    expect(readFileSync(job.parameters.path)).toEqual(body);
  });

  test("puts a stamp before the extension", async () => {
    const job = await onReply({ body }, { save: { file: "slips.csv", stamp: true } });
    expect(readdirSync(job.cwd)).toEqual([expect.stringMatching(/^slips-\d{8}-\d{6}\.csv$/)]);
  });

  test("writes a command's output, and only if its rule matches", async () => {
    const job = await onOutput("a\n", [{ save: "yes.txt" }, { when: { exit: "1" }, save: "no.txt" }]);
    expect(readdirSync(job.cwd).sort()).toEqual(["output.txt", "yes.txt"]);
    expect(readFileSync(join(job.cwd, "yes.txt"), "utf8")).toBe("a\n");
  });

  test.each([
    ["../x", "holds a slash"],
    ["a\\b", "holds a slash"],
    ["..", "leads out of the run's folder"],
    ["C:x", "leads out of the run's folder"],
    ["", "is not a file's name"],
    ["a\nb", "cannot hold a line break"],
  ])("refuses the name %j", async (name, cause) => {
    const job = await onReply({ body }, { save: "{{name}}" }, named(name));
    expect([job.status, job.reason, readdirSync(job.cwd)]).toEqual(["failed", expect.stringContaining(cause), []]);
  });
});
