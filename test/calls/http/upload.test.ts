import { createHash } from "node:crypto";
import { appendFileSync, createReadStream, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { hashBody, networkTransport } from "../../../runtime/calls/http/index.js";
import { callContext, wireRequest } from "../../support/call-context.js";
import { folder } from "../../support/folder.js";
import { service } from "../../support/service.js";
import { MB, callError, follow, httpServer, send, stoppedServer } from "./wire.js";

const BINARY = Buffer.from([0, 0xff, 0x0d, 0x0a, 0x2d, 0x2d, 0x80]);

const recorder = () => service(() => ({ status: 204 }));
const putFile = (file, headers = []) => ({ method: "PUT", headers, body: { kind: "file", file } });
const postParts = (parts, headers = []) => ({ method: "POST", headers, body: { kind: "multipart", parts } });

function sparseFile(size) {
  const path = join(folder({ "big.bin": "" }), "big.bin");
  truncateSync(path, size);
  return path;
}

/** The parts of a recorded request, as Node's own parser reads them. */
async function partsOf({ bytes, headers }) {
  const form = await new Response(bytes, { headers }).formData();
  const read = async (file) => ({ filename: file.name, type: file.type, bytes: Buffer.from(await file.arrayBuffer()) });
  return Promise.all(
    [...form].map(async ([name, value]) => [name, typeof value === "string" ? value : await read(value)]),
  );
}

describe("a file", () => {
  test.each([
    ["pay.CSV", BINARY, [], "text/csv"],
    ["pay", Buffer.alloc(0), [], "application/octet-stream"],
    ["pay.csv", BINARY, [["Content-Type", "text/plain; charset=latin1"]], "text/plain; charset=latin1"],
  ])("%s is sent as it is, with its length and type", async (name, bytes, headers, type) => {
    const api = await recorder();
    await send(api.url, putFile(name, headers), { folder: folder({ [name]: bytes }) });
    expect(api.requests[0]).toMatchObject({
      bytes,
      headers: { "content-type": type, "content-length": `${bytes.length}` },
    });
  });

  test.each([
    ["absent.csv", "there is no such file (ENOENT)"],
    ["reports", "it is a folder"],
  ])("%s is reported before anything is sent", async (file, cause) => {
    let requests = 0;
    const url = await httpServer(() => requests++);
    const dir = folder({ "reports/a.csv": "a" });
    const parts = [
      { name: "a", file: "reports/a.csv" },
      { name: "b", file },
    ];
    const refused = callError("final", `cannot upload ${join(dir, file)}: ${cause}`);
    expect(await send(url, putFile(file), { folder: dir })).toEqual(refused);
    expect(await send(url, postParts(parts), { folder: dir })).toEqual(refused);
    expect(requests).toBe(0);
  });

  test("that grows is sent at its first length, and one that shrinks is an error", async () => {
    const path = sparseFile(64 * MB);
    const url = await httpServer((request, response) => {
      if (request.url === "/grow") appendFileSync(path, "more");
      else truncateSync(path, 1);
      countBytes(request, response);
    });
    expect((await send(`${url}/grow`, putFile(path))).body.text()).toBe(`${64 * MB}`);
    expect(await send(`${url}/shrink`, putFile(path))).toEqual(
      callError("unknown", `cannot upload ${path}: it became shorter while it was being read`),
    );
  });

  test("is sent again after a 307", async () => {
    const api = await service(({ url }) => (url === "/a" ? { status: 307, headers: { location: "/b" } } : {}));
    await follow(`${api.url}/a`, putFile("f"), { folder: folder({ f: BINARY }) });
    expect(api.requests.map(({ bytes }) => bytes)).toEqual([BINARY, BINARY]);
  });
});

describe("a reply before the end of an upload", () => {
  test("that declines it ends the upload", async () => {
    const url = await httpServer((_, response) => response.writeHead(413, { "content-length": 2 }).write("no"));
    const reply = await send(url, putFile(sparseFile(64 * MB)));
    expect([reply.status, reply.body.text()]).toEqual([413, "no"]);
  });

  test("that accepts it lets the upload finish", async () => {
    let received;
    const url = await httpServer((request, response) => {
      received = sizeOf(request);
      response.writeHead(202).end();
    });
    expect((await send(url, putFile(sparseFile(64 * MB)))).status).toBe(202);
    expect(await received).toBe(64 * MB);
  });

  test("can echo it", async () => {
    const url = await httpServer((request, response) => request.pipe(response));
    expect((await send(url, putFile(sparseFile(32 * MB)))).body.size).toBe(32 * MB);
  });
});

describe("a URL as the source", () => {
  test("is fetched through its redirects, with none of the call's headers", async () => {
    const api = await recorder();
    const source = await service(({ url }) =>
      url === "/real" ? { body: BINARY } : { status: 302, headers: { location: "/real" } },
    );
    const headers = Object.entries({ Authorization: "Bearer t", "X-Tenant": "7" });
    await send(api.url, postParts([{ name: "f", file: `${source.url}/May%20pay.pdf?sig=1` }], headers));
    expect(await partsOf(api.requests[0])).toEqual([
      ["f", { filename: "May pay.pdf", type: "application/pdf", bytes: BINARY }],
    ]);
    expect(JSON.stringify(source.requests.map((request) => request.headers))).not.toMatch(/authorization|tenant/);
  });

  test.each([
    [404, "final"],
    [503, "unsent"],
  ])("that answers %i is %s", async (status, delivery) => {
    const [api, source] = [await recorder(), await service(() => ({ status }))];
    expect(await send(api.url, putFile(`${source.url}/f?sig=1`))).toEqual(
      callError(delivery, `cannot fetch ${source.url}/f for upload: the status is ${status}`),
    );
    expect(api.requests).toEqual([]);
  });

  test("that cannot be reached leaves the upload unsent", async () => {
    const outcome = await send((await recorder()).url, putFile(await stoppedServer()));
    expect(outcome).toEqual(callError("unsent", expect.stringMatching(/^cannot fetch .* connection refused/)));
  });
});

describe("multipart", () => {
  test("holds texts and files in their order", async () => {
    const api = await recorder();
    const parts = [
      { name: "note", text: "Zoë\n--" },
      { name: "data", file: "in/März.csv" },
      { name: "data", file: "in/März.csv", filename: "other.bin", contentType: "image/png" },
      { name: "meta", text: "{}", filename: "meta.json" },
    ];
    await send(api.url, postParts(parts), { folder: folder({ "in/März.csv": BINARY }) });
    expect(await partsOf(api.requests[0])).toEqual([
      ["note", "Zoë\n--"],
      ["data", { filename: "März.csv", type: "text/csv", bytes: BINARY }],
      ["data", { filename: "other.bin", type: "image/png", bytes: BINARY }],
      ["meta", { filename: "meta.json", type: "application/json", bytes: Buffer.from("{}") }],
    ]);
  });

  test("keeps names inside their quotes", async () => {
    const api = await recorder();
    await send(api.url, postParts([{ name: 'a"\r\nX: 1', filename: 'b"; name="c\\', text: "" }]));
    expect(api.requests[0].body).toContain('; name="a%22%0D%0AX: 1"; filename="b%22; name=%22c%5C"\r\n');
  });

  test("refuses a line break in a content type", async () => {
    const outcome = await send(
      (await recorder()).url,
      postParts([{ name: "a", text: "", contentType: "a/b\r\nX: 1" }]),
    );
    expect(outcome).toEqual(callError("final", 'the content type of the part "a" holds a line break'));
  });

  test.each([
    ["application/json", /^multipart\/form-data; boundary=([\w-]+)$/],
    ["multipart/related", /^multipart\/related; boundary=([\w-]+)$/],
    ["multipart/mixed; boundary=mine", /^multipart\/mixed; boundary=(mine)$/],
  ])("names its boundary when the author wrote %s", async (written, sent) => {
    const api = await recorder();
    await send(api.url, postParts([{ name: "a", text: "1" }], [["content-type", written]]));
    const [{ headers, body }] = api.requests;
    expect(body.split("\r\n")[0]).toBe(`--${sent.exec(headers["content-type"])[1]}`);
  });
});

describe("hashBody", () => {
  test.each([
    ["no body", {}],
    ["a text", { headers: [["Content-Type", "text/plain; charset=latin1"]], body: { kind: "text", text: "é" } }],
    ["a file", putFile("f")],
    ["multipart", postParts([{ name: "a", file: "f" }])],
  ])("hashes what is sent for %s", async (_, overrides) => {
    const api = await recorder();
    const [request, context] = [wireRequest(api.url, overrides), callContext({ folder: folder({ f: BINARY }) })];
    const hash = await hashBody(request, context);
    await networkTransport({ ...request }, context);
    expect(hash).toBe(createHash("sha256").update(api.requests[0].bytes).digest("hex"));
  });

  test("reports a missing file", async () => {
    const outcome = await hashBody(wireRequest("http://127.0.0.1", putFile("absent")), callContext());
    expect(outcome).toEqual(callError("final", expect.stringContaining("there is no such file")));
  });
});

test.each(["a path", "a URL"])("250 MB from %s go up in flat memory", async (from) => {
  const path = sparseFile(250 * MB);
  const source = await httpServer((_, response) => createReadStream(path).pipe(response));
  const before = process.memoryUsage().arrayBuffers;
  let peak = 0;
  const url = await httpServer((request, response) => {
    response.setHeader("announced", request.headers["content-length"]);
    request.on("data", () => (peak = Math.max(peak, process.memoryUsage().arrayBuffers - before)));
    countBytes(request, response);
  });
  const { headers, body } = await send(url, putFile(from === "a path" ? path : source));
  expect([headers.announced[0], body.text()]).toEqual([`${250 * MB}`, `${250 * MB}`]);
  expect(peak).toBeLessThan(150 * MB);
});

function sizeOf(request) {
  let size = 0;
  request.on("data", (chunk) => (size += chunk.length));
  return new Promise((resolve) => request.on("end", () => resolve(size)));
}

async function countBytes(request, response) {
  response.end(`${await sizeOf(request)}`);
}
