import { expect, test } from "vitest";
import { conditionsOf, sentenceOf } from "../../designer/attributes/dependencies.js";
import { faultInRenaming, freeAttributeName, nameFromLabel, placesOf } from "../../designer/attributes/naming.js";
import { withOptionValue } from "../../designer/attributes/option-value.js";
import { SETTINGS, TYPES, changesForType, fits } from "../../designer/attributes/types.js";
import { checkText } from "../../designer/draft/check.js";
import { compileForm, formSource } from "../../designer/form/compile.js";
import { YamlText } from "../../designer/text/index.js";

const SAMPLES = {
  whenEmpty: "none",
  prefix: "-p ",
  suffix: ";",
  allow: "letters",
  exclude: "x",
  secret: "true",
  separator: ",",
  options: ["one", { value: "two" }],
  hideOptions: "true",
  checked: "-a",
  unchecked: "-b",
  load: { command: "ls" },
  required: "true",
  env: "true",
};
const DEFAULTS = { toggle: "true", list: ["one", "two"], label: undefined };

function faultsIn(attribute, more = {}) {
  const plugin = { format: 1, name: "sample", attributes: { a: attribute }, steps: [{ command: "ls" }], ...more };
  return checkText(JSON.stringify(plugin)).map(({ message }) => message);
}

test("an attribute with all the settings of one type is valid as any other", () => {
  for (const from of Object.keys(TYPES)) {
    const settings = SETTINGS.filter((key) => fits(key, from)).map((key) => [key, SAMPLES[key]]);
    const before = { ...Object.fromEntries(settings), type: from, default: from in DEFAULTS ? DEFAULTS[from] : "one" };
    for (const to of Object.keys(TYPES))
      expect(faultsIn({ ...before, ...changesForType(before, to, {}) }), `${from} to ${to}`).toEqual([]);
  }
});

test("a new lookup starts from the plug-in's preset, and a text's default becomes an option", () => {
  const presets = { api: { url: "https://service.test" } };
  const lookup = changesForType(undefined, "lookup", { presets });
  expect([lookup.load.rest, faultsIn(lookup, { presets })]).toEqual([{ preset: "api" }, []]);
  expect(changesForType({ default: "007" }, "select", {}).options).toContain("007");
});

test.each([
  ["Server URL", "serverUrl"],
  ["API token", "apiToken"],
  ["Größe (in MB)", "größeInMb"],
  ["2nd try", "2ndTry"],
  ["__proto__", "proto"],
  ["?!", "attribute"],
])("the label %s gives the name %s", (label, name) => expect(nameFromLabel(label)).toBe(name));

test("a new name is neither taken nor reserved, and an attribute can change its own letter case", () => {
  const plugin = { connection: { url: null }, attributes: { url2: null, mode: null } };
  expect(["url", "url2", "string", "other"].map((name) => freeAttributeName(plugin, name))).toEqual([
    "url3",
    "url3",
    "string2",
    "other",
  ]);
  expect(freeAttributeName(plugin, "mode", "mode")).toBe("mode");
  expect(faultInRenaming(plugin, "mode", "Mode")).toBeUndefined();
  expect(faultInRenaming(plugin, "mode", "url")).toBeDefined();
});

const { data } = YamlText.of(`
attributes:
  mode: { label: Mode, type: select, options: [{ value: f, label: Full }, p] }
  audit: { label: Audit, type: toggle }
  since: { label: Since }
dependencies:
  - { when: { mode: f }, set: { since: hidden } }
  - { when: { mode: { notEquals: [f, p] }, audit: yes }, set: { since: readonly, constructor: Visible } }
  - { when: { mode: }, set: [wrong] }
steps: [{ name: Export }, {}]`);

test("dependencies read as sentences, whatever they hold", () => {
  const form = compileForm(formSource(data));
  expect(data.dependencies.map((rule) => sentenceOf(rule, form))).toEqual([
    "When Mode is Full, hide Since",
    "When Mode is not Full or p and Audit is on, lock Since and show constructor",
    "When Mode is …, …",
  ]);
  expect(conditionsOf({ when: { mode: { equals: "a", notEquals: "b" } } })).toHaveLength(2);
});

test("uses are named by the parts that they lie in", () => {
  const uses = [["steps", 0, "command"], ["steps", 0, "if"], ["steps", 1], ["dependencies", 0], ["constructor"]];
  expect(placesOf(data, uses)).toEqual(["The step “Export”", "Step 2", "Dependency 1", "constructor"]);
});

const withOption = (value, prefix = "") => ({
  doc: YamlText.of(`
attributes:
  size: { type: select, prefix: "${prefix}", default: ${value}, options: [one, { value: ${value}, label: Big }] }
dependencies:
  - when: { size: { notEquals: [${value}, one, "", Big] } }
steps:
  - if: { "{{size}}": ${prefix}${value}, any: [{ not: { "{{size}}": { equals: [${prefix}${value}], contains: ten } } }] }
    rest: { json: { "{{size}}": ten } }
    rules: [{ when: { "{{size}}": ${prefix}${value}, $.size: ten } }]`),
  files: { "a.test.yaml": `with: { Size: ${value} }\ntests: [{ with: { size: one } }]` },
});

test.each(["", "x"])(
  "all that names an option follows its value, whatever is typed on the way (prefix %j)",
  (prefix) => {
    const type = (texts, value) => withOptionValue(texts, ["attributes", "size"], 1, value);
    const halfway = ["t", "", "Big", "on"].reduce(type, withOption("ten", prefix));
    expect(() => type(halfway, "one")).toThrow("option 1 has this value");
    const [typed, wanted] = [type(halfway, "ones"), withOption("ones", prefix)];
    expect([typed.doc.text, typed.files]).toEqual([wanted.doc.text, wanted.files]);
  },
);
