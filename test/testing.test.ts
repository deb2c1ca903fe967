import { execFile } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { parsePlugin } from "../runtime/index.js";
import { InvalidInput, PluginTestFailure, loadTests, testPlugin } from "../runtime/testing.js";
import { PROJECT } from "./support/cli.js";
import { folder } from "./support/folder.js";
import { pluginText } from "./support/plugin.js";
import { EXPORT, WSDL } from "./support/testkit.js";

const plugin = await parsePlugin(pluginText(EXPORT));
const calls = (state) => [
  {
    request: /^post .*exports$/i,
    json: { report: "sales", rows: [1, 2.5] },
    reply: { json: { id: 2n ** 63n }, delay: "5s" },
  },
  { request: `GET https://api.test/exports/${2n ** 63n}`, reply: { json: { state } } },
];

test("gives the job's result, for the caller to judge, also under fake timers", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  expect(await testPlugin(plugin, { calls: calls("failed") })).toMatchObject({
    status: "failed",
    parameters: { id: "9223372036854775808" },
    elapsed: 5000,
  });
});

test("rejects with the difference, or with what is wrong in the test", async () => {
  const failing = testPlugin(plugin, { calls: calls("failed"), expect: { status: "ok" } });
  await expect(failing).rejects.toThrow(PluginTestFailure);
  await expect(failing).rejects.toThrow(/expected +actual, plugin.yaml:16:11\n≠ status +ok +failed/);
  await expect(testPlugin(plugin, { cals: [] })).rejects.toThrow(InvalidInput);
});

test.each([{ output: () => false }, { parameters: { id: undefined } }, { parameters: new Map([["id", "8"]]) }])(
  "a check that is not data is refused, not dropped: %#",
  async (outcome) => {
    await expect(testPlugin(plugin, { calls: calls("done"), expect: outcome })).rejects.toThrow(InvalidInput);
  },
);

test.each(await loadTests(join(PROJECT, "plugins/example/plugin.test.yaml")))("the example $name", async ({ run }) => {
  await expect(run()).resolves.toBeUndefined();
});

const SUITE = `
const calls = [{ request: /ledger/, fields: { "//period": "Q4" }, reply: { fault: "locked" } }];
test("passes", async () => { await testPlugin(".", { calls, expect: { status: "failed" } }); });
test("reads a file", async () => { for (const { run } of await loadTests("${PROJECT}/plugins/example/plugin.test.yaml")) await run(); });
test("fails", async () => { await testPlugin(".", { calls, expect: { status: "ok" } }); });`;

test.each([
  [
    "node:test",
    ["--test"],
    "a.test.mjs",
    'import test from "node:test"; import { loadTests, testPlugin } from "jobwright/testing";',
    /pass 2\n. fail 1/,
  ],
  [
    "Jest",
    [`${PROJECT}/node_modules/jest/bin/jest.js`, "--transform={}"],
    "a.test.js",
    'const { loadTests, testPlugin } = require("jobwright/testing");',
    /1 failed, 2 passed/,
  ],
])("the built package works in %s", async (_, args, file, imports, tally) => {
  const cwd = folder({
    "package.json": "{}",
    "l.wsdl": WSDL,
    "plugin.yaml": pluginText("steps: [{ soap: { wsdl: l.wsdl, args: { period: Q4 } } }]"),
    [file]: imports + SUITE,
  });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(PROJECT, join(cwd, "node_modules/jobwright"));
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { cwd, env: {} }).catch(
    (error) => error,
  );
  expect(stdout + stderr).toMatch(tally);
  expect(stdout + stderr).toMatch(/≠ status +ok +failed/);
});
