import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { WsdlCache } from "../../../runtime/calls/soap/index.js";
import { DEFAULT_LIMITS } from "../../../runtime/definitions/index.js";
import { folder } from "../../support/folder.js";
import { service } from "../../support/service.js";
import { FIXTURES, fixture, importing, refused, request } from "./support.js";

const ECHO = fixture("echo.wsdl");
const bearer = (token) => ({ type: "bearer", token });
const fromFiles = (files, options) => request({ wsdl: "a.wsdl" }, { folder: folder(files), ...options });

describe("a WSDL file", () => {
  test.each([
    ["utf-16le", "utf-8", "Größe", true],
    ["utf-8", "utf-8", "Größe", true],
    ["utf-8", "iso-8859-1", "Größe", false],
    ["windows-1252", "utf-8", "Œuvre", false],
    ["windows-1251", "windows-1251", "Имя", false],
    ["shift_jis", "Shift_JIS", "名前", false],
  ])("is read when saved as %s and declared as %s", async (saved, declared, name, addBOM) => {
    const text = ECHO.replace("utf-8", declared).replace('name="text"', `name="${name}"`);
    const plugin = folder({ "a #1.wsdl": iconv.encode(text, saved, { addBOM }) });
    const { body } = await request({ wsdl: "a #1.wsdl", args: { [name]: "x" } }, { folder: plugin });
    expect(body.text).toContain(`<jw1:${name}>x<`);
  });

  test.each([
    [{}, /^cannot read the WSDL a.wsdl: there is no such file$/],
    [{ "a.wsdl/b": "" }, /it is not a file/],
    [{ "a.wsdl": "<definitions" }, /^cannot read the WSDL a.wsdl: /],
    [{ "a.wsdl": "<html/>" }, /begins with <html>/],
    [{ "a.wsdl": "<description/>" }, /WSDL 2.0/],
    [{ "a.wsdl": importing("my types/b.xsd") }, /import my types\/b.xsd: there is no such file/],
    [{ "a.wsdl": importing("ftp://a.test/b") }, /is not a file or an http or https URL/],
    [{ "a.wsdl": importing("a.wsdl") }, /describes no SOAP operation/],
  ])("is refused: %j", async (files, message) => {
    expect(await fromFiles(files)).toEqual(refused(expect.stringMatching(message)));
  });

  test.each(["../outside.wsdl", "link/outside.wsdl"])("cannot import %s", async (location) => {
    const root = folder({ "outside.wsdl": ECHO, "plugin/a.wsdl": importing(location) });
    symlinkSync(root, join(root, "plugin/link"), "junction");
    for (const wsdl of ["a.wsdl", location]) {
      const made = await request({ wsdl }, { folder: join(root, "plugin") });
      expect(made).toEqual(refused(expect.stringContaining("outside the plug-in's folder")));
    }
  });

  test.each([100, ECHO.length + 10])("has a size limit that its imports count towards: %i", async (document) => {
    const made = await fromFiles({ "a.wsdl": importing("b"), b: ECHO }, { limits: { ...DEFAULT_LIMITS, document } });
    expect(made).toEqual(refused(expect.stringContaining("document limit")));
  });
});

