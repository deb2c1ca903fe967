import { describe, expect, test } from "vitest";
import { onOutput, onReply, printed } from "./replies.js";

describe("cuts", () => {
  const LINE = "Run 42 of  pay-😀 ended: OK (3 slips)";

  test.each([
    [{}, LINE],
    [{ regex: "Run (\\d+)" }, "42"],
    [{ regex: "\\d+ slips" }, "3 slips"],
    [{ regex: "Job (\\d+)" }, undefined],
    [{ after: "ended:" }, " OK (3 slips)"],
    [{ after: "ended:", before: "(", trim: true }, "OK"],
    [{ after: " ", before: " " }, "42"],
    [{ startAt: "(", through: ")" }, "(3 slips)"],
    [{ startAt: " ", before: " " }, " 42"],
    [{ before: " of" }, "Run 42"],
    [{ after: "began" }, undefined],
    [{ after: "ended", before: "Run" }, undefined],
    [{ skipChars: 4, chars: 2 }, "42"],
    [{ skipChars: 15, chars: 1 }, "😀"],
    [{ skipChars: 99 }, undefined],
    [{ after: "(", chars: 99 }, "3 slips)"],
    [{ skipWords: 2, words: 2 }, "of  pay-😀"],
    [{ skipWords: 9 }, undefined],
    [{ after: ":", words: 1 }, "OK"],
    [{ lastChars: 21, chars: 1 }, "😀"],
    [{ lastChars: 99, words: 1 }, "Run"],
    [{ lastWords: 3, before: " " }, "OK"],
    [{ lastWords: 99, chars: 3 }, "Run"],
    [{ column: 4 }, "pay-😀"],
    [{ column: 2, separator: ":", trim: true }, "OK (3 slips)"],
    [{ column: 3, separator: ":" }, undefined],
  ])("%j gives %j", async (cut, expected) => {
    const job = await onOutput(`${LINE}\n`, { keep: { x: { from: "line", ...cut } } });
    expect([job.status, job.parameters.x]).toEqual(["ok", expected]);
  });

  test("a column in quotes can hold the separator, and a column can be empty", async () => {
    const keep = Object.fromEntries(
      [1, 2, 3, 4].map((column) => [`c${column}`, { from: "body", column, separator: "," }]),
    );
    const job = await onOutput('7,"Ng, ""Al""",,end\r\n', { keep });
    expect(job.parameters).toEqual({ c1: "7", c2: 'Ng, "Al"', c3: "", c4: "end" });
  });

  test("the first line that a cut fits gives the value, and its texts can be templates", async () => {
    const keep = { x: { from: "line", after: "{{key}}=" } };
    const job = await onOutput("a=1\nb=2\nb=3\n", { keep }, { top: "attributes: { key: { default: b } }" });
    expect(job.parameters).toEqual({ x: "2" });
  });
});

describe("keep", () => {
  test("keeps digits and JSON, leaves a parameter on a miss, and shows later rules what it kept", async () => {
    const job = await onReply({ body: '{ "id": 1234567890123456789, "o": { "a": [1.0, "x"] }, "none": null }' }, [
      { keep: { id: "$.id", o: "$.o", code: "status" } },
      { keep: { id: "$.none", o: "$.gone", both: "{{code}}-{{id}}" } },
    ]);
    const id = "1234567890123456789";
    expect(job.parameters).toEqual({ id, o: '{"a":[1.0,"x"]}', code: "200", both: `200-${id}` });
  });

  test("all makes a JSON list, for a rule or for one parameter", async () => {
    const job = await onReply({ body: '[{ "v": 1.50 }, { "v": "a b" }, { "v": null }, { "v": { "k": 1 } }]' }, [
      { keep: { every: "$[*].v", first: { from: "$[*].v", all: false }, none: "$[*].w" }, all: true },
      { keep: { cut: { from: "$[*].v", regex: "\\d+", all: true } } },
    ]);
    expect(job.parameters).toEqual({ every: '[1.50,"a b",{"k":1}]', first: "1.50", cut: '["1","1"]' });
  });

  test("the other actions of a rule see its whole list", async () => {
    const keep = { bad: { from: "line", column: 1 }, code: "exit" };
    const rule = { when: { line: { endsWith: "bad" } }, keep, all: true, print: "!{{bad}} {{code}}" };
    const job = await onOutput("a bad\nb ok\nc bad\n", { ...rule, then: "fail", message: "Rejected: {{bad}}" });
    expect(printed(job)).toEqual(['!["a","c"] ["0"]']);
    expect(job.reason).toContain('Rejected: ["a","c"]');
  });

  test("a list is held to the response limit", async () => {
    const job = await onOutput(
      "row\n".repeat(1000),
      { keep: { x: "line" }, all: true },
      { limits: { response: 1024 } },
    );
    expect(job.reason).toMatch(/rule 1: it collects more than the response limit of 1 ?KB/i);
  });

  test("what a reply holds is never expanded", async () => {
    const text = "{{env.PATH}} ${PATH} %%DATE @@DTx";
    const job = await onReply({ json: { text } }, [
      { keep: { a: "$.text" } },
      { keep: { b: "{{a}}" }, print: "!{{b}}" },
    ]);
    expect(printed(job)).toEqual([`!${text}`]);
  });
});

