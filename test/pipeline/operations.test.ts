import { describe, expect, test } from "vitest";
import { loadValues, parsePlugin, testConnection } from "../../runtime/index.js";
import { folder } from "../support/folder.js";
import { pluginText } from "../support/plugin.js";
import { service } from "../support/service.js";

const plugin = (body) =>
  parsePlugin(pluginText(`connection: { url: {}, token: { type: password } }\n${body}\nsteps: [{ command: exit 9 }]`));
const lookup = (load, more = "") =>
  plugin(`attributes: { site: {}, book: { type: lookup, required: true, load: { ${load} } } }\n${more}`);

const SESSION = `
pre: { rest: { url: "{{url}}/in" }, rules: [{ keep: { session: $.session } }] }
post: { rest: { url: "{{url}}/out/{{session}}" } }`;

describe("a load operation by command", () => {
  const LISTING = "open;sales ;north book\nshut;stock;south book\n\nopen;wages;east wing\n";

  test.each([
    ["line", ["open;sales ;north book", "shut;stock;south book", "open;wages;east wing"]],
    ["{ from: line, chars: 4 }", ["open", "shut"]],
    ["{ when: { line: { startsWith: shut } }, from: line }", ["shut;stock;south book"]],
    ["{ when: { line: { contains: wages } }, from: line, lastWords: 1 }", ["wing"]],
    ["{ when: { line: { endsWith: book } }, from: line, column: 2, separator: ; }", ["sales ", "stock"]],
    ["{ when: { line: { matches: ^o } }, from: line, after: ;, before: ;, trim: true }", ["sales", "wages"]],
    ["{ from: line, regex: '(\\w+) book' }", ["north", "south"]],
    ["{ when: { line: { contains: stock } }, from: line, startAt: st, through: k }", ["stock"]],
    ["{ when: { line: absent }, from: line }", []],
  ])("values: %s", async (values, expected) => {
    const cwd = folder({ listing: LISTING });
    const result = await loadValues(await lookup(`command: cat listing, values: ${values}`), "book", { cwd });
    expect(result).toMatchObject({ status: "ok", values: expected });
  });

  test("gives lines by default, and sees the other attributes", async () => {
    const books = await lookup('command: "echo {{site}}; echo all"');
    expect((await loadValues(books, "book", { with: { site: "north" } })).values).toEqual(["north", "all"]);
  });

  test("gives no values when it fails", async () => {
    const result = await loadValues(await lookup('command: "echo sales; exit 3"'), "book");
    expect(result).toMatchObject({ status: "failed", values: [], reason: expect.stringContaining("3") });
  });

  test("shows no secret among the values", async () => {
    const result = await loadValues(await lookup('command: "echo {{token}}"'), "book", {
      connection: { token: "sesame" },
    });
    expect(result.values).toEqual(["******"]);
  });

  test("exists only for a lookup", async () => {
    await expect(loadValues(await lookup("command: ls"), "bok")).rejects.toThrow(
      'sample has no lookup called "bok"\n  Did you mean "book"?',
    );
  });
});

describe("a load operation by REST", () => {
  test.each([
    ["JSON", { json: [{ id: 1 }, { id: "b" }] }, '"$[*].id"', ["1", "b"]],
    [
      "JSON, filtered",
      { json: [{ id: 1, open: true }, { id: 2 }, { id: 3, open: true }] },
      '{ when: { "$[*].open": true }, from: "@.id" }',
      ["1", "3"],
    ],
    ["XML", { body: "<r><b>sales</b><b>stock</b></r>" }, "/r/b", ["sales", "stock"]],
    ["other text", { body: "1,sales\r\n2,stock" }, '{ from: line, column: 2, separator: "," }', ["sales", "stock"]],
  ])("reads %s", async (_, reply, values, expected) => {
    const { url } = await service(() => reply);
    const books = await lookup(`rest: { url: "{{url}}" }, values: ${values}`);
    expect((await loadValues(books, "book", { connection: { url } })).values).toEqual(expected);
  });

  test.each([
    ["pre: true, post: true", 200, ["/in", "/books", "/out/s1"], ["sales"]],
    ["pre: true, post: true", 500, ["/in", "/books", "/out/s1"], []],
    ["pre: true", 200, ["/in", "/books"], ["sales"]],
    ["pre: false", 200, ["/books"], ["sales"]],
  ])("with %s and status %i", async (switches, status, paths, values) => {
    const api = await service(({ url }) =>
      url === "/books" ? { status, body: "sales" } : { json: { session: "s1" } },
    );
    const books = await lookup(`rest: { url: "{{url}}/books" }, ${switches}`, SESSION);
    expect((await loadValues(books, "book", { connection: { url: api.url } })).values).toEqual(values);
    expect(api.requests.map(({ url }) => url)).toEqual(paths);
  });
});

describe("a load operation by SOAP", () => {
  const envelope = (content) =>
    `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${content}</s:Body></s:Envelope>`;
  const book = (name, state) =>
    `<book><name>${name}</name><state>${state}</state><data><![CDATA[<id>${name}-1</id>]]></data></book>`;

  test.each([
    ["//book/name", ["sales", "stock"]],
    ["{ when: { //book/state: open }, from: ./name }", ["stock"]],
    ["{ from: //book/data, cdata: /id }", ["sales-1", "stock-1"]],
  ])("values: %s", async (values, expected) => {
    const body = envelope(`<books xmlns="urn:ledger">${book("sales", "shut")}${book("stock", "open")}</books>`);
    const { url } = await service(() => ({ headers: { "content-type": "text/xml" }, body }));
    const books = await lookup(`soap: { endpoint: "{{url}}", envelope: '${envelope("<list/>")}' }, values: ${values}`);
    expect((await loadValues(books, "book", { connection: { url } })).values).toEqual(expected);
  });
});

describe("the connection test", () => {
  test("passes or fails as its call does", async () => {
    const { url } = await service(({ headers }) => ({ status: headers.authorization === "Bearer right" ? 200 : 403 }));
    const ledger = await plugin(
      'connectionTest: { rest: { url: "{{url}}", auth: { type: bearer, token: "{{token}}" } } }',
    );
    expect((await testConnection(ledger, { connection: { url, token: "right" } })).status).toBe("ok");
    expect(await testConnection(ledger, { connection: { url, token: "wrong" } })).toMatchObject({
      status: "failed",
      reason: expect.stringContaining("403"),
    });
  });

  test("can have several steps, with rules, between pre and post", async () => {
    const { url } = await service(() => ({ json: { session: "s1" } }));
    const ledger = await plugin(`${SESSION}
connectionTest:
  pre: true
  post: true
  steps:
    - { name: Ping, command: "echo {{session}}", rules: [{ when: { line: s1 }, then: fail }] }
    - { name: Version, command: ls }`);
    const { steps } = await testConnection(ledger, { connection: { url } });
    expect(steps.map(({ name, status }) => `${name} ${status}`)).toEqual([
      "pre ok",
      "Ping failed",
      "Version skipped",
      "post ok",
    ]);
  });

  test("needs the connection's values, but nothing of a job", async () => {
    const ledger = await parsePlugin(
      pluginText(`
connection: { host: { required: true } }
attributes: { book: { required: true }, site: { default: "{{var.SITE}}" } }
connectionTest: { command: ls }
steps: [{ command: ls }]`),
    );
    expect((await testConnection(ledger, { connection: { host: "h" } })).status).toBe("ok");
    await expect(testConnection(ledger)).rejects.toThrow('"host" is required');
  });

  test("is optional", async () => {
    await expect(testConnection(await plugin(""))).rejects.toThrow('sample has no "connectionTest"');
  });
});
