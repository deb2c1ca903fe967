// Which files `apply` sends.
import { X509Certificate } from "node:crypto";
import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { gatherSources } from "../../runtime/cli/support/sources.js";
import { DEFAULT_LIMITS } from "../../runtime/definitions/index.js";
import { folder } from "../support/folder.js";
import { authority, pkcs12 } from "../support/tls.js";

const JOB = "kind: job\nname: a\ncommand: id\n";
const plugin = (call) => `format: 1\nname: p\nsteps:\n  - name: Call\n    ${call}\n`;

async function gather(dir, paths = ["."]) {
  const said = [];
  const say = (line) => said.push(line.replaceAll(`${dir}/`, ""));
  const { sources } = await gatherSources(
    paths.map((path) => join(dir, path)),
    DEFAULT_LIMITS,
    say,
  );
  return { said, sources, names: sources.map(({ name }) => relative(dir, name)) };
}

describe("a folder", () => {
  test("gives our documents, each once, and says what it passes over", async () => {
    const dir = folder({
      "jobs/a.YML": JOB,
      "jobs/b.json": '[{"kind": "job", "name": "b"}]',
      "p/plugin.yaml": plugin("command: id"),
      "p/plugin.test.yaml": "tests: []",
      "jobs/stray.test.yaml": "tests: []",
      ".github/ci.yaml": "name: ci\nsteps: []",
      "deployment.yaml": "apiVersion: batch/v1\nkind: Job",
      "empty.yaml": "",
      "package.json": '{"name": "x", "scripts": {}}',
      "tsconfig.json": "{ // a comment\n}}",
      "values.yaml": "password: hunter2",
      "README.md": "kind: job",
    });
    symlinkSync(join(dir, "jobs"), join(dir, "linked"));
    const { names, said } = await gather(dir, [".", "jobs/a.YML", "p/plugin.test.yaml"]);
    expect(names).toEqual(["jobs/a.YML", "jobs/b.json", "p/plugin.yaml"]);
    expect(said).toEqual([
      "Passed over, as hidden or installed: .github",
      "Passed over, as no Jobwright document: deployment.yaml, empty.yaml, package.json, tsconfig.json, values.yaml",
      "Passed over, as tests: jobs/stray.test.yaml",
      "Passed over, as a link to a folder, or no plain file: linked",
    ]);
  });

  test.each([
    ["a misspelt kind", "kind: jbo\nname: a"],
    ["a forgotten kind", "name: a\ncommand: id"],
    ["a misspelt key", "knid: variables\nname: a\nvalues: {}"],
    ["broken syntax", "kind: job\nname: [a"],
    ["a foreign document first", `apiVersion: v1\n---\n${JOB}`],
  ])("still gives a file with %s, for the host to report", async (_, text) => {
    expect((await gather(folder({ "a.yaml": text }))).names).toEqual(["a.yaml"]);
  });

  test("still gives JSON that a comment has turned into other YAML", async () => {
    const dir = folder({ "a.json": '// nightly\n{"kind":"job","name":"a","command":"id"}' });
    expect((await gather(dir)).names).toEqual(["a.json"]);
  });

  test("with nothing of ours is refused", async () => {
    await expect(gather(folder({ "package.json": "{}" }))).rejects.toThrow("there is no document to apply");
  });
});

test("decodes a file by its mark, and refuses one of mixed encodings", async () => {
  const text = `${JOB}description: Größe\n`;
  const wide = Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
  expect((await gather(folder({ "a.yaml": wide }))).sources[0].text).toBe(text);
  const mixed = Buffer.concat([Buffer.from(text), Buffer.from("# \xe9\n", "latin1")]);
  await expect(gather(folder({ "a.yaml": mixed }))).rejects.toThrow(/a\.yaml:4:16: error: this looks like UTF-8/);
});

test("reports every path that cannot be used", async () => {
  const dir = folder({ "jobs.yaml": JOB, "binary.yaml": "kind\0\0job" });
  await expect(gather(dir, ["job.yaml", "binary.yaml"])).rejects.toThrow(/Did you mean.*jobs\.yaml.*not a text file/s);
});

