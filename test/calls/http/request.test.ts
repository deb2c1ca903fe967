import { describe, expect, test } from "vitest";
import { secretSet } from "../../support/call-context.js";
import { service } from "../../support/service.js";
import { callError, hostOf, post, send } from "./wire.js";

const recorder = () => service(() => ({ status: 204 }));

describe("the URL", () => {
  test.each([
    ["/a/../b/./%2e%2e//c%2Fd?q=a+b&q='x'&b[]={1}|%zz", "/a/../b/./%2e%2e//c%2Fd?q=a+b&q='x'&b[]={1}|%zz"],
    ["", "/"],
    ["?q=1#fragment", "/?q=1"],
    ["/Zoë €\r\nX: y", "/Zo%C3%AB%20%E2%82%AC%0D%0AX:%20y"],
  ])("%j is sent as %j", async (given, sent) => {
    const api = await recorder();
    await send(api.url + given);
    expect(api.requests[0].url).toBe(sent);
  });

  test("its login becomes Basic authentication, and a secret", async () => {
    const api = await recorder();
    const secrets = secretSet();
    await send(`http://zo%C3%AB:p%40ss@${hostOf(api.url)}/`, {}, { secrets });
    const credentials = Buffer.from("zoë:p@ss").toString("base64");
    expect(api.requests[0].headers).toMatchObject({ authorization: `Basic ${credentials}`, host: hostOf(api.url) });
    expect([...secrets.known]).toEqual(["p%40ss", "p@ss", credentials]);
  });

  test("its login yields to an Authorization header", async () => {
    const api = await recorder();
    await send(`http://a:b@${hostOf(api.url)}/`, { headers: [["authorization", "Bearer t"]] });
    expect(api.requests[0].headers.authorization).toBe("Bearer t");
  });

  test.each([
    ["data:text/plain,x", "data:text/plain,x"],
    ["http://me:pw@127.0.0.1:99999/a?key=k", "http://127.0.0.1:99999/a"],
  ])("%s is refused", async (url, shown) => {
    expect(await send(url)).toEqual(callError("final", `"${shown}" is not a valid http or https URL`));
  });
});

describe("headers", () => {
  test("only a few are added", async () => {
    const api = await recorder();
    await send(api.url);
    await send(api.url, { method: "POST" });
    const added = {
      host: hostOf(api.url),
      "user-agent": "jobwright",
      accept: "*/*",
      "accept-encoding": "gzip, deflate, br",
      connection: "keep-alive",
    };
    expect(api.requests.map(({ headers }) => headers)).toEqual([added, { ...added, "content-length": "0" }]);
  });

  test("the author's replace those, and may repeat or bear any name", async () => {
    const api = await recorder();
    const written = { host: "localhost", "user-agent": "mine", accept: "text/csv", get: "1", common: "2", empty: "" };
    await send(api.url, { headers: [...Object.entries(written), ["X-Tag", "a"], ["x-tag", "b"]] });
    expect(api.requests[0].headers).toMatchObject({ ...written, "x-tag": "a, b" });
  });

  test("the author's framing is ignored", async () => {
    const api = await recorder();
    await send(api.url, post("é", Object.entries({ "Content-Length": "99", "Transfer-Encoding": "chunked" })));
    expect(api.requests[0]).toMatchObject({ body: "é", headers: { "content-length": "2" } });
    expect(api.requests[0].headers).not.toHaveProperty("transfer-encoding");
  });

  test.each(["X-Name", "Content-Disposition"])("%s travels as Latin-1 if it can, else as UTF-8", async (name) => {
    const api = await recorder();
    await send(api.url, post("x", [[name, "Zoë"]]));
    await send(api.url, post("x", [[name, "Łódź 🙂"]]));
    const [latin, wide] = api.requests.map(({ headers }) => headers[name.toLowerCase()]);
    expect([latin, Buffer.from(wide, "latin1").toString()]).toEqual(["Zoë", "Łódź 🙂"]);
  });

  test.each([
    [{ headers: [["X-Key", "a\r\nX-Other: b"]] }, "the header X-Key holds a line break or a control character"],
    [{ headers: [["X Key", "a"]] }, '"X Key" is not a valid header name'],
    [{ method: "GET /" }, '"GET /" is not an HTTP method'],
  ])("%j is refused", async (request, message) => {
    const api = await recorder();
    expect(await send(api.url, request)).toEqual(callError("final", message));
    expect(api.requests).toEqual([]);
  });
});

describe("a text body", () => {
  test.each([
    ["application/json", ' {"id": 9007199254740993123,\r\n', Buffer.from(' {"id": 9007199254740993123,\r\n')],
    ["text/plain", "\uFEFFZoë", Buffer.from("\uFEFFZoë")],
    ["text/plain; charset=ISO-8859-1", "Zoë", Buffer.from([0x5a, 0x6f, 0xeb])],
    ['text/plain;CHARSET="windows-1252"', "€", Buffer.from([0x80])],
    ["text/plain; charset=utf-16be", "é", Buffer.from([0, 0xe9])],
  ])("is sent as %s", async (type, text, bytes) => {
    const api = await recorder();
    await send(api.url, post(text, [["Content-Type", type]]));
    expect(api.requests[0]).toMatchObject({ bytes, headers: { "content-type": type } });
  });

  test.each(["GET", "DELETE", "POST"])("goes with %s, and gets no content type of ours", async (method) => {
    const api = await recorder();
    await send(api.url, { ...post("a=1"), method });
    expect(api.requests[0]).toMatchObject({ method, body: "a=1" });
    expect(api.requests[0].headers).not.toHaveProperty("content-type");
  });

  test.each([
    ["iso-8859-1", "the request's body holds a character that iso-8859-1 does not have"],
    ["runic", 'the request\'s charset "runic" is not known'],
  ])("is refused if %s cannot spell it", async (charset, message) => {
    const api = await recorder();
    const outcome = await send(api.url, post("Łukasz", [["Content-Type", `text/plain; charset=${charset}`]]));
    expect([outcome, api.requests]).toEqual([callError("final", message), []]);
  });
});
