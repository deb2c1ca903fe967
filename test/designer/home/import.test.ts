import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { expect, test } from "vitest";
import { checkText } from "../../../designer/draft/check.js";
import { archiveOf } from "../../../designer/home/archive.js";
import { importedOver } from "../../../designer/home/import/imported-over.js";
import { readImport } from "../../../designer/home/import/read-import.js";
import { renamed } from "../../../designer/home/naming.js";
import { merge } from "../../../designer/publish/merge.js";
import { YamlText } from "../../../designer/text/index.js";

const PLUGIN = "# Ours\nformat: 1\nname: pay\ntitle: Löhne\nsteps:\n  - command: echo 007\n";
const SOAP = "format: 1\nname: pay\nsteps:\n  - soap: { wsdl: wsdl/pay.wsdl, operation: Pay }\n";
const CONNECTION = "kind: connection\nname: live\nplugin: pay\nvalues: { token: hush }\n";

const read = (files) => readImport(Object.entries(files).map(([name, content]) => new File([content], name)));
const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)])));

test("YAML stays as it is written, however it is encoded", async () => {
  const windows = PLUGIN.replaceAll("\n", "\r\n");
  for (const content of [PLUGIN, Buffer.from(`\uFEFF${windows}`, "utf16le")])
    expect(await read({ "pay.txt": content })).toMatchObject({ text: PLUGIN, name: "pay", title: "Löhne", notes: [] });
  expect(await read({ "pay.yaml": Buffer.from(windows, "latin1") })).toMatchObject({
    text: PLUGIN,
    notes: [expect.stringContaining("read as Windows-1252")],
  });
});

test("the host's JSON becomes YAML with its files, and numbers keep their digits", async () => {
  const json = `{"kind":"plugin","name":"pay","format":1,"revision":3,"updatedBy":"ann","files":{"a.xsd":"<a/>"},
    "steps":[{"rest":{"url":"https://a.test","method":"POST","json":{"id":1234567890123456789,"code":"7"}}}]}`;
  const { text, files } = await read({ "pay.json": json });
  expect(files).toEqual({ "a.xsd": "<a/>" });
  expect(text).toMatch(/^name: pay$/m);
  expect(text).toMatch(/id: 1234567890123456789,?\s+code: "7"/);
  expect(checkText(text)).toEqual([]);
});

test("files that are dropped along find their places, and what may be secret stays out", async () => {
  const { files, notes, text } = await read({
    "pay.wsdl": Buffer.concat([Buffer.from('<?xml version="1.0" encoding="ISO-8859-2"?><a>'), Buffer.of(0xb3)]),
    "pay.test.yaml": "plugin: pay.yaml\ntests: []\n",
    "pay.yaml": `${CONNECTION}---\n${SOAP}--- { kind: job, with: { token: hush } }\n`,
    "live.yaml": CONNECTION,
    "client.pem": "-----BEGIN PRIVATE KEY-----",
    ".env": "TOKEN=hush",
  });
  expect(text).toBe(SOAP);
  expect(files).toEqual({
    "wsdl/pay.wsdl": expect.stringMatching(/ł$/),
    "pay.test.yaml": "plugin: plugin.yaml\ntests: []\n",
  });
  expect(notes.map((note) => note.split(" ")[0])).toEqual(["Only", "live.yaml", "client.pem", ".env"]);
  expect((await read({ "pay.yaml": SOAP })).notes[0]).toContain("wsdl/pay.wsdl, which did not come with it");
});

test("a plug-in whose YAML is broken opens, also under another name", async () => {
  const broken = PLUGIN.replace("- command", "- [command");
  const { text, name } = await read({ "x.yaml": broken });
  expect([text, name]).toEqual([broken, "pay"]);
  expect(YamlText.of(renamed(text, "$& b").replace("[", "")).get(["name"])).toBe("$& b");
});

