import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, exported, field, pack, step } from "../convert/build.js";
import { jobwright } from "../support/cli.js";
import { folder } from "../support/folder.js";

const ledger = pack(exported({ params: [field("book")], ops: [step(cli("close {{book}}", { name: "Close" }))] }));
const WARNING = 'step "Close": {{book}} goes into a command unescaped (at $.app.executionTypes[0].ops[0].cmds[0].txt)';

function project(files) {
  const cwd = folder({ "ledger.ctmai": ledger, ...files });
  const run = (...flags) => jobwright(["import", "ledger.ctmai", ...flags], { cwd });
  return { cwd, run, read: (file) => readFileSync(join(cwd, file), "utf8") };
}

test("it writes a valid plug-in into a new folder, and reports", async () => {
  const { cwd, run } = project();
  expect(await run("--out", "plugins/ledger")).toEqual({
    code: 0,
    stdout: `warning: ${WARNING}\nImported LEDGER as plugins/ledger/plugin.yaml, with 1 warning.\n`,
    stderr: "",
  });
  expect((await jobwright(["validate", "plugins/ledger"], { cwd })).code).toBe(0);
});

test("--json prints one object", async () => {
  const { stdout } = await project().run("--out", "out", "--json");
  expect(JSON.parse(stdout)).toEqual({
    plugin: "LEDGER",
    file: "out/plugin.yaml",
    warnings: [{ severity: "warning", file: "ledger.ctmai", message: WARNING }],
  });
});

test("a file with other content is replaced only with --force", async () => {
  const { run, read } = project({ "out/plugin.yaml": "edited" });
  expect(await run("--out", "out")).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining("--force") });
  expect(read("out/plugin.yaml")).toBe("edited");
  expect((await run("--out", "out", "--force")).code).toBe(0);
  expect(read("out/plugin.yaml")).toContain("name: LEDGER");
  expect((await run("--out", "out")).code).toBe(0);
});

test.each([
  [{ "ledger.ctmai": ledger.slice(0, 90) }, [], "ledger.ctmai: error: the file is cut off"],
  [
    { "ledger.ctmai": pack(" ".repeat(5000)) },
    ["--limit", "document=1kB"],
    "unpacks to more than the document limit of 1 kB",
  ],
  [{ out: "a file" }, [], "out/plugin.yaml: error: the file cannot be written"],
])("bad input %# names its cause and writes nothing", async (files, flags, cause) => {
  const { cwd, run } = project(files);
  expect(await run("--out", "out", ...flags)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  expect(existsSync(join(cwd, "out/plugin.yaml"))).toBe(false);
});
