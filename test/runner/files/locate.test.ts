import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { loadPlugin, validatePlugin } from "../../../runtime/index.js";
import { PLUGIN_FILE, findFiles } from "../../../runtime/runner/index.js";
import { folder } from "../../support/folder.js";
import { pluginText } from "../../support/plugin.js";

const YAML = pluginText("steps: [{ command: ls }]");
const JSON_TEXT = JSON.stringify({ format: 1, name: "sample", steps: [{ command: "ls" }] });

test.each([
  ["plugin.yaml", YAML],
  ["Plugin.YML", YAML],
  ["plugin.json", JSON_TEXT],
])("opens %s by its path or its folder", async (name, content) => {
  const dir = folder({ [name]: content });
  for (const path of [dir, join(dir, name)]) expect((await loadPlugin(path)).name).toBe("sample");
});

test("opens a shipped plug-in by its name", async () => {
  expect((await loadPlugin("example")).name).toBe("example");
  expect(await validatePlugin("exampel")).toMatchObject([{ fix: 'Did you mean "example"?' }]);
});

test.each([
  [{}, "this folder holds no plugin.yaml"],
  [{ "plugin.json": JSON_TEXT, "plugin.yaml": YAML }, "this folder holds plugin.json and plugin.yaml"],
  [{ "plugin.yaml/inner": "" }, "the file cannot be read: illegal operation on a directory"],
  [{ "plugin.yaml": "" }, "the file is empty"],
  [{ "plugin.yaml": `${YAML}#${"x".repeat(2048)}` }, "the file is larger than the document limit of 2 kB"],
])("refuses a folder without one readable plug-in (%#)", async (files, message) => {
  expect(await validatePlugin(folder(files), { limits: { document: 2048 } })).toMatchObject([
    { severity: "error", message },
  ]);
});

test("a search passes over hidden folders and packages", () => {
  const names = [
    "b/plugin.yaml",
    "a/deep/plugin.json",
    "a/notes.yaml",
    ".git/plugin.yaml",
    "node_modules/x/plugin.yaml",
  ];
  const dir = folder(Object.fromEntries(names.map((name) => [name, ""])));
  expect(findFiles(dir, PLUGIN_FILE).map((path) => relative(dir, path))).toEqual([
    join("a/deep/plugin.json"),
    join("b/plugin.yaml"),
  ]);
});
