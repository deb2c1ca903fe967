import { randomBytes } from "node:crypto";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { DEFAULT_LIMITS, Refusal } from "../../../runtime/definitions/index.js";
import { service } from "../../support/service.js";
import { MB, callError, hostOf, httpServer, send, tcpServer } from "./wire.js";

async function replyOf(answer, request, context) {
  return send((await service(() => answer)).url, request, context);
}

test("any status is a reply, with each header as often as it came", async () => {
  const url = await tcpServer((socket) =>
    socket.end("HTTP/1.1 500 Oops\r\nX-Tag: a, b\r\nx-tag: c\r\n__proto__: d\r\n\r\nuntil the end"),
  );
  const { status, headers, body } = await send(url);
  expect([status, body.text(), Object.getPrototypeOf(headers)]).toEqual([500, "until the end", null]);
  expect(Object.entries(headers)).toEqual([
    ["x-tag", ["a, b", "c"]],
    ["__proto__", ["d"]],
  ]);
});

describe("compression", () => {
  const text = randomBytes(100_000).toString("hex");
  const codings = [
    ["gzip", gzipSync(text)],
    ["deflate", deflateSync(text)],
    ["Deflate", deflateRawSync(text)],
    ["br", brotliCompressSync(text)],
    ["deflate, gzip", gzipSync(deflateSync(text))],
  ];

  test.each(codings)("%s is undone", async (coding, body) => {
    expect((await replyOf({ headers: { "content-encoding": coding }, body })).body.text()).toBe(text);
  });

  test.each(codings)("%s that is cut off is an error", async (coding, body) => {
    const outcome = await replyOf({ headers: { "content-encoding": coding }, body: body.subarray(0, -9) });
    expect(outcome).toEqual(callError("unknown", expect.stringContaining("the compressed data is cut off")));
  });

  test("a body that is not what it claims is an error", async () => {
    const outcome = await replyOf({ headers: { "content-encoding": "gzip" }, body: "plain text" });
    expect(outcome).toEqual(callError("unknown", expect.stringContaining("incorrect header check")));
  });

  test("a coding that is no compression is passed over", async () => {
    expect((await replyOf({ headers: { "content-encoding": "UTF-8" }, body: "a" })).body.text()).toBe("a");
  });

  test("layer upon layer is refused", async () => {
    const outcome = await replyOf({ headers: { "content-encoding": "br,br,br,br,br" }, body: "a" });
    expect(outcome).toEqual(callError("final", "the reply is compressed more than 4 times over"));
  });
});

test.each([
  ["GET", 200, { "content-encoding": "gzip", "content-type": "text/plain; charset=runic" }],
  ["GET", 204, { "content-encoding": "br" }],
  ["GET", 304, { "content-length": 900 * MB }],
  ["HEAD", 200, { "content-length": 900 * MB }],
  ["HEAD", 200, { "content-length": 20, "content-encoding": "deflate" }],
])("an empty body is no error: %s %i %j", async (method, status, headers) => {
  const reply = await replyOf({ status, headers }, { method });
  expect([reply.status, reply.body.text()]).toEqual([status, ""]);
});

test.each([
  ["its length", "Content-Length: 10\r\n\r\nhalf"],
  ["its last chunk", "Transfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n"],
  ["its length, compressed", "Content-Encoding: gzip\r\nContent-Length: 99\r\n\r\n\x1f\x8b\x08"],
])("a body that ends before %s is an error", async (_, rest) => {
  const url = await tcpServer((socket) => socket.end(`HTTP/1.1 200 OK\r\n${rest}`, "latin1"));
  expect(await send(url, { use: "none" })).toEqual(
    callError("unknown", `cannot read the reply from ${hostOf(url)}: the connection was closed (ECONNRESET)`),
  );
});

describe("the charset", () => {
  const declared = (charset) => `<?xml version="1.0" encoding='${charset}'?><a>Zoë</a>`;

  test.each([
    ["is UTF-8 by default", "text/plain", Buffer.from("Zoë"), "Zoë"],
    ["is not guessed", "text/plain", Buffer.from("Zoë!", "latin1"), "Zo\uFFFD!"],
    ["follows a UTF-8 mark over the header", "text/plain; charset=latin1", Buffer.from("\uFEFFZoë"), "Zoë"],
    ["follows a UTF-16 mark", "text/plain; charset=utf-8", Buffer.from("\uFEFFZoë", "utf16le").swap16(), "Zoë"],
    ["can be ISO-8859-1", "text/plain; charset=ISO-8859-1", Buffer.from([0x80, 0xeb]), "\x80ë"],
    ["can be windows-1252", 'text/plain; charset="windows-1252"', Buffer.from([0x80, 0xeb]), "€ë"],
    ["can be Shift JIS", "text/plain; charset=Shift_JIS", Buffer.from([0x8b, 0x8b, 0x97, 0x5e]), "給与"],
    ["follows an XML declaration", "text/xml", Buffer.from(declared("latin1"), "latin1"), declared("latin1")],
    ["follows the header over that", "text/xml; charset=utf-8", Buffer.from(declared("latin1")), declared("latin1")],
    ["is UTF-16 without a mark", "text/xml", Buffer.from(declared("UTF-16"), "utf16le"), declared("UTF-16")],
    ["is not a UTF-16 that is only claimed", "text/xml", Buffer.from(declared("UTF-16")), declared("UTF-16")],
  ])("%s", async (_, type, body, text) => {
    expect((await replyOf({ headers: { "content-type": type }, body })).body.text()).toBe(text);
  });

  test("that is unknown troubles only those who read the text", async () => {
    const { body } = await replyOf({ headers: { "content-type": "text/plain; charset=runic" }, body: "abc" });
    expect(Buffer.concat([...body.bytes()]).toString()).toBe("abc");
    expect(() => body.text()).toThrow(new Refusal('the reply\'s charset "runic" is not known'));
  });
});

describe("the response limit", () => {
  const context = { limits: { ...DEFAULT_LIMITS, response: 2 * MB } };
  const refused = callError("final", "the reply is larger than the response limit of 2 MB");

  test("admits a reply of just that size", async () => {
    expect((await replyOf({ body: Buffer.alloc(2 * MB) }, {}, context)).body.size).toBe(2 * MB);
  });

  test("refuses an announced length without waiting for the body", async () => {
    const url = await httpServer((_, response) => response.writeHead(200, { "content-length": 3 * MB }).flushHeaders());
    expect(await send(url, {}, context)).toEqual(refused);
  });

  test("refuses a reply that has no end", async () => {
    const url = await httpServer((_, response) => response.write(Buffer.alloc(3 * MB)));
    expect(await send(url, {}, context)).toEqual(refused);
  });

  test("counts bytes after decompression", async () => {
    const answer = { headers: { "content-encoding": "gzip" }, body: gzipSync(Buffer.alloc(20 * MB)) };
    expect(await replyOf(answer, {}, context)).toEqual(refused);
  });

  test("does not hold for a stream", async () => {
    const body = randomBytes(5 * MB);
    const reply = await replyOf({ body }, { use: "stream" }, context);
    expect(Buffer.concat([...reply.body.bytes()]).equals(body)).toBe(true);
  });

  test("only shortens a body that no rule reads", async () => {
    const { status, body } = await replyOf({ body: "x".repeat(5 * MB) }, { use: "none" }, context);
    expect([status, body.text().length]).toEqual([200, 2 * MB]);
  });
});