describe("a WSDL by URL", () => {
  test("finds its imports from where a redirect led", async () => {
    const api = await service(({ url }) =>
      url === "/?wsdl" ? { status: 302, headers: { location: "/payroll/service.wsdl" } } : { body: fixture(url) },
    );
    expect(await request({ wsdl: `${api.url}/?wsdl`, args: { run: "1" } })).toMatchObject({ kind: "rest" });
    expect(api.requests).toHaveLength(6);
  });

  test("shows the credentials only to its own origin and the endpoint's", async () => {
    const endpoint = await service(() => ({ body: ECHO }));
    const stranger = await service(() => ({ body: importing(endpoint.url) }));
    const home = await service(() => ({ body: importing(stranger.url) }));
    await request({ wsdl: home.url, endpoint: endpoint.url, auth: bearer("t0ken") });
    const seen = [home, stranger, endpoint].map(({ requests }) => requests[0].headers.authorization);
    expect(seen).toEqual(["Bearer t0ken", undefined, "Bearer t0ken"]);
  });

  test("cannot import a file", async () => {
    const api = await service(() => ({ body: importing(pathToFileURL(join(FIXTURES, "echo.wsdl"))) }));
    expect(await request({ wsdl: api.url })).toEqual(refused(expect.stringContaining("not an http or https URL")));
  });

  test("has the size limit", async () => {
    const api = await service(() => ({ body: ECHO }));
    const made = await request({ wsdl: api.url }, { limits: { ...DEFAULT_LIMITS, document: 100 } });
    expect(made).toEqual(refused(expect.stringContaining("limit of 100 bytes")));
  });

  test.each([
    [503, "unsent"],
    [429, "unsent"],
    [404, "final"],
    [401, "final"],
  ])("that answers %i leaves the call %s", async (status, delivery) => {
    const api = await service(() => ({ status }));
    const message = `cannot read the WSDL ${api.url}/: the server answered with status ${status}`;
    expect(await request({ wsdl: api.url })).toEqual({ kind: "error", delivery, message });
  });

  test("whose connection breaks leaves the call unsent", async () => {
    const api = await service(({ response }) => void response.destroy());
    expect(await request({ wsdl: api.url })).toMatchObject({ kind: "error", delivery: "unsent" });
  });
});

describe("the cache", () => {
  test("fetches once for each set of credentials, also for calls at the same time", async () => {
    const api = await service(() => ({ body: ECHO }));
    const wsdls = new WsdlCache();
    const as = (token) => request({ wsdl: api.url, auth: bearer(token) }, { wsdls });
    await Promise.all([as("one"), as("one"), as("two")]);
    await as("one");
    expect(api.requests.map(({ headers }) => headers.authorization).sort()).toEqual(["Bearer one", "Bearer two"]);
  });

  test("keeps no failure", async () => {
    const api = await service((_, count) => (count === 1 ? { status: 503 } : { body: ECHO }));
    const wsdls = new WsdlCache();
    expect((await request({ wsdl: api.url }, { wsdls })).kind).toBe("error");
    expect((await request({ wsdl: api.url }, { wsdls })).kind).toBe("rest");
  });

  test("ends only the call that is aborted, of those that wait for one WSDL", async () => {
    let asked;
    const hanging = new Promise((resolve) => (asked = resolve));
    const api = await service((_, count) => (count === 1 ? asked() : { body: ECHO }));
    const wsdls = new WsdlCache();
    const [leader, follower] = [new AbortController(), new AbortController()];
    const calls = [leader, follower, new AbortController()].map(({ signal }) =>
      request({ wsdl: api.url }, { wsdls, signal }),
    );
    await hanging;
    follower.abort();
    expect((await calls[1]).kind).toBe("error");
    leader.abort();
    expect([(await calls[0]).kind, (await calls[2]).kind]).toEqual(["error", "rest"]);
  });

  test("parses a file once, and again when an import changes", async () => {
    const pluginFolder = folder({ "a.wsdl": importing("b.wsdl"), "b.wsdl": ECHO });
    const wsdls = new WsdlCache();
    const get = () => wsdls.get({ wsdl: "a.wsdl", pluginFolder, limit: DEFAULT_LIMITS.document });
    expect(await get()).toBe(await get());
    writeFileSync(join(pluginFolder, "b.wsdl"), ECHO.replaceAll("echo.test", "moved.test"));
    expect((await get()).ports[0].address).toBe("http://moved.test/soap");
  });

  test.each([{ entries: 2 }, { size: ECHO.length * 2 }])("drops the least recently used past %j", async (bounds) => {
    const api = await service(() => ({ body: ECHO }));
    const wsdls = new WsdlCache(bounds);
    for (const name of "abacab") await request({ wsdl: `${api.url}/${name}` }, { wsdls });
    expect(api.requests.map(({ url }) => url)).toEqual(["/a", "/b", "/c", "/b"]);
  });
});
