import fc from "fast-check";
import { expect, test } from "vitest";
import { merge } from "../../../designer/publish/merge.js";

const of = (text, files = {}) => ({ text, files });
const pick = (merged, choice) => merged.resolve(new Map(merged.conflicts.map((each) => [each, choice])));

test("changes to neighbouring lines and to other files are all kept", () => {
  const merged = merge(
    of("title: a\ndescription: b\n", { gone: "x", kept: "1\n2\n3\n" }),
    of("title: mine\ndescription: b\n", { kept: "one\n2\n3\n", constructor: "" }),
    of("title: a\ndescription: theirs\n", { gone: "x", kept: "1\n2\nthree\n", added: "y" }),
  );
  expect(merged.conflicts).toEqual([]);
  expect(pick(merged)).toEqual(
    of("title: mine\ndescription: theirs\n", { added: "y", constructor: "", kept: "one\n2\nthree\n" }),
  );
});

test("a choice for one line does not decide the line beside it", () => {
  const merged = merge(of("a: 1\nb: 1"), of("a: mine\nb: 1"), of("a: theirs\nb: theirs"));
  expect(pick(merged, "mine").text).toBe("a: mine\nb: theirs");
});

test("where both add a step, either or both can be kept", () => {
  const merged = merge(of("steps:\n- a\n"), of("steps:\n- a\n- mine\n"), of("steps:\n- a\n- theirs\n"));
  expect(merged.conflicts).toMatchObject([
    { line: 3, context: ["steps:", "- a"], mine: ["- mine"], theirs: ["- theirs"] },
  ]);
  expect(["mine", "theirs", "both"].map((choice) => pick(merged, choice).text)).toEqual([
    "steps:\n- a\n- mine\n",
    "steps:\n- a\n- theirs\n",
    "steps:\n- a\n- theirs\n- mine\n",
  ]);
});

test("a file that one removed and the other changed is a conflict, and so are texts without a base", () => {
  const merged = merge(of("t", { a: "1" }), of("t"), of("t", { a: "2" }));
  expect([pick(merged, "mine").files, pick(merged, "theirs").files]).toEqual([{}, { a: "2" }]);
  expect(merge(undefined, of("a\nb"), of("a\nc")).conflicts).toMatchObject([{ mine: ["a", "b"], theirs: ["a", "c"] }]);
});

test("no line that either side wrote is dropped without a choice", () => {
  const edits = fc.array(fc.constantFrom("keep", "keep", "change", "remove", "add"), { minLength: 8, maxLength: 8 });
  const edited = (side, verbs) =>
    verbs.flatMap((verb, at) => {
      const [old, own] = [`k${at}: base`, `k${at}: ${side}`];
      return { keep: [old], change: [own], remove: [], add: [old, own] }[verb];
    });
  fc.assert(
    fc.property(edits, edits, (a, b) => {
      const sides = { mine: edited("mine", a), theirs: edited("theirs", b) };
      const base = edited("", Array(8).fill("keep"));
      const merged = merge(...[base, sides.mine, sides.theirs].map((lines) => of(["top", ...lines].join("\n"))));
      for (const [side, lines] of Object.entries(sides)) {
        const result = pick(merged, side).text.split("\n");
        expect(result.filter((line) => line.endsWith(side))).toEqual(lines.filter((line) => line.endsWith(side)));
      }
    }),
  );
});

test("a hundred like steps merge, and a huge text of like lines becomes one conflict", () => {
  const steps = Array.from(
    { length: 100 },
    (_, at) => `- name: s${at}\n${"  rest:\n    preset: api\n".repeat(2)}`,
  ).join("");
  const around = (body) => [of(`a\n${body}z`), of(`A\n${body}z`), of(`a\n${body}Z`)];
  expect(pick(merge(...around(steps))).text).toBe(`A\n${steps}Z`);
  expect(merge(...around("x\n".repeat(50_000))).conflicts).toHaveLength(1);
});
