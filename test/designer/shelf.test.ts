import { expect, test, vi } from "vitest";
import { exchange } from "../../designer/calls/shelf.js";

vi.mock("../../designer/app/router.js", () => ({}));
const { Editor } = await import("../../designer/draft/editor.js");

const [FIRST, SECOND] = ["  - name: A\n    command: first\n", "  - name: B\n    command: second\n"];

/** Both steps have become requests. */
function open() {
  const editor = new Editor("ann", "sample", { text: `steps:\n${FIRST}${SECOND}`, files: {}, held: [] });
  const steps = editor.root.at("steps");
  const swap = (at, from, to, fresh = "fresh") => exchange(editor, { at: at.at(from) }, { at: at.at(to) }, fresh);
  for (const index of [0, 1]) swap(steps.at(index), "command", "rest", { url: "u" });
  const scripts = () =>
    steps.read().map((_, index) => {
      swap(steps.at(index), "rest", "command");
      return steps.at(index, "command").read();
    });
  return { editor, steps, swap, scripts };
}

const CHANGES = [
  ["a move", (steps) => steps.move(0, 1), ["second", "first"]],
  ["an insertion", (steps) => steps.insert({ rest: {} }, 0), ["fresh", "first", "second"]],
  ["a removal", (steps) => steps.at(0).write(undefined), ["second"]],
  [
    "a move in the text",
    ({ editor }) => editor.setText(editor.state.doc.move(["steps"], 0, 1).text),
    ["second", "first"],
  ],
  [
    "a removal in the text",
    ({ editor }) => editor.setText(editor.state.doc.set(["steps", 0], undefined).text),
    ["second"],
  ],
];

test.each(CHANGES)("a replaced call stays with its step through %s, its undo and its redo", (_, change, after) => {
  for (const [moves, expected] of [
    [[], after],
    [["undo"], ["first", "second"]],
    [["undo", "redo"], after],
  ]) {
    const { editor, steps, scripts } = open();
    change(steps);
    for (const move of moves) editor[move]();
    expect(scripts()).toEqual(expected);
  }
});

test("a replaced call outlasts typing in its step, also through a text that cannot be read", () => {
  const { editor, scripts } = open();
  const { text } = editor.state.doc;
  editor.setText(text.replace("name: A", 'name: "A'));
  editor.setText(text.replace("name: A", 'name: "Ann"'));
  expect(scripts()).toEqual(["first", "second"]);
});

test("a replaced body comes back with the request that it was in", () => {
  const { steps, swap } = open();
  const rest = steps.at(0, "rest");
  rest.at("text").write("a,b");
  swap(rest, "text", "file");
  swap(steps.at(0), "rest", "command");
  swap(steps.at(0), "command", "rest");
  swap(rest, "file", "text");
  expect(rest.read()).toEqual({ url: "u", text: "a,b" });
});
