import { join } from "node:path";
import { expect, test } from "vitest";
import { InvalidInput, evaluate, loadPlugin, parsePlugin, runPlugin, validatePlugin } from "../runtime/index.js";
import { folder } from "./support/folder.js";
import { pluginText, run } from "./support/plugin.js";

test("a plug-in is loaded once and run many times, side by side", async () => {
  const plugin = await parsePlugin(
    pluginText(
      "attributes: { n: { label: Number } }\nsteps: [{ command: 'echo {{n}}', rules: [{ keep: { said: line } }] }]",
    ),
  );
  expect(plugin).toMatchObject({
    name: "sample",
    attributes: [{ name: "n", label: "Number", group: "job", type: "text" }],
  });
  const values = [1, 2n ** 64n, true, { a: 1 }];
  const jobs = await Promise.all(values.map((n) => runPlugin(plugin, { with: { n } })));
  expect(jobs.map(({ parameters }) => parameters.said)).toEqual(["1", "18446744073709551616", "true", '{"a":1}']);
});

test("a shipped plug-in is found by its name", async () => {
  expect((await loadPlugin("example")).title).toBe("Report export");
});

test("bad input rejects with every problem, and validatePlugin lists them", async () => {
  const file = join(
    folder({ "plugin.yaml": pluginText("steps: [{ comand: a }, { command: '{{x}}' }]") }),
    "plugin.yaml",
  );
  const problems = await validatePlugin(file);
  expect(problems).toMatchObject([
    { severity: "error", file, line: 3, column: 11 },
    { severity: "error", file, line: 3, column: 36 },
  ]);
  await expect(runPlugin(file)).rejects.toMatchObject({ name: "InvalidInput", problems });
});

test("events tell of each step and wait, with the parameters to show", async () => {
  const events = [];
  await run(
    `
show: { state: State, key: Key }
steps:
  - name: Work
    command: echo hunter2
    rules: [{ keep: { key: { from: line, secret: true } } }]
    verify:
      every: 50ms
      command: test -e seen && echo done || { touch seen; echo busy; }
      rules: [{ keep: { state: line } }, { when: { line: done }, then: complete }]
  - { name: Never, if: { previous: failed }, command: "true" }`,
    { onEvent: (event) => events.push(event) },
  );
  expect(events).toMatchObject([
    { type: "step-started", step: "Work" },
    { type: "waiting", step: "Work", why: "for the next poll", shown: { State: "busy", Key: "******" } },
    { type: "step-ended", step: "Work", status: "ok" },
    { type: "step-ended", step: "Never", status: "skipped" },
  ]);
});

test("a listener that throws rejects the run", async () => {
  const onOutput = () => {
    throw new Error("no room");
  };
  await expect(run("steps: [{ command: 'true' }]", { onOutput })).rejects.toThrow("no room");
});

test("the run's id, time and variables reach templates", async () => {
  const job = await run(
    "steps: [{ command: 'echo {{run.id}} {{run.scheduledFor}} [{{run.checkpoint}}] {{var.DAY}}' }]",
    {
      id: "r-1",
      now: new Date("2027-01-31T23:30:00Z"),
      zone: "Europe/Berlin",
      variables: { DAY: '@now("MMM-d")' },
    },
  );
  expect(job.output).toMatch(/\nr-1 2027-01-31T23:30:00.000Z \[\] Feb-1\n$/);
});

test("evaluate resolves expressions", () => {
  expect(evaluate('@EndOfMonth(,"yyyy-MM-dd")', { now: new Date("2028-02-03"), zone: "UTC" })).toBe("2028-02-29");
  expect(() => evaluate("@now(,1,fortnight)")).toThrow(InvalidInput);
});
