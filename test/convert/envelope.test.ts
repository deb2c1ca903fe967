import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { importCtmai, looksLikeCtmai } from "../../runtime/convert/index.js";
import { DEFAULT_LIMITS, InvalidInput } from "../../runtime/definitions/index.js";
import { exported, pack } from "./build.js";

const json = JSON.stringify(exported({ app: { desc: "Löhne für März" } }));
const packed = pack(json);
const read = (content, limits) => importCtmai(content, { file: "a.ctmai", limits: { ...DEFAULT_LIMITS, ...limits } });
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

describe.each([
  ["as exported", Buffer.from(packed)],
  ["as a string", packed],
  ["in lines", `\r\n${packed.replace(/.{60}/g, "$&\r\n")}\r\n`],
  ["with a byte-order mark", Buffer.from(`\ufeff${packed}`)],
  ["in UTF-16", utf16(packed)],
  ["in big-endian UTF-16", utf16(packed).swap16()],
  ["in URL-safe base64", gzipSync(json).toString("base64url")],
  ["as raw gzip", gzipSync(json)],
  ["as plain JSON", Buffer.from(JSON.stringify(JSON.parse(json), undefined, 2))],
  ["as JSON in UTF-16", utf16(json)],
  ["as JSON in base64", Buffer.from(json).toString("base64")],
  ["with a byte-order mark inside", pack(`\ufeff${json}`)],
])("a file %s", (_, content) => {
  test("is read", async () => {
    const result = await read(content);
    expect(result).toEqual(await read(packed));
    expect(result.yaml).toContain("description: Löhne für März");
  });

  test("is recognised", () => expect(looksLikeCtmai(content)).toBe(true));
});

test.each(["", "format: 1\nname: app", '{"format": 1}', "a".repeat(100)])(
  "%j is not taken for an export",
  (content) => {
    expect(looksLikeCtmai(content)).toBe(false);
  },
);

test("JSON that is not Unicode is read as Windows-1252, with a warning", async () => {
  const { yaml, warnings } = await read(Buffer.from(json, "latin1"));
  expect(yaml).toContain("Löhne für März");
  expect(warnings).toMatchObject([{ message: "the JSON is not UTF-8, and is read as Windows-1252 (at $)" }]);
});

const damaged = gzipSync(json);
damaged[damaged.length - 6] ^= 0xff;

test.each([
  [" \n", "the file is empty"],
  ["name: ledger", 'the file is not base64: line 1 holds ":"'],
  [Buffer.from("PK\x03\x04"), "This is a ZIP archive"],
  [packed.slice(8), "the file is base64, but what it holds is not gzip data or JSON"],
  [damaged.toString("base64"), "the file's gzip data is damaged"],
  [pack("<app/>"), "what the file unpacks to is not JSON"],
  [json.slice(0, 40), "the file is cut off: its JSON ends early"],
  ['{"app": 1 2}', "the file's JSON is not valid at character 11"],
  [pack("[]"), "the file holds JSON, but not a plug-in"],
  [pack({ app: { executionTypes: "default" } }), "the file holds JSON, but not a plug-in"],
  [pack("[".repeat(100_000) + "]".repeat(100_000)), "nested deeper than the limit of 100 levels"],
])("bad input %# names its cause", async (content, cause) => {
  const error = await read(content).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InvalidInput);
  expect(error.message).toMatch(/^a\.ctmai: error: /);
  expect(error.message).toContain(cause);
});

test("a file is known to be cut off wherever it ends", async () => {
  for (let length = 4; length < packed.length - 3; length++)
    await expect(read(packed.slice(0, length))).rejects.toThrow("the file is cut off");
});

test("broken JSON is not quoted, because it can hold a password", async () => {
  const error = await read('{"defaultValue": hunter2}').catch((thrown) => thrown);
  expect(error.message).toBe("a.ctmai: error: the file's JSON is not valid");
});

test("unpacking stops at the limit", async () => {
  // Members of a gzip file follow one another, so this would unpack to 8 GB.
  const bomb = Buffer.concat(Array(512).fill(gzipSync(Buffer.alloc(16 << 20))));
  await expect(read(bomb)).rejects.toThrow("the file unpacks to more than the document limit of 16 MB");
  await expect(read(packed, { document: 100 })).rejects.toThrow("the file is larger than the document limit");
});
