import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { BUNDLE_TYPE } from "../../../runtime/protocol/index.js";
import { EXPORTER, connection, exportJob, job, testCatalog } from "../../support/catalog.js";

const TYPED = `# Keeps its types.
format: 1
name: "2024"
attributes:
  code: { default: 007 } # not seven
  id: { default: 12345678901234567890 }
steps:
  - rest:
      url: https://a.example
      method: POST
      json: { id: 12345678901234567890, price: 1.10, text: "5", code: 007, on: True, none: ~ }
`;
const WSDL = `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/" xmlns:t="urn:t" targetNamespace="urn:t">
<message name="In"/><portType name="P"><operation name="Ping"><input message="t:In"/></operation></portType>
<binding name="B" type="t:P"><soap:binding style="rpc" transport="http://schemas.xmlsoap.org/soap/http"/>
<operation name="Ping"><input><soap:body use="literal" namespace="urn:t"/></input></operation></binding>
<service name="S"><port name="Main" binding="t:B"><soap:address location="https://a.example"/></port></service></definitions>`;
const pinger = (wsdl = "api/ping.wsdl", operation = "Ping") =>
  `format: 1\nname: pinger\nsteps:\n  - soap: { wsdl: "${wsdl}", operation: ${operation} }\n`;

it("gives a document back as it was written, and takes that back as no change", async () => {
  const { apply, send, yaml } = await testCatalog();
  await apply(job("first"), TYPED, job("last"));
  expect(await yaml("/plugins/2024")).toBe(TYPED);
  const { text } = await send("GET", "/plugins/2024");
  expect(text).toContain(
    '{"kind":"plugin","name":"2024","format":1,"attributes":{"code":{"default":"007"},"id":{"default":"12345678901234567890"}}',
  );
  expect(text).toContain(
    '"json":{"id":12345678901234567890,"price":1.10,"text":"5","code":"007","on":true,"none":null}',
  );
  for (const same of [text, TYPED, `revision: 9\n${TYPED}updatedBy: me\n`])
    expect((await send("PUT", "/plugins/2024", same)).etag).toBe('"1"');

  expect((await send("PUT", "/plugins/2024", text.replace("POST", "PUT"))).etag).toBe('"2"');
  expect((await send("PUT", "/plugins/2024", await yaml("/plugins/2024"))).text).toContain(
    '"id":12345678901234567890,"price":1.10,"text":"5"',
  );
  await send("PUT", "/jobs/short", "# Says it.\ncommand: echo\n");
  expect(await yaml("/jobs/short")).toBe("kind: job\nname: short\n# Says it.\ncommand: echo\n");
});

it("reads JSON lists and other encodings", async () => {
  const { send, get } = await testCatalog();
  const list = JSON.stringify([
    { kind: "job", name: "a", command: "echo", description: null },
    { kind: "variables", name: "b", values: { n: 1 } },
  ]);
  expect((await send("POST", "/apply", list)).json.changes).toHaveLength(2);
  const text = job("été", "command: echo").replaceAll("\n", "\r\n");
  await send("POST", "/apply", Buffer.from(`\ufeff${text}`, "utf16le"));
  expect((await send("POST", "/apply", Buffer.from(text, "latin1"))).json.changes[0]).toMatchObject({
    name: "été",
    action: "unchanged",
  });
  expect((await get("/jobs/a")).description).toBeNull();
  for (const empty of ["", "# nothing\n---\n", "[]", "42", "\0"])
    expect((await send("POST", "/apply", empty)).status).toBe(400);
});

it("keeps a plug-in's files, and lets it read no others", async () => {
  const { send, apply, refused, get, catalog, services } = await testCatalog();
  const bundle = (...sources) => send("POST", "/apply", { sources }, { "content-type": BUNDLE_TYPE });
  const files = { "api/ping.wsdl": WSDL };
  expect((await bundle({ name: "p.yaml", text: pinger(undefined, "Pong"), files })).json.problems).toMatchObject([
    { file: "p.yaml", line: 4 },
  ]);
  expect((await bundle({ name: "p.yaml", text: pinger(), files })).json.changes[0].diff).toContain(
    "+++ plugin/pinger/api/ping.wsdl",
  );
  await apply(`${pinger()}title: Ping\n`);
  expect((await get("/plugins/pinger")).files).toEqual(files);
  expect(await refused(`${pinger()}files: {}\n`)).toEqual([expect.stringContaining("there is no such file")]);

  const draft = await catalog.draft(pinger(), "pinger");
  expect(readFileSync(join(draft.folder, "api/ping.wsdl"), "utf8")).toBe(WSDL);
  await expect(catalog.draft(pinger(), "other")).rejects.toThrow("there is no such file");
  const outside = join(services.settings.folder, "outside.wsdl");
  writeFileSync(outside, WSDL);
  for (const path of [outside, "../../../../outside.wsdl"])
    expect(await refused(pinger(path))).toEqual([expect.stringContaining("outside the plug-in's folder")]);
  for (const path of ["../up", "/root", "a//b", "a\\b", "c:d", "api", ""]) {
    expect((await bundle({ name: "p", text: pinger(), files: { ...files, [path]: "" } })).json.detail).toContain(
      `the path "${path}"`,
    );
  }
  expect((await bundle({ name: "p" })).json.problems[0].path).toBe("sources.0.text");
  expect(readdirSync(join(services.settings.folder, "plugins", "checking"))).toEqual([]);
});

it("reports a change against the stored documents that it would break, unless they are mended with it", async () => {
  const { apply, refused } = await testCatalog();
  const renamed = EXPORTER.replace("report:", "title:").replace("token:", "key:");
  await apply(
    EXPORTER,
    EXPORTER.replace("exporter", "importer"),
    connection(),
    exportJob(),
    "kind: variables\nname: a/one\nvalues: { x: 1 }\n",
  );
  expect((await refused(renamed)).sort()).toEqual([
    'connection/prod: this apply would break the stored connection "prod": "token" is not an attribute of exporter',
    'job/export: this apply would break the stored job "export": "report" is not an attribute of exporter',
  ]);
  expect(await refused(connection().replace("exporter", "importer"))).toEqual([
    expect.stringMatching(/^job\/export: .* is for the plug-in "importer"/),
  ]);
  expect(await refused("kind: variables\nname: a/two\nvalues: { x: 2 }\n")).toEqual([
    '3: "x" is already set for the folder "a", by "a/one"',
  ]);
  await apply(renamed, connection("url: u, key: k"), exportJob("title: t"));
});

it("refuses what is past a limit, and goes on serving", async () => {
  const { offer, apply, refused } = await testCatalog("sqlite", { limits: { document: 100_000 } });
  expect((await offer("#".repeat(100_001))).status).toBe(413);
  expect(await refused("[".repeat(500))).toEqual([expect.stringContaining("nested deeper than the limit")]);
  const swollen = (name) => job(name, `command: &a ${"x".repeat(20_000)}\nvariables: { a: *a, b: *a }`);
  expect(await refused(swollen("one"), swollen("two"))).toEqual([
    expect.stringContaining("expand past the document limit"),
  ]);
  await apply(swollen("one"));
});

it.each([
  ["memory", { memory: 48 * 1024 * 1024 }],
  ["time", { time: 1 }],
])("ends a check that takes too much %s", async (what, checkLimits) => {
  const { offer, get } = await testCatalog("sqlite", { checkLimits });
  expect((await offer(`steps: [${"a,".repeat(400_000)}]`)).json).toMatchObject({
    status: 413,
    detail: expect.stringContaining(`more ${what} than the limit`),
  });
  expect((await get("/plugins")).items).toEqual([]);
});
