import fc from "fast-check";
import { applyPatch } from "diff";
import { expect, it } from "vitest";
import { readDocuments } from "../../runtime/definitions/index.js";
import { Differ } from "../../runtime/documents/difference.js";
import { partsOf } from "../../runtime/documents/parts.js";
import { renderJson, renderYaml } from "../../runtime/documents/render.js";
import { treeOf } from "../../runtime/documents/tree.js";

const seed = Number(process.env.SEED ?? 1);
const signs = [
  ..."ab1 \n\t\r:#-'\"\\{}[],&*!|>%@$/é\0\x85\u00a0\u2028\ufeff😀",
  "---",
  "...",
  "true",
  "null",
  "<<",
  "1.0",
];
const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...signs), maxLength: 8 }),
  fc.string({ unit: fc.constantFrom("a", "a", " ", "\n", "\t", "#") }),
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    text,
    text,
    fc.integer(),
    fc.boolean(),
    fc.constant(null),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(text, tie("value"), { maxKeys: 3 }),
  ),
}));

it("writes YAML that reads back as the same document", () => {
  const readsBack = (data) => {
    const node = treeOf({ name: "x", data, ["k".repeat(1100)]: data });
    const parts = [...partsOf(renderYaml(node))];
    const { source, documents } = readDocuments(parts[0].text, { file: "x" });
    expect([parts.length, source.problems, renderJson(documents[0].node)]).toEqual([1, [], renderJson(node)]);
  };
  fc.assert(fc.property(value, readsBack), { seed, numRuns: 300 });
});

it("writes a difference that applies, also once its time is up", () => {
  const lines = fc.array(fc.constantFrom("a\n", "b\n", "c\n", "\n")).map((each) => each.join(""));
  fc.assert(
    fc.property(lines, lines, fc.constantFrom(0, 10_000), (before, after, tick) => {
      let now = 0;
      const differ = new Differ(() => (now += tick));
      differ.between("first", "a\n", "b\n");
      expect(applyPatch(before, differ.between("second", before, after))).toBe(after);
    }),
    { seed },
  );
});
