import { expect, test } from "vitest";
import { problemsIn, run } from "../support/plugin.js";

const HIDDEN = ['"since" is hidden, so it cannot be set'];
const MISSING = ['"since" is required, but has no value'];

/** The value that `since` gets, or why the values were refused. */
function since(settings, rules, values) {
  const body = `
attributes:
  mode: { type: select, default: full, options: [full, { value: part, label: Partial }, none] }
  audit: { type: toggle, checked: --audit }
  since: { ${settings} }
dependencies: [${rules}]
steps: [{ command: ls, rules: [{ keep: { seen: "{{since}}" } }] }]`;
  return run(body, { with: values }).then(
    ({ parameters }) => parameters.seen,
    (error) => problemsIn(error).map(({ message }) => message),
  );
}

test.each([
  ["{ mode: part }", { mode: "part" }, {}],
  ["{ mode: Partial }", { mode: "part" }, {}],
  ["{ mode: { equals: [part, none] } }", { mode: "none" }, {}],
  ["{ mode: { notEquals: full } }", { mode: "part" }, {}],
  ["{ audit: true }", { audit: true }, {}],
  ["{ audit: false }", {}, { audit: true }],
  ["{ mode: full, audit: true }", { audit: true }, { audit: true, mode: "none" }],
])("when: %s", async (when, holds, fails) => {
  const rule = `{ when: ${when}, set: { since: hidden } }`;
  expect(await since("", rule, { ...holds, since: "May" })).toEqual(HIDDEN);
  expect(await since("", rule, { ...fails, since: "May" })).toBe("May");
});

test("an attribute is required only while it is visible", async () => {
  const settings = "state: hidden, required: true";
  const rule = "{ when: { mode: part }, set: { since: visible } }";
  expect(await since(settings, rule, {})).toBe("");
  expect(await since(settings, rule, { mode: "part" })).toEqual(MISSING);
  expect(await since(settings, rule, { mode: "part", since: "May" })).toBe("May");
});

test("a read-only attribute has its default", async () => {
  const rule = "{ when: { mode: full }, set: { since: readonly } }";
  expect(await since("default: January", rule, {})).toBe("January");
  expect(await since("default: January", rule, { since: "May" })).toEqual([
    '"since" is read-only, so it cannot be set',
  ]);
});

test("of two rules that hold, the later wins", async () => {
  const rules = "{ when: { mode: full }, set: { since: hidden } }, { when: { audit: true }, set: { since: visible } }";
  expect(await since("", rules, { since: "May" })).toEqual(HIDDEN);
  expect(await since("", rules, { since: "May", audit: true })).toBe("May");
});

test("a refused value decides no state", async () => {
  const rule = "{ when: { mode: part }, set: { since: visible } }";
  expect(await since("state: hidden", rule, { mode: "prt", since: "May" })).toEqual([
    '"prt" is not an option of "mode"',
  ]);
});
