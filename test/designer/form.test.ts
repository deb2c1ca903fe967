import { expect, test } from "vitest";
import { compileForm, connectionPart, formSource } from "../../designer/form/compile.js";
import { fieldsOf, sentValues } from "../../designer/form/fields.js";
import { attributeAtFault } from "../../designer/form/problems.js";
import { YamlText } from "../../designer/text/index.js";

function sourceOf(yaml) {
  const doc = YamlText.of(yaml);
  return formSource(doc.data, (section) => doc.keysAt([section]));
}
const formOf = (yaml) => compileForm(sourceOf(yaml));
const fill = (form, values = {}, elsewhere = []) => fieldsOf(form, new Map(Object.entries(values)), new Set(elsewhere));
const each = (fields, pick) => Object.fromEntries(fields.map((field) => [field.attribute.name, pick(field)]));
const messages = (fields) => fields.flatMap(({ problems }) => problems.map(({ message }) => message));

test("a form keeps the order written, and outlives faults in and around it", () => {
  const form = formOf(`
steps: 7
connection: [a, list]
attributes:
  b: { type: nonsense, label: B }
  2: { type: lookup, load: broken }
  constructor: [what]
  no good:
dependencies: [{ when: { gone: x }, set: { b: hidden } }, text]`);
  expect([...form.attributes.keys()]).toEqual(["b", "2", "constructor"]);
  expect(fill(form).map(({ state, value }) => [state, value])).toEqual(Array(3).fill(["visible", ""]));
  expect(compileForm("{}").attributes.size).toBe(0);
  expect(formOf("attributes: { a: }\ndependencies: text").attributes.size).toBe(1);
});

test("steps and load operations are no part of a form's source", () => {
  const plugin = (script) => `attributes: { a: { type: lookup, load: { command: ${script} } } }\nsteps: [${script}]`;
  expect(sourceOf(plugin("one"))).toBe(sourceOf(plugin("two")));
});

test("plain defaults fill their fields, computed ones are left to the host, and neither is sent", () => {
  const form = formOf(`
attributes:
  mail: { default: ops@example.com }
  year: { default: '@now("yyyy")', required: true, allow: numbers }
  copy: { default: "{{var.region}}-{{mail}}", required: true }
  books: { type: list, default: [a, b] }
  mode: { type: select, options: [{ value: f, label: Full }], default: Full }
  audit: { type: toggle, default: yes }`);
  const fields = fill(form);
  expect(each(fields, ({ value, computed }) => computed ?? value)).toEqual({
    mail: "ops@example.com",
    year: '@now("yyyy")',
    copy: "{{var.region}}-{{mail}}",
    books: ["a", "b"],
    mode: "f",
    audit: "true",
  });
  expect([messages(fields), sentValues(fields, "job")]).toEqual([[], {}]);
  expect(sentValues(fill(form, { mail: "", year: "", books: "x\n\ny z\n", mode: "gone" }), "job")).toEqual({
    mail: "",
    books: ["x", "y z"],
  });
});

test("a value that is hidden or read-only is not sent, and decides nothing", () => {
  const form = formOf(`
attributes:
  simple: { type: toggle }
  quiet: { type: toggle }
  level: { required: true }
  fixed: { state: readonly, default: "007" }
dependencies:
  - { when: { simple: true }, set: { quiet: hidden } }
  - { when: { quiet: true }, set: { level: hidden } }`);
  const typed = { quiet: "true", level: "3", fixed: "8" };
  expect(sentValues(fill(form, typed), "job")).toEqual({ quiet: "true" });
  expect(sentValues(fill(form, { ...typed, simple: "true" }), "job")).toEqual({ simple: "true", level: "3" });
  expect(each(fill(form, typed), ({ value }) => value).fixed).toBe("007");
  expect(messages(fill(form, { quiet: "true" }))).toEqual([]);
});

test("rules that hide one another come to rest", () => {
  const form = formOf(`
attributes: { a: { type: toggle }, b: { type: toggle } }
dependencies: [{ when: { a: true }, set: { b: hidden } }, { when: { b: true }, set: { a: hidden } }]`);
  const fields = fill(form, { a: "true", b: "true" });
  expect(fields.filter(({ state, sent }) => state === "hidden" && sent !== undefined)).toEqual([]);
  expect(fields.map(({ state }) => state)).toContain("visible");
});

test("the engine's refusals land at their fields, and a value that is held elsewhere is not missing", () => {
  const form = formOf(`
connection: { pin: { type: password, required: true, allow: numbers } }
attributes: { size: { allow: numbers }, code: { type: select, options: [a], hideOptions: true } }`);
  expect(each(fill(form, { size: "1x", code: "b" }), ({ problems }) => problems[0].message)).toEqual({
    pin: '"pin" is required, but has no value',
    size: '"size" takes only digits, but this holds "x"',
    code: '"b" is not an option of "code"',
  });
  expect(messages(fill(form, {}, ["pin"]))).toEqual([]);
  const about = (problem) => attributeAtFault(problem, form);
  expect(about({ path: "with.size", message: "no" })).toBe("size");
  expect(about({ path: "connection", message: '"pin" is required' })).toBe("pin");
  expect(about({ message: '"size" is not an option of "code"' })).toBe("code");
  expect(about({ message: '"other" is wrong' })).toBeUndefined();
});

test("in a connection's own form, what a job decides is open and optional", () => {
  const form = connectionPart(
    formOf(`
connection: { proxy: { required: true, state: hidden } }
attributes: { outside: { type: toggle } }
dependencies: [{ when: { outside: true }, set: { proxy: visible } }]`),
  );
  expect(each(fill(form), ({ state, problems }) => [state, problems])).toEqual({ proxy: ["visible", []] });
});
