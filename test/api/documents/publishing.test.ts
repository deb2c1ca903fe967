// A plug-in with its files, as an editor stores it.
import { expect, it } from "vitest";
import { BUNDLE_TYPE } from "../../../runtime/protocol/index.js";
import { EXPORTER, SECRET, connection, exportJob, testCatalog } from "../../support/catalog.js";

const bundle = (text, files) => ({ sources: [{ name: "plugin.yaml", text, files }] });
const AS_BUNDLE = { "content-type": BUNDLE_TYPE };

async function publisher() {
  const catalog = await testCatalog();
  const put = (text, files, headers) =>
    catalog.send("PUT", "/plugins/exporter", bundle(text, files), { ...AS_BUNDLE, ...headers });
  const dryRun = (text) => catalog.send("POST", "/apply?dryRun=true", bundle(text), AS_BUNDLE);
  return { ...catalog, put, dryRun };
}

it("keeps each text to the letter, as a revision of its own", async () => {
  const { put, yaml, catalog, dryRun } = await publisher();
  const texts = [
    EXPORTER,
    `${EXPORTER}# Only a comment: 007, é\n`,
    `\n\n${EXPORTER}  \n\n`,
    EXPORTER.trimEnd(),
    `# Above.\n---\n${EXPORTER}...\n# Below.\n`,
    '{ "format": 1,\n  "name": "exporter", "steps": [{ "command": "id" }] }',
    `---\n${EXPORTER}`.replaceAll("\n", "\r\n"),
  ];
  for (const [index, text] of texts.entries()) {
    expect((await put(text)).etag, text).toBe(`"${index + 1}"`);
    expect((await put(text)).etag).toBe(`"${index + 1}"`);
    expect((await catalog.open(await catalog.pin({ plugin: "exporter" }))).plugin.name).toBe("exporter");
  }
  for (const [index, text] of texts.entries())
    expect(await yaml(`/plugins/exporter/revisions/${index + 1}`)).toBe(text);
  expect(await yaml("/plugins/exporter")).toBe(texts.at(-1));
  expect((await dryRun(texts.at(-1))).json.changes[0].action).toBe("unchanged");
});

it("stores its files, under the same guards as any PUT", async () => {
  const { put, get, send } = await publisher();
  expect((await put(EXPORTER, { "a.test.yaml": "1" }, { "if-none-match": "*" })).status).toBe(201);
  expect((await put(EXPORTER, {}, { "if-none-match": "*" })).status).toBe(412);
  expect((await put(EXPORTER, { "a.test.yaml": "2" }, { "if-match": '"1"' })).etag).toBe('"2"');
  expect((await put(EXPORTER, {}, { "if-match": '"1"' })).status).toBe(412);
  expect((await put(EXPORTER)).json).toMatchObject({ revision: 2, files: { "a.test.yaml": "2" } });
  expect((await put(EXPORTER, {})).json.files).toEqual({});
  expect((await get("/plugins/exporter/revisions/1")).files).toEqual({ "a.test.yaml": "1" });

  expect((await put(EXPORTER, { "../a": "" })).status).toBe(400);
  expect((await put(EXPORTER.replace("exporter", "other"))).json.problems).toMatchObject([
    { file: "plugin.yaml", line: 2, message: 'the name differs from "exporter" in the address' },
  ]);
  const twice = { sources: [...bundle(EXPORTER).sources, ...bundle(EXPORTER).sources] };
  expect((await send("PUT", "/plugins/exporter", twice, AS_BUNDLE)).status).toBe(400);
});

it("names each job and connection that a change would break", async () => {
  const { apply, dryRun, put } = await publisher();
  await apply(
    EXPORTER,
    connection(`url: "https://a.example", user: me, token: ${SECRET}`),
    exportJob("report: sales, layout: pdf", "a/pdf"),
    exportJob("report: sales", "plain"),
  );
  const broken = async (from, to) => {
    const { status, json } = await dryRun(EXPORTER.replace(from, to));
    expect(status).toBe(400);
    return json.problems.map(
      ({ file, message }) => `${file}: ${message.replace(/^this apply would break .*?": /, "")}`,
    );
  };
  expect(await broken("[csv, pdf]", "[csv]")).toEqual(['job/a/pdf: "pdf" is not an option of "layout"']);
  expect(await broken("  user: {}\n", "")).toEqual(['connection/prod: "user" is not an attribute of exporter']);
  expect(await broken(/ {2}layout.*\n/, "")).toEqual(['job/a/pdf: "layout" is not an attribute of exporter']);
  expect(await broken("default: csv", "default: csv, state: hidden")).toEqual([
    expect.stringMatching(/^job\/a\/pdf: /),
  ]);
  expect(await broken("user: {}", "user: {}\n  tenant: { required: true }")).toEqual([
    expect.stringMatching(/^connection\/prod: .*"tenant"/),
  ]);
  expect((await put(EXPORTER.replace("[csv, pdf]", "[csv]"))).status).toBe(400);
});

it("warns once of a job that lacks what has become required", async () => {
  const { apply, dryRun, put } = await publisher();
  await apply(EXPORTER, connection(), exportJob("report: sales, passphrase: abcdef", "has"), exportJob("", "lacks"));
  const stricter = EXPORTER.replace("passphrase: {", "passphrase: { required: true,");
  expect((await dryRun(stricter)).json.warnings).toMatchObject([
    { file: "job/lacks", message: 'the stored job "lacks" has no value for "passphrase", which is now required' },
  ]);
  expect((await put(stricter)).status).toBe(200);
  expect((await dryRun(`${stricter}# More.\n`)).json.warnings).toEqual([]);
});
