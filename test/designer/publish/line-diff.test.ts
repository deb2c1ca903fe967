import fc from "fast-check";
import { expect, test } from "vitest";
import { changedFiles, diffLines, fold, wordsOf } from "../../../designer/publish/line-diff.js";

const textOf = (lines) => lines.map((line) => `${line}\n`).join("");
const numbered = (length, word = "line") => Array.from({ length }, (_, at) => `${word} ${at + 1}`);

test("a change shows with its words marked, between folds", () => {
  const rows = fold(diffLines(textOf(numbered(20)), textOf(numbered(20).with(9, "line ten"))));
  expect(rows.map(({ kind }) => kind).join(" ")).toBe("fold same same same removed added same same same fold");
  expect(wordsOf(rows[5])).toEqual([
    { text: "line ", changed: false },
    { text: "ten", changed: true },
  ]);
});

test("the rows hold both texts, whole and numbered", () => {
  const lines = fc.array(fc.constantFrom("a", "b", "a b", "", "  c"), { maxLength: 30 });
  fc.assert(
    fc.property(lines, lines, (before, after) => {
      const rows = fold(diffLines(textOf(before), textOf(after))).flatMap((row) => row.lines ?? row);
      for (const [side, text] of Object.entries({ before, after })) {
        const shown = rows
          .filter((row) => row[side])
          .map((row) => [
            row[side],
            wordsOf(row)
              .map((word) => word.text)
              .join(""),
          ]);
        expect(shown).toEqual(text.map((line, at) => [at + 1, line]));
      }
    }),
  );
});

test("huge texts that share nothing count as replaced", () => {
  expect(diffLines(textOf(numbered(100_000)), textOf(numbered(100_000, "other")))).toHaveLength(200_000);
});

test("only files that differ are listed", () => {
  expect(
    changedFiles({ text: "t", files: { a: "1", b: "" } }, { text: "t", files: { a: "1", toString: "2" } }),
  ).toEqual([
    { path: "b", before: "" },
    { path: "toString", after: "2" },
  ]);
});