test("an export comes back as it was", async () => {
  const files = Object.fromEntries([
    ["plugin.test.yaml", readFileSync("plugins/example/plugin.test.yaml", "utf8")],
    ["wsdl/größe.xsd", "<a/>"],
    ["__proto__", ""],
  ]);
  const { file, bytes } = archiveOf("../sales/pay", { text: PLUGIN, files });
  expect(file).toBe("sales-pay.zip");
  const imported = await read({ [file]: bytes });
  expect(imported).toMatchObject({ text: PLUGIN, notes: [] });
  expect(Object.entries(imported.files)).toEqual(Object.entries(files));
  expect(archiveOf("pay", { text: PLUGIN, files: {} }).file).toBe("plugin.yaml");
});

test("no path of a zip leads out of the plug-in's folder", async () => {
  const zip = zipOf({ "p\\plugin.yaml": PLUGIN, "p\\a.xsd": "a", "p/../b.xsd": "b", "__MACOSX/p/._plugin.yaml": "\0" });
  const { files, notes } = await read({ "p.zip": zip });
  expect(files).toEqual({ "a.xsd": "a" });
  expect(notes).toEqual([expect.stringContaining("../b.xsd is left out")]);
});

test("a zip is bounded by what comes out of it, whatever it declares", async () => {
  const zip = Buffer.from(zipSync({ "plugin.yaml": new Uint8Array(17 * 2 ** 20) }, { level: 1 }));
  zip.writeUInt32LE(10, 22);
  zip.writeUInt32LE(10, zip.lastIndexOf("PK\x01\x02") + 24);
  await expect(read({ "p.zip": zip })).rejects.toThrow("unpacks to more than the limit of 16 MB");
});

test.each([
  ["the file is empty", { "a.yaml": "\n" }],
  ["this is not a text file", { "a.png": Buffer.from("\x89PNG\0\0\0", "latin1") }],
  ["this describes an API", { "api.yaml": "openapi: 3.1.0\n" }],
  ["this is a test file", { "a.test.yaml": "tests: []\n" }],
  ["this is XML", { "a.wsdl": "<definitions/>" }],
  ['of the kind "connection"', { "a.yaml": CONNECTION }],
  ['neither "format" nor "steps"', { "a.txt": "Dear all" }],
  ["cannot be read as a plug-in: line", { "a.yaml": "a: [\nb: 1\n" }],
  ["holds several plug-ins", { "a.yaml": `${PLUGIN}---\n${SOAP}` }],
  ["in both a.yaml and b.yaml", { "a.yaml": PLUGIN, "b.yaml": SOAP }],
  ['"files" must be a map', { "a.yaml": `${PLUGIN}files: [a]\n` }],
  ["not base64", { "a.ctmai": "what is this?" }],
  ["damaged, cut off", { "a.zip": zipOf({ "plugin.yaml": PLUGIN }).slice(0, 70) }],
  ["the zip is empty", { "a.zip": zipOf({}) }],
  ["must fit in 16 MB", { "a.yaml": new Uint8Array(2 ** 24 + 1) }],
])("it says: %s", async (reason, files) => {
  await expect(read(files)).rejects.toThrow(reason);
});

test("a test file is known by every name that the host knows it by", async () => {
  const tests = { "a.test.yml": "tests: []", "B.Test.YAML": "tests: []", "c.test.json": '{"tests": []}' };
  expect(await read({ "pay.yaml": PLUGIN, ...tests })).toMatchObject({ files: tests, notes: [] });
});

test("an import over a stale draft keeps a file that was published since", () => {
  const base = { text: PLUGIN, files: { "old.xsd": "1" }, revision: 1 };
  const published = { ...base, files: { ...base.files, "theirs.xsd": "2" }, revision: 2 };
  for (const files of [{}, { "old.xsd": "1" }]) {
    const draft = importedOver({ text: SOAP, files }, { ...base, base }, published);
    expect(merge(draft.base, draft, published).resolve(new Map())).toEqual({ text: SOAP, files: published.files });
  }
});
