import { expect, test } from "vitest";
import { parsePlugin } from "../../runtime/index.js";
import { pluginText, problemsIn } from "../support/plugin.js";

const STEP = "steps: [{ command: ls }]";
const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

const refusals = (body, limits) =>
  parsePlugin(pluginText(body), { limits }).then(
    () => [],
    (error) => problemsIn(error).map(({ message }) => message),
  );

test("a file past the document limit is refused, and the limit is a setting", async () => {
  const body = `description: ${"x".repeat(17 * 2 ** 20)}\n${STEP}`;
  expect(await refusals(body)).toEqual(["the file is larger than the document limit of 16 MB"]);
  expect(await refusals(body, { document: 18 * 2 ** 20 })).toEqual([]);
});

test("aliases count as the text that they stand for", async () => {
  const bomb = `a0: &a0 ${"x".repeat(1000)}\n${lines(40, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)}`;
  expect(await refusals(bomb)).toEqual(["the aliases here expand past the document limit of 16 MB"]);
});

test("aliases of empty values count too", async () => {
  const bomb = `a0: &a0 []\n${lines(40, (i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`)}`;
  expect(await refusals(bomb)).toEqual([
    "the aliases here expand to more keys and values than the document limit of 16 MB allows",
  ]);
});

test("an alias cannot hold itself", async () => {
  expect(await refusals(`description: &self [*self]\n${STEP}`)).toContain("this alias names no earlier anchor");
});

test("millions of tiny values are refused before they are parsed", async () => {
  expect(await refusals(`description: [${"a,".repeat(5_000_000)}]`)).toEqual([
    "the file holds more keys and values than the document limit of 16 MB allows",
  ]);
});

test.each([
  ["brackets", `a: ${"[".repeat(100_000)}`],
  ["dashes", `a:\n${"- ".repeat(100_000)}x`],
  ["indentation", lines(200, (i) => `${" ".repeat(i)}a:`)],
  ["aliases", `a0: &a0 x\n${lines(200, (i) => `a${i + 1}: &a${i + 1} [*a${i}]`)}`],
])("nesting by %s is limited", async (_, body) => {
  expect(await refusals(body)).toEqual(["this is nested deeper than the limit of 100 levels"]);
});

test("nesting up to the limit is allowed", async () => {
  const body = (depth) =>
    `steps: [{ rest: { url: "http://a.test", method: PUT, json: ${"[".repeat(depth)}${"]".repeat(depth)} } }]`;
  expect(await refusals(body(96))).toEqual([]);
  expect(await refusals(body(97))).toEqual(["this is nested deeper than the limit of 100 levels"]);
});

test("a chain of attributes is limited", async () => {
  const body = `attributes:\n${lines(5000, (i) => `  a${i}: { prefix: "{{a${i + 1}}}" }`)}  a5000:\n${STEP}`;
  expect(await refusals(body)).toEqual(['"a0" is made from a chain of more than 100 attributes']);
});

test("a large plug-in loads, and each of its faults is found", async () => {
  const attributes = `attributes:\n${lines(3000, (i) => `  field${i}: { label: Field ${i} }`)}`;
  const steps = (name) => `steps:\n${lines(3000, (i) => `  - command: echo {{${name}${i}}}`)}`;
  expect((await parsePlugin(pluginText(attributes + steps("field")))).attributes).toHaveLength(3000);
  expect(await refusals(attributes + steps("other"))).toHaveLength(3000);
});
