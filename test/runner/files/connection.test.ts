import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../../runtime/definitions/index.js";
import { pluginFrom, prepareJob, readConnection } from "../../../runtime/runner/index.js";
import { folder } from "../../support/folder.js";
import { pluginText, problemsIn } from "../../support/plugin.js";

const PLUGIN = pluginText(`
connection:
  host: { default: localhost }
  token: { type: password, required: true, exclude: "<" }
attributes: { values: {} }
steps: [{ command: ls }]`);

async function connect(content, { files, env = {} } = {}) {
  const file = join(folder({ ...files, connection: content }), "connection");
  const plugin = await pluginFrom(PLUGIN, "plugin.yaml", DEFAULT_LIMITS);
  const { host, token } = prepareJob(plugin, await readConnection(file, plugin, env, DEFAULT_LIMITS), {}).values;
  return { host, token };
}

const refusals = (content) =>
  connect(content).catch((error) =>
    problemsIn(error).map(({ line, column, message }) => `${line}:${column} ${message}`),
  );

test.each([
  ["a map of values", "host: höst\ntoken: 007\n"],
  ["a document", "kind: connection\nname: live\nplugin: sample\nvalues: { host: höst, token: 007 }"],
  ["a document without its kind", "values: { host: höst, token: 007 }"],
  ["JSON", '{"host": "h\\u00f6st", "token": "007"}'],
  ["UTF-16 with CRLF", Buffer.from("\ufeffhost: höst\r\ntoken: 007\r\n", "utf16le")],
  ["Windows-1252", Buffer.from("host: höst\ntoken: 007", "latin1")],
])("reads %s", async (_, content) => {
  expect(await connect(content)).toEqual({ host: "höst", token: "007" });
});

test("a value is plain text, and a key without one leaves the default", async () => {
  expect(await connect('host:\ntoken: "${HOME}{{host}}@now()"')).toEqual({
    host: "localhost",
    token: "${HOME}{{host}}@now()",
  });
});

test("a value can come from the environment, or from a file beside the connection", async () => {
  const options = { env: { HOST: "ledger" }, files: { "keys/token": "\ufeff sesame\r\n" } };
  expect(await connect("host: { env: HOST }\ntoken: { file: keys/token }", options)).toEqual({
    host: "ledger",
    token: " sesame",
  });
});

test("reports every fault with its place", async () => {
  const content =
    "plugin: other\nvalues:\n  host: { env: HOST }\n  tokn: { file: absent }\n  values: { env: A, file: b }";
  expect(await refusals(content)).toEqual([
    '1:9 this connection is for "other", but the plug-in is "sample"',
    "3:16 the environment variable HOST is not set",
    '4:3 "tokn" is not an attribute of sample',
    "4:17 the file cannot be read: no such file or directory",
    '5:3 "values" is a job attribute, so the connection cannot set it',
    '5:3 a value is text, or has either "env" or "file"',
  ]);
});

test("a value that its attribute refuses is reported where it stands", async () => {
  expect(await refusals("host: h\ntoken: a<b")).toEqual(['2:8 "token" cannot hold any of "<"']);
});

test("a file of mixed encodings is refused", async () => {
  const content = Buffer.concat([Buffer.from("token: sésame\n"), Buffer.from("host: h\xf6st", "latin1")]);
  expect(await refusals(content)).toEqual([expect.stringMatching(/^1:9 this looks like UTF-8/)]);
});

describe("no problem shows a secret", () => {
  test.each([
    "token: sesame\ntoken: sesame",
    "tokn: sesame",
    "token: sesame<",
    "token: @sesame",
    "token: *sesame",
    "token: &sesame",
    "token: !sesame",
    "token: !sesame!sesame",
    "token: |sesame",
    "token: >sesame",
    "token: {sesame}",
    "token: {{sesame}}",
    "token: [sesame",
    "token: ]sesame",
    "token: sesame: sesame",
    "token: 'sesame",
    'token: "\\Usesame00"',
    "token:sesame",
    "host: h\ntoken:sesame",
    "{ token:sesame }",
    "{ token: open,sesame }",
    "token: { env: sesame }",
    "token: { file: sesame }",
    "\ttoken: sesame\n\t\thost: h",
    "kind: sesame\nvalues: { token: sesame }",
    '{"token": "sesame" "host": "h"}',
    "sesame",
  ])("%j", async (content) => {
    const error = await connect(content).catch((thrown) => thrown);
    expect(problemsIn(error)[0].line).toBeGreaterThan(0);
    expect(error.message + JSON.stringify(error.problems)).not.toContain("sesame");
  });
});
