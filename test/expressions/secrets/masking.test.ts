import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { MASK, Secrets } from "../../../runtime/expressions/secrets/secrets.js";

function knowing(...texts) {
  const secrets = new Secrets();
  for (const text of texts) secrets.add(text);
  return secrets;
}

function streamed(secrets, parts) {
  const stream = secrets.stream();
  return parts.map((part) => stream.write(part)).join("") + stream.end();
}

const base64 = (text, alphabet = "base64") => Buffer.from(text).toString(alphabet);
const inJson = (text) => JSON.stringify(text).slice(1, -1);
const ENCODERS = {
  plain: (text) => text,
  percent: encodeURIComponent,
  "lower-case percent": (text) => encodeURIComponent(text).replace(/%../g, (escape) => escape.toLowerCase()),
  "percent twice": (text) => encodeURIComponent(encodeURIComponent(text)),
  form: (text) => new URLSearchParams({ a: text }).toString().slice(2),
  JSON: inJson,
  "JSON twice": (text) => inJson(inJson(text)),
  "JSON in a URL": (text) => encodeURIComponent(inJson(text)),
  "ASCII JSON": (text) =>
    inJson(text)
      .replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
      .replaceAll("/", "\\/"),
  XML: (text) => text.replaceAll("&", "&amp;").replace(/[^ -~]|[<>"']/gu, (each) => `&#${each.codePointAt(0)};`),
  CSV: (text) => text.replaceAll('"', '""'),
  shell: (text) => text.replaceAll("'", "'\\''"),
  "Latin-1": (text) => Buffer.from(text).toString("latin1"),
  base64,
  base64url: (text) => base64(text, "base64url"),
  "base64 in a URL": (text) => encodeURIComponent(base64(text)),
};

describe("spellings", () => {
  const unit = fc.oneof(
    fc.constantFrom(..."\"'\\/%&+ <\n\té😀"),
    fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
  );
  const secret = fc.string({ unit, minLength: 4, maxLength: 200, size: "max" }).map((text) => `k${text}z`);

  test.each(Object.keys(ENCODERS))("nothing of a secret survives as %s", (name) => {
    const property = fc.property(secret, (text) => {
      expect(knowing(text).mask(`(${ENCODERS[name](text)})`)).toBe(`(${MASK})`);
    });
    fc.assert(property, { numRuns: 40 });
  });

  test.each(["", "a:", "ab:", "abc:"])("inside base64, after %j", (before) => {
    const masked = knowing("correct horse battery").mask(base64(`${before}correct horse battery\n`));
    expect(masked).toMatch(/^.{0,6}\*{6}.{0,4}$/);
  });

  test.each([76, 64])("in base64 that is broken after %i characters", (width) => {
    const token = Array.from({ length: 60 }, (_, index) => index * 7).join("");
    const lines = base64(token).match(new RegExp(`.{1,${width}}`, "g"));
    expect(knowing(token).mask(lines.join("\n"))).toBe(MASK);
  });

  test("a long line of a key is masked by itself, and so is a secret without its last line end", () => {
    const secrets = knowing("BEGIN\nMIIEvQIBADANBgkqhkiG9w0B\nEND\n", "hunter22\n");
    expect(secrets.mask("BEGIN MIIEvQIBADANBgkqhkiG9w0B, hunter22.")).toBe(`BEGIN ${MASK}, ${MASK}.`);
  });

  test("the values inside JSON are secrets too, but not an object's short ones", () => {
    const secrets = knowing('{"password":"pa\\"ss-word","pin":12345678901234567890,"tries":3}', '["ab",71]');
    expect(secrets.mask('password pa"ss-word 12345678901234567890 3 ab 71')).toBe(
      `password ${MASK} ${MASK} 3 ${MASK} ${MASK}`,
    );
  });

  test("a Google key does not hide its project", () => {
    const secrets = knowing(JSON.stringify({ type: "service_account", project_id: "payroll", private_key: "MIIEvQ" }));
    expect(secrets.mask("payroll MIIEvQ")).toBe(`payroll ${MASK}`);
  });
});

test.each([
  [["abcd", "cdef"], "abcdef", MASK],
  [["abab"], "ababab!", `${MASK}!`],
  [["key", "keyring"], "keyring key", `${MASK} ${MASK}`],
  [["ab"], "abab", MASK + MASK],
  [["7"], "a7b7", `a${MASK}b${MASK}`],
  [["", " \n"], "a b", "a b"],
  [["a.c"], "abc", "abc"],
])("%j in %j gives %j", (known, text, expected) => {
  expect(knowing(...known).mask(text)).toBe(expected);
  expect(knowing(...known).foundIn(text)).toBe(expected !== text);
});

describe("a stream", () => {
  test("cut at any points equals the whole", () => {
    const unit = fc.constantFrom("a", "b", "\\", "%", "%25", "%5C", " ", "+", "😀", "\n", "\r\n", "YQ==");
    const secrets = fc.array(fc.string({ unit, minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 3 });
    const property = fc.property(
      secrets,
      fc.string({ unit, maxLength: 40, size: "max" }),
      fc.array(fc.nat()),
      (known, noise, cuts) => {
        const text = noise + known.join("") + noise + encodeURIComponent(known[0]);
        const points = [0, ...cuts.map((cut) => cut % text.length).sort((a, b) => a - b)];
        const parts = points.map((point, index) => text.slice(point, points[index + 1]));
        const masker = knowing(...known);
        expect(streamed(masker, parts)).toBe(masker.mask(text));
        expect(streamed(masker, text.split(""))).toBe(masker.mask(text));
      },
    );
    fc.assert(property, { numRuns: 300 });
  });

  test("holds back only what may become a secret", () => {
    const stream = knowing("se/cret").stream();
    const written = ["50%", " se%2", "Fcret", " se", "en\n", "se"].map((part) => stream.write(part));
    expect([...written, stream.end()]).toEqual(["50", "% ", MASK, " ", "seen\n", "", "se"]);
  });

  test("does not hold a run of overlapping secrets", () => {
    const stream = knowing("0000").stream();
    expect([stream.write("0".repeat(1000)), stream.write("0".repeat(1000)), stream.write("!")]).toEqual([
      MASK,
      "",
      "!",
    ]);
  });
});

describe("large and odd input", () => {
  test("twenty thousand secrets", () => {
    const tokens = Array.from({ length: 20_000 }, (_, index) => `token-${index * 7919}-x`);
    expect(knowing(JSON.stringify(tokens)).mask(tokens.join(" "))).toBe(tokens.map(() => MASK).join(" "));
  });

  test.each([
    ["a", 50_000],
    ["\\", 60],
  ])("a secret of nothing but %j, %i times", (character, count) => {
    expect(knowing(character.repeat(count)).mask(`(${character.repeat(count * 2)})`)).toBe(`(${MASK})`);
  });
});
