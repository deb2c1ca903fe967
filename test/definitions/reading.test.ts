import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { formatDuration, parseDuration, parseSize, readDocument, toData } from "../../runtime/definitions/index.js";

function read(content, file = "file.yaml") {
  const { source, document } = readDocument(content, "thing", { file });
  return source.problems.length > 0 ? source.problems.map(({ message }) => message) : toData(document.node);
}

describe("encodings and line ends", () => {
  const TEXT = "title: Clôture – 5 €\nscript: |\n  one\n  two\n";
  const DATA = { title: "Clôture – 5 €", script: "one\ntwo\n" };
  const UNICODE = ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"];

  test.each(UNICODE)("%s with a byte-order mark", (encoding) => {
    expect(read(iconv.encode(TEXT, encoding, { addBOM: true }))).toEqual(DATA);
  });

  test.each([...UNICODE, "windows-1252"])("%s without one", (encoding) => {
    expect(read(iconv.encode(TEXT, encoding, { addBOM: false }))).toEqual(DATA);
  });

  test.each(["\r\n", "\r", "\r\r\n"])("lines that end in %j", (end) => {
    expect(read(TEXT.replaceAll("\n", end))).toEqual(DATA);
  });

  test("a file that is cut off within a character is refused", () => {
    const bytes = iconv.encode(TEXT, "utf-16le", { addBOM: true }).subarray(0, -1);
    expect(read(bytes)).toEqual(["the file begins as UTF-16LE, but is damaged or cut off"]);
  });

  test("UTF-8 with a stray byte is pointed out", () => {
    expect(read(Buffer.concat([Buffer.from(TEXT), Buffer.from("# caf\xe9", "latin1")]))).toEqual([
      "this looks like UTF-8, but other bytes of the file are not, so it is read as Windows-1252",
    ]);
  });

  test("a binary file is refused", () => {
    expect(read(Buffer.from([0x50, 0x4b, 3, 4, 0, 0, 8]))).toEqual(["this is not a text file"]);
  });
});

describe("values", () => {
  test("stay as they were typed", () => {
    const typed = ["007", "1.10", "no", "null", "~", "1e3", "0x1F", "2031-01-31", "9007199254740993123"];
    expect(read(`[${typed.join(", ")}]`)).toEqual(typed);
    expect(read(`%YAML 1.1\n---\n[${typed.join(", ")}]`)).toEqual(typed);
  });

  test("JSON's null is no value, whatever the file is called", () => {
    expect(read('{\n\t"a": null,\n\t"b": "null",\n\t"c": 1.10\n}')).toEqual({ a: null, b: "null", c: "1.10" });
  });

  test("a map's own keys outrank merged ones, and an earlier merge a later one", () => {
    const { both } = read("a: &a { x: 1, y: 1, z: 1 }\nb: &b { y: 2, w: 2 }\nboth: { x: 0, <<: [*a, *b], z: 3 }");
    expect(both).toEqual({ x: "0", y: "1", z: "3", w: "2" });
  });

  test("__proto__ is no key", () => {
    expect(read("__proto__: { admin: true }")).toEqual(['"__proto__" cannot be a key']);
  });
});

test.each([
  ["250ms", 250],
  ["45s", 45_000],
  ["1h30m", 5_400_000],
  ["2d", 172_800_000],
])("the duration %s", (text, milliseconds) => {
  expect(parseDuration(text)).toBe(milliseconds);
  expect(formatDuration(milliseconds)).toBe(text);
});

test.each(["", "5", "-1s", "5 seconds", "s", "99999d"])("%j is no duration", (text) => {
  expect(parseDuration(text)).toBeUndefined();
});

test("sizes", () => {
  expect(["512", "2kB", "1.5 MB", "1g", "big"].map(parseSize)).toEqual([512, 2048, 1_572_864, 2 ** 30, undefined]);
});
