import { lstatSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { EXPORTER, SECRET, connection, exportJob, testCatalog } from "../../support/catalog.js";

const AUTHOR = { authorization: "author" };
const stored = async (catalog) => {
  const { connection: pinned } = await catalog.open(await catalog.pin({ plugin: "exporter", connection: "prod" }));
  return Object.fromEntries((await pinned.values()).map(({ name, value }) => [name, value]));
};

it("shows no secret in an answer or a difference, and leaves none on the disk", async () => {
  const { apply, send, yaml, services } = await testCatalog();
  const texts = [
    JSON.stringify(await apply(EXPORTER, `# was ${SECRET}\n${connection()}`, exportJob(`PassPhrase: ${SECRET}`))),
  ];
  const [{ diff }] = await apply(connection(`url: "https://a.example", token: ${SECRET}-2`));
  expect(diff).toContain('-  token: "******"\n+  token: "****** (changed)"');

  // What a job set in the open becomes secret, and what was secret is no longer called so.
  await apply(exportJob(`report: ${SECRET}`, "open"));
  await apply(EXPORTER.replaceAll("{ type: password }", "{}").replace("report: {", "report: { secret: true,"));
  texts.push(
    JSON.stringify(
      await apply(exportJob("report: new", "open"), `${connection(`url: "https://a.example"`)}maxCalls: 2\n`),
    ),
  );
  for (const path of [
    "/connections",
    "/jobs",
    "/connections/prod",
    "/connections/prod/revisions/1",
    "/jobs/export",
    "/jobs/open/revisions/1",
  ]) {
    texts.push((await send("GET", path)).text, await yaml(path));
    expect(texts.at(-1)).toContain("******");
  }
  const files = readdirSync(services.settings.folder, { recursive: true }).map((name) =>
    join(services.settings.folder, name),
  );
  texts.push(...files.filter((file) => lstatSync(file).isFile()).map((file) => readFileSync(file, "latin1")));
  expect(texts.filter((text) => text.includes(SECRET))).toEqual([]);
});

it("quotes no secret in a problem, but still the lines of a plug-in beside it", async () => {
  const { apply, offer } = await testCatalog();
  await apply(EXPORTER, connection());
  const head = "kind: connection\nname: prod\nplugin: exporter\n";
  for (const text of [
    `${head}values: { url: u, token: "${SECRET} }`,
    `${head}values:\n  token: @${SECRET}\n  url: u`,
    `${head}values:\n  token: *${SECRET}\n  url: u`,
    `${head}values:\n  token: !${SECRET}\n  url: u`,
    `${head}values:\n  token: {${SECRET}: x}\n  url: u`,
    `${head}values: { url: u, token:${SECRET} }`,
    `${head}values: { url: u, token: a,${SECRET} }`,
    `${head}values: { url: u, tokn: ${SECRET} }`,
    `${head}values: { url: u, token: { env: ${SECRET} } }`,
    `${head}values: { url: u, token: [${SECRET}, b] }`,
    `${head}  token:${SECRET}`,
    `knd: connection\nname: prod\nvaluse: { token: ${SECRET} }`,
    `${EXPORTER}${connection()}`,
    `[{"format": 1, "name": "p", "steps": 1}, {"kind": "connection", "values": {"token": "${SECRET}"}}]`,
    exportJob(`passphrase: "@now(${SECRET}"`),
    exportJob(`passphrase: "@now(${SECRET}"`).replace("exporter", "absent"),
    exportJob(`passphrase: ${SECRET}, layout: xls`),
    EXPORTER.replace("token: { type: password }", "token: { type: select, options: [a] }"),
  ]) {
    const { status, text: answer } = await offer(text);
    expect([status, answer.includes(SECRET)], `${text}\n${answer}`).toEqual([400, false]);
  }
  const { problems } = (await offer(EXPORTER.replace("- rest", "\t- rest"), connection(`token: "${SECRET}`))).json;
  expect(problems.map(({ line, excerpt }) => [line, excerpt])).toEqual([
    [13, '  \t- rest: { url: "{{url}}" }'],
    [18, undefined],
  ]);
});

it("keeps a masked or omitted secret only while nothing that it is bound to changes", async () => {
  const { apply, refused, send, get, catalog } = await testCatalog();
  await apply(
    EXPORTER,
    EXPORTER.replace("exporter", "importer"),
    connection(),
    connection(undefined, "test"),
    exportJob(`passphrase: ${SECRET}`),
  );
  expect((await send("PUT", "/connections/prod", await get("/connections/prod"), AUTHOR)).etag).toBe('"1"');
  expect((await apply(`${connection('url: "https://a.example"')}description: Live\n`))[0].action).toBe("updated");
  expect((await stored(catalog)).token).toBe(SECRET);

  const again = (key, name = "token") => [
    expect.stringContaining(`"${name}" must be given again, because "${key}" changes`),
  ];
  expect(await refused(connection('url: "https://b.example", token: "******"'))).toEqual(again("values"));
  expect(await refused(connection('url: "https://a.example", user: me'))).toEqual(again("values"));
  expect(await refused(connection('url: "https://a.example"', "test").replace("exporter", "importer"))).toEqual(
    again("plugin"),
  );
  expect(await refused(connection('url: u, token: "******"', "copy"))).toEqual([
    '4: "token" is masked, but no value of it is stored',
  ]);
  expect(await refused(exportJob('passphrase: "******"').replace("prod", "test"))).toEqual(
    again("connection", "passphrase"),
  );

  await apply(exportJob('report: other, passphrase: "******"'), connection('url: u, token: ""'));
  expect((await catalog.open(await catalog.pin({ job: "export" }))).job.with).toEqual({
    report: "other",
    passphrase: SECRET,
  });
  expect(await stored(catalog)).toEqual({ url: "u", token: "" });
});

it("lets only an administrator write {env} and {file}, and only an author try a guess", async () => {
  const { apply, refused, send } = await testCatalog();
  const indirect = connection("url: u, token: { env: TOKEN }");
  const status = async (text, query = "", headers = AUTHOR) =>
    (await send("POST", `/apply${query}`, text, headers)).status;
  await apply(EXPORTER);
  expect([
    await status(indirect),
    await status(indirect, "?dryRun=true"),
    await status(connection("url: { file: /srv/url }")),
  ]).toEqual([403, 403, 403]);
  await apply(indirect);
  expect(await status(indirect)).toBe(200);
  expect([
    await status(indirect.replace("url: u", "url: v")),
    await status(`${connection("url: u")}maxCalls: 1\n`),
  ]).toEqual([403, 403]);
  expect(await status(connection(), "?dryRun=true", { authorization: "operator" })).toBe(403);
  expect(await status(connection())).toBe(200);
  expect(await refused(connection("url: { file: near }", "new"))).toEqual([
    '4: on a host, "file" must be an absolute path',
  ]);
});
