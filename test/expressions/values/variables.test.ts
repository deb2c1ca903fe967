import { describe, expect, test } from "vitest";
import { checkExpressions } from "../../../runtime/expressions/values/index.js";
import { refusalOf, resolve } from "./support.js";

/** Variables v0, v1 and so on, each defined through the next. */
function chain(length, define, last) {
  const links = Array.from({ length }, (_, index) => [`v${index}`, define(`\${v${index + 1}}`)]);
  return { ...Object.fromEntries(links), [`v${length}`]: last };
}

describe("variables", () => {
  test("hold expressions of every kind", () => {
    const variables = { file: "${base}-%%stamp-@@DTy", base: "pay", stamp: '@now("MMdd")', "@@DTy": "yyyy" };
    expect(resolve("/out/${file}", { variables })).toBe("/out/pay-0305-2025");
  });

  test("may be empty, and may take the name now", () => {
    expect(resolve("[${empty}] ${now}", { variables: { empty: "", now: "later" } })).toBe("[] later");
  });

  test("are not worked out unless they are used", () => {
    expect(resolve("${good}", { variables: { good: "1", bad: "@now(" } })).toBe("1");
  });

  test("are found inside a shell's own syntax", () => {
    expect(resolve("${DAY:-%%$ODATE} ${X:-${y}}", { variables: { y: "1" } })).toBe("${DAY:-20250305} ${X:-1}");
  });

  test("never yield a new expression", () => {
    const variables = { at: "@", dollar: "$", percent: "%", secret: "s3cret", escaped: "%%#secret" };
    const text = "${at}now() ${dollar}{secret} ${percent}%secret ${escaped} @now(\"'${secret}'\")";
    expect(resolve(text, { variables })).toBe("@now() ${secret} %%secret %%secret ${secret}");
  });
});

describe("text that names nothing", () => {
  test.each([
    "ops@example.com",
    "me@now.com",
    "@now @EndOfDay @nowhere() @Override(x)",
    "${HOME} $HOME ${} ${NOW} ${unclosed",
    "100%% 5% %s %20",
    "${file%%.*} ${line%%#*}",
    "for %%f in (*.txt) do type %%f",
    "@@DTunset @@ROWCOUNT",
    "%%SUBSTRING %%PLUSH",
    "${constructor} ${__proto__} %%toString %%constructor",
  ])("%s stays, and needs neither zone nor locale", (text) => {
    expect(resolve(text, { variables: {}, zone: "Nowhere", locale: "?" })).toBe(text);
    expect(checkExpressions(text)).toBeUndefined();
  });

  test("text with no sign does not even read the context", () => {
    const variables = new Proxy({}, { getOwnPropertyDescriptor: () => expect.unreachable() });
    expect(resolve("plain (text), really", { variables, now: NaN })).toBe("plain (text), really");
  });
});

describe("limits", () => {
  test("a cycle is shown", () => {
    const variables = { top: "${a}", a: "%%b", b: "x${a}" };
    expect(refusalOf(() => resolve("go ${top}", { variables }))).toMatchObject({
      explanation: 'in the variable "b", a value depends on itself: a → b → a. Remove one of these references.',
      culprit: "${top}",
    });
  });

  test("doubling is refused", () => {
    const variables = chain(60, (next) => next + next, "x");
    expect(refusalOf(() => resolve("${v0}", { variables })).message).toMatch(/yield more than 16 MB of text$/);
  });

  test("huge computed names are refused", () => {
    const variables = { huge: "x".repeat(1_000_000) };
    expect(refusalOf(() => resolve("%%a%%huge ".repeat(100), { variables })).message).toMatch(/more than 16 MB/);
  });

  test("doubling nothing takes no time", () => {
    expect(resolve("${v0}", { variables: chain(60, (next) => next + next, "") })).toBe("");
  });

  test.each([
    ["variables", "${v0}"],
    ["@ functions", "@EndOfDay(".repeat(20_000)],
    ["%% functions", "%%GETENV ".repeat(20_000)],
    ["sums", "1" + " %%PLUS 1".repeat(20_000)],
  ])("deeply nested %s are refused", (_, text) => {
    const variables = chain(20_000, (next) => next, "x");
    expect(refusalOf(() => resolve(text, { variables })).message).toMatch(/expressions are nested more than 100 deep$/);
  });

  test.each(["${", "@a", "%", "%%a", "%%a-", "@@DT_", "%%\\\\a"])(
    "a long run of %s is read in linear time",
    (piece) => {
      const text = piece.repeat(100_000);
      expect(resolve(text)).toBe(text);
    },
  );
});
