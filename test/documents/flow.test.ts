import { describe, expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../runtime/definitions/index.js";
import { cyclesAmong, stuckAmong } from "../../runtime/documents/flow/graph.js";
import { planApply, problemsIn } from "../../runtime/documents/index.js";
import { testCatalog } from "../support/catalog.js";
import { DIALECTS } from "../support/store.js";

const job = (name, keys = "") => `kind: job\nname: ${name}\ndummy: true\n${keys}\n`;
const folder = (name, keys = "") => `kind: folder\nname: ${name}\n${keys}\n`;
const sourcesOf = (documents) => [{ name: "jobs.yaml", content: documents.join("---\n") }];
const problems = (...documents) => problemsIn(sourcesOf(documents), { limits: DEFAULT_LIMITS });
const said = async (...documents) =>
  (await problems(...documents)).map(
    ({ severity, message }) => `${severity}: ${message.replace(/the \w+ "(.*?)"/g, "$1")}`,
  );

describe("needs", () => {
  const CYCLE = "error: these needs form a cycle:";
  const EARLIER = "warning: only an earlier run can meet this cycle of needs:";

  test("a cycle is reported once, at a need that is part of it", async () => {
    expect(
      await problems(job("f/a", "needs: [f/ok, f/b]"), job("f/b", "needs: f/a"), job("f/ok"), job("f/z", "needs: f/a")),
    ).toMatchObject([
      {
        line: 4,
        column: 15,
        message: 'these needs form a cycle: the job "f/a" needs the job "f/b", which needs the job "f/a"',
      },
    ]);
  });

  test.each([
    ["itself", [job("f/a", "needs: f/a")], `${CYCLE} f/a needs f/a`],
    [
      "the folder around it",
      [folder("f"), job("f/g/a", "needs: {folder: f, instance: latest}")],
      `${CYCLE} f/g/a needs f, which ends only after f/g, which ends only after f/g/a`,
    ],
    [
      "a job in a sub-folder that waits for it",
      [job("f/a", "needs: f/g/b"), folder("f/g", "needs: f/a"), job("f/g/b")],
      `${CYCLE} f/a needs f/g/b, which starts only after f/g, which needs f/a`,
    ],
    [
      "an any whose ways all lead back or are off",
      [
        job("f/a", "needs: {any: [f/b, {all: [f/b, {event: e}]}, {event: e, enabled: false}]}"),
        job("f/b", "needs: f/a"),
      ],
      `${CYCLE} f/a needs f/b, which needs f/a`,
    ],
    [
      "history alone, where nothing says who goes first",
      [job("a", "needs: {job: b, instance: latest}"), job("b", "needs: {job: a, instance: any-since-last-run}")],
      `${CYCLE} a needs b, which needs a`,
    ],
    ["its own last run", [job("a", "needs: {job: a, instance: latest}")], `${EARLIER} a needs a`],
    [
      "last night's run of what follows it",
      [job("f/load", "needs: f/get"), job("f/get", "needs: {job: f/load, instance: latest}")],
      `${EARLIER} f/get needs f/load, which needs f/get`,
    ],
    ["the start of its folder", [folder("f"), job("f/a", "needs: {folder: f, on: started}")]],
    ["an any with a way out", [job("f/a", "needs: {any: [f/b, {event: go}]}"), job("f/b", "needs: f/a")]],
    [
      "a job that waits for it with enabled: false",
      [job("f/a", "needs: f/b"), job("f/b", "needs: {job: f/a, enabled: false}")],
    ],
    [
      "a name alone in another folder",
      [job("f/a", "needs: g/b"), job("g/b")],
      'warning: this need always holds, since "g/b" is never in the same folder run',
    ],
    ["a name alone, with missing: wait", [folder("f", "missing: wait"), job("f/a", "needs: g/b"), job("g/b")]],
  ])("a need on %s", async (_, documents, ...expected) => expect(await said(...documents)).toEqual(expected));

  test("a long cycle is told by its ends", async () => {
    const ring = Array.from({ length: 40 }, (_, index) => job(`f/${index}`, `needs: f/${(index + 1) % 40}`));
    expect((await said(...ring)).join()).toMatch(/f\/9, which leads through 29 more steps to one, .* needs f\/0$/);
  });

  test("a ring of 50,000 does not overflow the stack", () => {
    const ring = Array.from({ length: 50_000 }, (_, index) => ({ from: `${index}`, to: `${(index + 1) % 50_000}` }));
    expect(cyclesAmong(stuckAmong(ring, new Set()), () => true).map(({ length }) => length)).toEqual([50_000]);
    expect(stuckAmong(ring.slice(1), new Set())).toEqual([]);
  });
});

describe("starts", () => {
  const ENDLESS = "error: this loop has no end:";

  test.each([
    [
      "two triggers",
      [job("a", "triggers: [{job: b}]"), job("b", "triggers: [{job: a, on: started}]")],
      `${ENDLESS} b succeeds and so starts a, which starts and so starts b`,
    ],
    [
      "an action and a folder",
      [folder("f"), job("f/g/a", "on: [{when: ended, start: {folder: f}}]")],
      `${ENDLESS} f/g/a ends and so starts f, which runs f/g/a`,
    ],
    [
      "a failure",
      [job("a", "triggers: [{job: a, on: failed}]")],
      "error: this loop goes on for as long as the failure does: a fails and so starts a",
    ],
    [
      "a success with a minimum interval",
      [job("a", "triggers: [{job: a, minInterval: 1s}]")],
      'warning: this loop ends only when a round takes less than its "minInterval": a succeeds and so starts a',
    ],
    ["a failure with a minimum interval", [job("a", "triggers: [{job: a, on: failed, minInterval: 1h}]")]],
    ["a condition on the output", [job("a", "on: [{when: {output: more}, start: a}]")]],
    ["a confirmation", [job("a", "confirm: true\ntriggers: [{job: a}]")]],
    ["a job that follows its folder", [folder("f"), job("f/a"), job("b", "triggers: [{folder: f}, {job: f/a}]")]],
  ])("a loop of %s", async (_, documents, ...expected) => expect(await said(...documents)).toEqual(expected));
});

test("an apply is held against what is stored, and a job that names itself can be deleted", async () => {
  const { apply, refused, offer, send } = await testCatalog();
  await apply(
    "kind: resource\nname: db\ncount: 4\n",
    folder("f"),
    job("f/a", "uses: {db: 3}"),
    job("f/b", "needs: f/a\non: [{when: succeeded, start: x}]"),
    job("x"),
    job("y", "needs: {folder: f}\ntriggers: [{job: x}]"),
    job("again", "triggers: [{job: again, on: failed, minInterval: 1h}]"),
  );
  expect(await refused(job("f/a", "needs: f/b"))).toEqual([expect.stringMatching(/^4: these needs form a cycle/)]);
  expect(await refused(job("f/new", "needs: {job: y}"))).toEqual([expect.stringMatching(/"y".*"f".*"f\/new"$/)]);
  expect(await refused(folder("f", "triggers: [{job: y}]"))).toEqual([
    expect.stringMatching(/^3: this loop has no end: .*"y".*"f".*"f\/b".*"x".*"y"$/),
  ]);
  const { json } = await offer("kind: resource\nname: db\ncount: 2\n", job("g/a"), job("g/b", "needs: g/a"));
  expect(json.warnings).toMatchObject([
    { line: 3, message: expect.stringContaining('the job "f/a" uses more') },
    { fix: expect.stringContaining('kind folder for "g"') },
  ]);
  expect((await send("DELETE", "/jobs/x")).status).toBe(409);
  expect((await send("DELETE", "/jobs/again")).status).toBe(204);
});

test.each(DIALECTS)("long chains that are stored on %s are followed to their end", async (dialect) => {
  const { apply, refused } = await testCatalog(dialect);
  const link = (index, before, next) =>
    job(`f/${index}`, `needs: [${before}]\non: [{when: succeeded, start: [${next}]}]`);
  const indexes = Array.from({ length: 30 }, (_, index) => index);
  await apply(
    folder("f"),
    ...indexes.map((index) => link(index, index ? `f/${index - 1}` : "", index < 29 ? `f/${index + 1}` : "")),
  );
  expect(await refused(link(0, "f/29", "f/1"))).toEqual([expect.stringMatching(/a cycle: .* 19 more steps/)]);
  expect(await refused(link(29, "f/28", "f/0"))).toEqual([expect.stringMatching(/no end: .* 19 more steps/)]);
});

test("a job at the end of a chain opens only the one that it names", async () => {
  const opened = [];
  const shelf = {
    find: async ({ named = [] }) =>
      named.filter(({ name }) => /^\d+$/.test(name)).map((key) => ({ ...key, size: 1, facts: { secrets: [] } })),
    open: async (heads) =>
      heads.map(({ name }) => {
        opened.push(name);
        const before = Number(name) > 0 ? [{ job: `${name - 1}` }] : [];
        return { json: JSON.stringify({ kind: "job", name, dummy: true, needs: before, triggers: before }) };
      }),
  };
  const last = job("last", 'needs: {job: "99999"}\ntriggers: [{job: "99999"}]');
  await planApply(sourcesOf([last]), { limits: DEFAULT_LIMITS, shelf }, () => 0);
  expect(opened).toEqual(["99999"]);
});