describe("related elements", () => {
  const json = {
    ready: true,
    id: "root",
    jobs: [
      { id: 1, state: "done", owner: { name: "Ada" } },
      { id: 2, state: "failed", owner: { name: "Bo" } },
      { id: 3, state: "failed", owner: { name: "Cy" } },
      { state: "lost" },
    ],
  };
  const failed = { "$.jobs[*].state": "failed" };

  test.each([
    [{ when: failed, keep: { x: "@.owner.name" } }, "Bo"],
    [{ when: failed, keep: { x: "@.id" }, all: true }, "[2,3]"],
    [{ when: { ...failed, "@.owner.name": "Cy" }, keep: { x: "@.id" } }, "3"],
    [{ when: { ...failed, not: { "@.id": "2" } }, keep: { x: "@.id" } }, "3"],
    [{ when: { ...failed, "@.id": "1" }, keep: { x: "@.id" } }, undefined],
    [{ when: { "$.ready": "true", ...failed }, keep: { x: "@.id" } }, "2"],
    [{ when: { ...failed, "$.ready": "true" }, keep: { x: "@.owner.name" }, all: true }, '["Bo","Cy"]'],
    [{ when: { "$.ready": "true", "$.jobs[*].state": "lost" }, keep: { x: "@.id" } }, undefined],
    [{ when: { ...failed, "$.jobs[*].id": { lt: "3" } }, keep: { x: "@.id" }, all: true }, "[1,2]"],
  ])("%j gives %j", async (rule, expected) => {
    const job = await onReply({ json }, rule);
    expect([job.status, job.parameters.x]).toEqual(["ok", expected]);
  });

  test("in XML, a child or else a sibling", async () => {
    const body =
      '<r xmlns="urn:r"><job id="1"><state>done</state></job><job id="2"><state>held</state><by>Bo</by></job></r>';
    const job = await onReply({ body }, [
      { when: { "//job/state": "held" }, keep: { by: "./by", id: "./@id" } },
      { when: { "//job": { exists: true } }, keep: { states: "./state" }, all: true },
    ]);
    expect(job.parameters).toEqual({ by: "Bo", id: "2", states: '["done","held"]' });
  });

  test("two paths over a long list are not tried pair by pair", async () => {
    const jobs = Array.from({ length: 50_000 }, (_, id) => ({ id, state: "held" }));
    const when = { "$.jobs[*].state": "held", "$.jobs[*].id": { gte: "0" }, "@.owner": "Bo" };
    const job = await onReply({ json: { jobs } }, { when, then: "fail" });
    expect(job.status).toBe("ok");
  });
});

describe("cdata", () => {
  const inner = (total) => `<result><![CDATA[<report><total>${total}</total></report>]]></result>`;
  const body = `<r><row><name>a</name>${inner(5)}</row><row><name>b</name>${inner(70)}</row></r>`;

  test("reads the XML inside an element, in a test, a keep and a related keep", async () => {
    const job = await onReply({ body }, [
      { keep: { first: { from: "//result", cdata: "/report/total" }, whole: "//result" } },
      { when: { "//result": { cdata: "//total", gt: "50" } }, keep: { large: "./name" } },
      { when: { "//name": "b" }, keep: { related: { from: "./result", cdata: "//total" } } },
    ]);
    const whole = "<report><total>5</total></report>";
    expect(job.parameters).toEqual({ first: "5", whole, large: "b", related: "70" });
  });

  test("fails the step where the text is not XML", async () => {
    const job = await onReply({ body }, { keep: { x: { from: "//name", cdata: "/a" } } });
    expect([job.status, job.reason]).toEqual(["failed", expect.stringMatching(/rule 1: .*XML/)]);
  });
});
