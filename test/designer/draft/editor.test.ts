import { expect, test, vi } from "vitest";
import { checkText } from "../../../designer/draft/check.js";

vi.mock("../../../designer/app/router.js", () => ({}));
const { Editor } = await import("../../../designer/draft/editor.js");

const open = (text, held = []) => new Editor("ann", "sample", { text, files: {}, held });
const steps = (...names) => `steps:\n${names.map((name) => `  - name: ${name}\n    rest: { url: u }\n`).join("")}`;
const heldAt = (...at) => [{ at, text: "{", message: "half" }];
const placeOf = (editor) => editor.state.held.map(({ at }) => at.join("."));

test.each([
  ["a move", [steps("B", "A")], 1],
  ["a move with an edit", [steps("B", "A").replaceAll("url: u", "url: v")], 1],
  ["a cut and a paste", [steps("B"), "[", steps("B", "C"), steps("B", "C", "A")], 2],
  ["a new name", [steps("Ann", "B")], 0],
  ["a cut of all steps", ["", steps("B", "A")], 1],
])("held text stays with its step through %s", (_, texts, index) => {
  const editor = open(steps("A", "B"), heldAt("steps", 0, "rest", "json"));
  for (const text of texts) editor.setText(text);
  expect(placeOf(editor)).toEqual([`steps.${index}.rest.json`]);
});

test("held text follows a merge, and is kept apart from the other steps if its own is gone", () => {
  const editor = open(steps("A", "B"), heldAt("steps", 0, "rest", "json"));
  editor.takeIn(undefined, { text: steps("New", "A", "B"), files: {} });
  expect(placeOf(editor)).toEqual(["steps.1.rest.json"]);
  editor.takeIn(undefined, { text: steps("New", "B"), files: {} });
  expect(editor.state.held).toMatchObject([{ at: ["steps", expect.any(String), "rest", "json"], text: "{" }]);
});

test("held text follows a rule that moves and an attribute that is renamed", () => {
  const text = (name, rules) => `attributes: { ${name}: { label: Day } }\npre: { rules: [${rules}] }`;
  const held = [...heldAt("attributes", "a", "default"), ...heldAt("pre", "rules", 0, "when")];
  const editor = open(text("a", "{ print: a }, { print: b }"), held);
  editor.setText(text("day", "{ print: b }, { print: a }"));
  expect(placeOf(editor)).toEqual(["attributes.day.default", "pre.rules.1.when"]);
});

test.each([
  ["its comments", "a:\n  # why\n  b: old # so\n  c: 1\n"],
  ["the comment of a map that would go with it", "a: # why\n  b: old\nc: 1\n"],
  ["its aliases", "a:\n  b: &b old\nc: *b\n"],
  ["its aliases, in brackets", "a: { b: &b old, d: 1 }\nc: *b\n"],
  ["its comment and its aliases", "a:\n  b: &b old # so\nc: *b\n"],
])("a field that is emptied and filled again keeps %s", (_, text) => {
  const editor = open(text);
  const field = editor.root.at("a").sparse().at("b");
  field.fill(undefined);
  expect(field.read() ?? "").toBe("");
  field.fill("new");
  expect(editor.state.doc.text).toBe(text.replace("old", "new"));
});

test("an emptied field counts as left out, and goes if nothing hangs on it", () => {
  const editor = open(`format: 1
name: a
title: A
description: B # b
attributes:
  day:
    type: text # t
    required: true # r
    default: x # d
steps:
  - name: A # n
    rest:
      url: http://a.test
      method: POST # m
      timeout: 5s # t
`);
  const rest = ["method", "timeout"].map((key) => ["steps", 0, "rest", key]);
  const day = ["type", "required", "default"].map((key) => ["attributes", "day", key]);
  for (const path of [["title"], ["description"], ["steps", 0, "name"], ...rest, ...day])
    editor.at(path).fill(undefined);
  expect(editor.state.doc.text).toContain("name: a\ndescription: # b\n");
  expect(checkText(editor.state.doc.text)).toEqual([]);
});
