import { expect, test } from "vitest";
import { entriesOf, search, summaryOf } from "../../../designer/home/entries.js";

test("a summary counts all steps, and finds the calls of sub-steps", () => {
  const plugin = { title: "T", pre: { command: "a" }, steps: [{ rest: {}, verify: { soap: {} } }] };
  expect(summaryOf(plugin)).toEqual({ title: "T", description: "", calls: ["REST", "SOAP", "Command"], steps: 2 });
  for (const odd of [undefined, "text", [], { title: [], steps: "x" }, { steps: [null] }])
    expect(summaryOf(odd)).toEqual({ title: "", description: "", calls: [], steps: 0 });
});

test("drafts lie over what is published and come first; a search needs every word", () => {
  const stored = ["b10", "b9", "constructor"].map((name) => ({ name, revision: 2, updatedBy: "Ann" }));
  const draft = (name, savedAt) => ({ summary: summaryOf({ title: "Payroll" }), name, savedAt });
  const entries = entriesOf(stored, [draft("constructor", 1), draft("new", 2)]);
  expect(entries.map(({ name, published }) => `${name} ${published?.revision}`)).toEqual([
    "new undefined",
    "constructor 2",
    "b9 2",
    "b10 2",
  ]);
  expect(search(entries, " PAY  ann draft").map(({ name }) => name)).toEqual(["constructor"]);
});

test("a draft that cannot be read says so, under the title that is published", () => {
  const entries = entriesOf([{ name: "a", title: "Payroll" }], [{ name: "a", savedAt: 1 }]);
  expect(entries).toMatchObject([{ title: "Payroll", isUnreadable: true }]);
});

test("a search does not mind accents", () => {
  const entries = entriesOf([{ name: "cafe" }, { name: "b", title: "CAFÉ" }, { name: "other" }], []);
  for (const query of ["cafe", "café", "cafe\u0301"]) expect(search(entries, query)).toHaveLength(2);
});