describe("a plug-in's files", () => {
  const ca = authority();
  const me = ca.issue("me");
  const filesOf = async (call, files) =>
    (await gather(folder({ "plugin.yaml": plugin(call), ...files }))).sources[0].files;

  test("are its WSDL and what that imports, in their declared encodings", async () => {
    const wsdl = `<definitions><!-- <import location="old.wsdl"/> --><xs:import schemaLocation='types/a%20b.xsd'/>
      <import location="https://example.test/x.wsdl"/><soap:address location="service"/></definitions>`;
    const head = '<?xml version="1.0" encoding="ISO-8859-7"?><include schemaLocation="../service.xml"/>';
    const greek = Buffer.from(`${head}\xe1`, "latin1");
    expect(
      await filesOf("soap: { wsdl: ./service.xml }", { "service.xml": wsdl, "types/a b.xsd": greek, "unused.xsd": "" }),
    ).toEqual({ "service.xml": wsdl, "types/a b.xsd": `${head}α` });
  });

  test("are all WSDL and schema files if a template names one, and none for a URL", async () => {
    const files = { "a.wsdl": "<a/>", "v2/b.xsd": "<b/>" };
    expect(await filesOf('soap: { wsdl: "{{version}}.wsdl" }', { ...files, "notes.txt": "" })).toEqual(files);
    expect(await filesOf("soap: { wsdl: https://example.test/a.wsdl }", files)).toBeUndefined();
  });

  test("include its certificates, as PEM", async () => {
    const files = await filesOf(
      'rest: { tls: { ca: ca.der, cert: me.pem, key: "{{key}}" }, json: { tls: { ca: x } } }',
      {
        "ca.der": new X509Certificate(ca.cert).raw,
        "me.pem": me.cert,
      },
    );
    const subjects = Object.entries(files).map(([name, text]) => [name, new X509Certificate(text).subject]);
    expect(Object.fromEntries(subjects)).toEqual({ "ca.der": "CN=Test authority", "me.pem": "CN=me" });
  });

  test.each(
    [
      ["key: me.key", { "me.key": me.key }],
      ["cert: both.pem", { "both.pem": me.cert + me.key }],
      ["ca: both.pem", { "both.pem": Buffer.from(`\uFEFF${me.cert}${me.key}`, "utf16le") }],
      ["cert: me.p12", { "me.p12": pkcs12(me, "open") }],
      [`cert: ${JSON.stringify(me.cert + me.key)}`, {}],
    ].map(([setting, files]) => [setting.slice(0, 16), setting, files]),
  )("include no private key: %s", async (_, setting, files) => {
    const error = await filesOf(`rest: { tls: { ${setting} } }`, files).catch((thrown) => thrown);
    expect(error.message).toMatch(/plugin\.yaml:5:\d+: error: .*private key.*every viewer/);
    expect(error.message).not.toContain("BEGIN");
  });

  test.each(["../outside.wsdl", "link.wsdl", "imports.wsdl"])("never lie outside its folder: %s", async (wsdl) => {
    const dir = folder({
      "outside.wsdl": "<a/>",
      "p/imports.wsdl": '<import location="../outside.wsdl"/>',
      "p/plugin.yaml": plugin(`soap: { wsdl: ${wsdl} }`),
    });
    symlinkSync(join(dir, "outside.wsdl"), join(dir, "p/link.wsdl"));
    await expect(gather(dir, ["p"])).rejects.toThrow("cannot be sent: it is outside the plug-in's folder");
  });
});

describe("a plug-in's tests", () => {
  test("go with the plug-in that they name", async () => {
    const dir = folder({
      "plugin.yaml": plugin("command: id"),
      "plugin.test.yaml": Buffer.from("\uFEFF# Grüße\r\ntests: []\r\n", "utf16le"),
      "broken.test.yml": "tests: [",
      "other.yaml": plugin("command: id"),
      "other.test.yaml": "plugin: ./other.yaml",
      "job.yaml": JOB,
    });
    const { sources, said } = await gather(dir);
    expect(sources.map(({ files }) => files)).toEqual([
      undefined,
      { "other.test.yaml": "plugin: ./other.yaml" },
      { "broken.test.yml": "tests: [", "plugin.test.yaml": "# Grüße\ntests: []\n" },
    ]);
    expect(said).toEqual([]);
  });

  test("that cannot go stop nothing", async () => {
    const dir = folder({
      "outside.yaml": "tests: []",
      "p/plugin.yaml": plugin("command: id"),
      "p/key.test.yaml": "connection:\n  key: |\n    -----BEGIN PRIVATE KEY-----",
      "p/large.test.yaml": `# ${"x".repeat(DEFAULT_LIMITS.document / 4)}`,
    });
    symlinkSync(join(dir, "outside.yaml"), join(dir, "p/link.test.yaml"));
    const { sources, said } = await gather(dir, ["p"]);
    expect(sources).toEqual([{ name: join(dir, "p/plugin.yaml"), text: plugin("command: id") }]);
    expect(said).toEqual([
      expect.stringMatching(/a private key.*: p\/key.test.yaml$/),
      expect.stringMatching(/no room.*: p\/large.test.yaml$/),
      expect.stringMatching(/outside the plug-in's folder.*: p\/link.test.yaml$/),
    ]);
  });
});
