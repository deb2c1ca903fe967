import { Lexer } from "yaml";
import { describe, expect, it, vi } from "vitest";
import { YamlText, startsWith } from "../../../designer/text/index.js";
import { EXAMPLE, SAMPLES, engineData } from "./samples.js";

describe("data", () => {
  it("is what the engine reads", () => {
    for (const text of [EXAMPLE, ...SAMPLES]) expect(YamlText.of(text).data).toEqual(engineData(text) ?? "readable");
    expect(YamlText.of("").data).toEqual({});
  });

  const bomb = Array.from({ length: 9 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n},`.repeat(9)}]`).join("\n");
  it.each([
    "a: [",
    "a: 1\n---\nb: 2",
    "a: 1\na: 2",
    "a: {{x}}",
    "a: *b",
    "__proto__: x",
    "[".repeat(9000),
    `a0: &a0 x\n${bomb}`,
  ])("is undefined where the engine reports an error: %#", (text) => expect(YamlText.of(text).data).toBeUndefined());

  it("has its keys in the order written", () => {
    expect(YamlText.of("m: { b: 1, 404: 2, 200: 3 }").keysAt(["m"])).toEqual(["b", "404", "200"]);
  });
});

describe("identity", () => {
  const example = YamlText.of(EXAMPLE);
  const rules = ["steps", 0, "verify", "rules"];

  it.each([
    ["an edit", example.set(["steps", 0, "name"], "Other")],
    ["a whole new reading", example.withText(`---\n${EXAMPLE.replace("name: Export", "name: Other")}`)],
    ["a broken state", example.withText("[").withText(EXAMPLE.replace("name: Export", "name: Other"))],
  ])("outlasts %s where nothing changed", (_, changed) => {
    expect(changed.get(["steps", 0])).not.toBe(example.get(["steps", 0]));
    for (const path of [rules, ["steps", 1], ["attributes"]]) expect(changed.get(path)).toBe(example.get(path));
  });

  it("follows what is moved or renamed, and is not shared with a duplicate", () => {
    expect(example.move(["steps"], 0, 1).get(["steps", 1])).toBe(example.get(["steps", 0]));
    expect(example.renameKey(["presets", "api"], "b").get(["presets", "b"])).toBe(example.get(["presets", "api"]));
    const twice = example.insert(["steps"], 1, example.copy(["steps", 0]));
    expect(new Set([...twice.get(["steps"]), ...example.get(["steps"])]).size).toBe(3);
  });

  it("changes with a JSON type or the order of numbered keys, which the data does not show", () => {
    const document = YamlText.of("json: { 1: 7, 2: 8 }");
    expect(document.set(["json", "1"], "7").get(["json"])).not.toBe(document.get(["json"]));
    expect(document.move(["json"], 0, 1).get(["json"])).not.toBe(document.get(["json"]));
  });
});

describe.each(["\n", "\r\n"])("places, with %j", (lineEnd) => {
  const document = YamlText.of(
    ["# top", "steps:", "  - name: One", "", "    rest: { path: /a, url: b }", "  - x"].join(lineEnd),
  );

  it("are found by path", () => {
    const { start, end } = document.spanAt(["steps", 0, "rest", "path", "deeper"]);
    expect(document.text.slice(start, end)).toBe("/a");
    expect(
      [[], ["steps"], ["steps", 0, "rest", "url"], ["steps", 1, "no"]].map((path) => document.lineAt(path)),
    ).toEqual([2, 2, 5, 6]);
  });

  it.each([
    [1, 1, []],
    [2, 1, ["steps"]],
    [3, 3, ["steps", 0]],
    [3, 5, ["steps", 0, "name"]],
    [4, 1, ["steps", 0]],
    [5, 11, ["steps", 0, "rest"]],
    [5, 20, ["steps", 0, "rest", "path"]],
    [5, 23, ["steps", 0, "rest", "url"]],
    [6, 99, ["steps", 1]],
  ])("give the path at %i:%i", (line, column, path) => expect(document.pathAt({ line, column })).toEqual(path));
});

it("tells whether a path starts with another", () => {
  expect([[], ["a"], ["a", 0], ["b"], ["a", 0, "c"]].map((prefix) => startsWith(["a", 0], prefix))).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});

describe("a keystroke", () => {
  const step = (index) => ({ name: `S${index}`, rest: { path: `/p${index}/` }, rules: [{ keep: { id: "$.id" } }] });
  const plugin = (count) => ({ format: 1, name: "x", steps: Array.from({ length: count }, (_, index) => step(index)) });
  const yaml = (count) => YamlText.of("").set([], plugin(count));
  const json = (count) => YamlText.of(JSON.stringify(plugin(count), null, 2));

  function charactersParsed(document, edit) {
    const lex = vi.spyOn(Lexer.prototype, "lex");
    expect(edit(document).text).not.toBe(document.text);
    const count = lex.mock.calls.reduce((sum, [text]) => sum + text.length, 0);
    lex.mockRestore();
    return count;
  }

  it.each([
    ["in a form", [yaml, json], (document) => document.set(["steps", 2, "rest", "path"], "/p2/x")],
    ["that adds a key", [yaml, json], (document) => document.set(["steps", 2, "description"], "x")],
    ["that adds a section", [yaml, json], (document) => document.set(["attributes", "a", "label"], "x")],
    ["in the text", [yaml, json], (document) => document.withText(document.text.replace("/p2/", "/p2/x"))],
    ["that breaks the text", [yaml], (document) => document.withText(document.text.replace("S2\n", "S2\n    desc\n"))],
  ])("%s parses as little among 100 steps as among 5", (_, makers, edit) => {
    for (const make of makers) {
      const few = charactersParsed(make(5), edit);
      expect(few).toBeGreaterThan(0);
      expect(charactersParsed(make(100), edit)).toBe(few);
    }
  });
});
