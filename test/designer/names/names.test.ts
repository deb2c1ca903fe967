import { describe, expect, it } from "vitest";
import {
  faultInNewName,
  moveInTests,
  namesAt,
  parametersOf,
  renameName,
  renamePreset,
  renameStepInTests,
  usesOf,
} from "../../../designer/names/index.js";
import { YamlText } from "../../../designer/text/index.js";
import { readDocument } from "../../../runtime/definitions/index.js";
import { compilePlugin } from "../../../runtime/pipeline/index.js";
import { RUN_NAMES } from "../../../runtime/pipeline/scope.js";

const TEXT = `format: 1
name: sample
connection:
  url: { label: Server }
attributes:
  mode: { type: toggle, env: true } # {{mode}}
  pick:
    type: lookup
    load: { pre: true, command: ls, rules: [{ keep: { loaded: body } }] }
dependencies:
  - { when: { mode: true }, set: { pick: hidden } }
presets:
  api:
    url: "{{url}}"
    auth: { type: oauth2, tokenUrl: "{{url}}", keep: token }
show: { id: Export }
pre: { command: ls, rules: [{ keep: { early: body } }] }
steps:
  - name: Start
    rest:
      preset: api
      method: POST
      json: { "{{mode}}": "{{mode|json}}", mode: mode, preset: api, keep: { id: x } }
    rules:
      - keep: { id: $.id, next: $.next }
        save: { file: out, keep: file }
      - when: { "{{mode}}": true }
        keep: { late: $.late }
        print: '{{mode:key}} {{mode|literal}} {{env.mode}} {{mode2|literal}} {{url|default:"{{mode}}"}} {{id}}'
    verify:
      command: |
        echo {{id}} # {{mode}}
      rules: [{ keep: { state: body }, then: complete }]
    abort: { command: ls, rules: [{ keep: { gone: body } }] }
  - command: ls
    rules: [{ keep: { last: body } }]
post: { command: ls }
`;
const TESTS = `with: { mode: true }
connection: { url: u }
tests:
  - name: mode
    with: { mode: false, pick: mode }
    expect: { parameters: { id: "7" }, steps: { Start: ok, Step 2: ok } }
  - { name: list, load: pick }
`;
const plugin = YamlText.of(TEXT);
const sources = {
  text: TEXT,
  files: { "plugin.test.yaml": TESTS, "broken.test.yaml": "with: { mode", "notes.yaml": TESTS },
};

function compiled(text) {
  const { source, document } = readDocument(text, "plug-in", { file: "plugin.yaml" });
  return { ...compilePlugin(document).plugin, problems: source.problems.map(({ message }) => message) };
}

describe("the names at a field", () => {
  const all = "early token id next file late state gone last loaded";

  it.each([
    ["pre.command", ""],
    ["steps.0.if", "early"],
    ["steps.0.rest.path", "early token"],
    ["steps.0.rest.auth.clientId", "early"],
    ["steps.0.rules.0.when", "early token"],
    ["steps.0.rules.0.keep.next", "early token id"],
    ["steps.0.rules.0.save.file", "early token id next"],
    ["steps.0.rules.0.message", "early token id next file"],
    ["steps.0.rules.1.when", "early token id next file"],
    ["steps.0.verify.command", "early token id next file late state"],
    ["steps.0.abort.command", "early token id next file late state"],
    ["steps.0.abort.rules.0.print", "early token id next file late state gone"],
    ["steps.1.command", "early token id next file late state gone"],
    ["post.command", all],
    ["presets.api.url", all],
    ["attributes.pick.whenEmpty", all],
    ["attributes.pick.default", ""],
    ["attributes.pick.load.command", "early"],
    ["attributes.pick.load.values", "early loaded"],
    ["connectionTest.command", ""],
  ])("%s has the parameters: %s", (path, expected) => {
    const names = namesAt(
      plugin.data,
      path.split(".").map((key) => (/^\d/.test(key) ? Number(key) : key)),
    );
    expect(names.flatMap(({ name, kind }) => (kind === "parameter" ? [name] : [])).join(" ")).toBe(expected);
  });

  it("have their kinds and labels, and leave out the attribute itself", () => {
    expect(namesAt(plugin.data, ["attributes", "pick", "default"]).filter(({ kind }) => kind !== "run")).toEqual([
      { name: "mode", kind: "job" },
      { name: "url", kind: "connection", label: "Server" },
    ]);
    expect(namesAt(plugin.data, ["post"])).toContainEqual({ name: "id", kind: "parameter", label: "Export" });
  });

  it("agree with the compiler's", () => {
    expect(new Set(parametersOf(plugin.data))).toEqual(compiled(TEXT).parameters);
    for (const draft of [undefined, "text", { steps: "x", attributes: [null], presets: { a: null } }]) {
      expect(
        namesAt(draft, ["steps", 3, "rules", 1])
          .map(({ name }) => name)
          .sort(),
      ).toEqual(RUN_NAMES.map((name) => `run.${name}`).sort());
    }
  });
});

describe("a new name", () => {
  it.each([
    ["größe_1-a", undefined],
    ["", "Enter a name."],
    ["a b", "A name holds only letters, digits, _ and -, and no blanks."],
    ["OrderId", '"OrderId" is a reserved name.'],
    ["URL", 'There is already a connection attribute called "url".'],
    ["state", 'There is already a runtime parameter called "state".'],
  ])("%j is judged", (name, fault) => expect(faultInNewName(plugin.data, name)).toBe(fault));

  it("can be the former one in other letters", () => expect(faultInNewName(plugin.data, "URL", "url")).toBeUndefined());
});

it("finds the uses of a name", () => {
  expect(usesOf(plugin, "mode").map((path) => path.join(" "))).toEqual([
    "dependencies 0 when mode",
    "steps 0 rest json {{mode}}",
    "steps 0 rules 1 when {{mode}}",
    "steps 0 rules 1 print",
    "steps 0 verify command",
  ]);
  expect(usesOf(plugin, "last")).toEqual([]);
});

describe("renaming", () => {
  it("changes an attribute with its uses, and nothing else", () => {
    const { text, files } = renameName(sources, "mode", "kind");
    expect(text).toBe(
      TEXT.replace("mode: { type: toggle, env: true }", "kind: { type: toggle, env: mode }")
        .replace("{ mode: true }", "{ kind: true }")
        .replaceAll('"{{mode}}":', '"{{kind}}":')
        .replace("{{mode|json}}", "{{kind|json}}")
        .replace("{{mode:key}}", "{{kind:key}}")
        .replace("{{id}} # {{mode}}", "{{id}} # {{kind}}"),
    );
    expect(files).toEqual({ ...sources.files, "plugin.test.yaml": TESTS.replaceAll("{ mode:", "{ kind:") });
    expect(compiled(text).problems).toEqual([]);
  });

  it.each([
    ["id", /(?<!keep: \{ (?=id: x)|\$\.)\bid\b/g],
    ["token", /\btoken\b/g],
    ["file", /(?<=keep: )file/g],
    ["pick", /pick/g],
    ["url", /(?<!^ {4})\burl\b/gm],
  ])("changes %s in the plug-in and its tests", (name, places) => {
    const { text, files } = renameName(sources, name, "other");
    expect(text).toBe(TEXT.replace(places, "other"));
    expect(files["plugin.test.yaml"]).toBe(TESTS.replace(places, "other"));
  });

  it("keeps aliases, and gets past a mistyped filter", () => {
    const text = 'a: &a { b: "{{x}} {{x|nope}} {{x|literal}}" }\nc: *a\nd: { <<: *a }\n';
    expect(renameName({ text, files: {} }, "x", "y").text).toBe(text.replace("{{x}} {{x", "{{y}} {{y"));
  });

  it("splits an alias whose uses differ", () => {
    const { text } = renameName({ text: "show: &s { id: Id }\nother: *s\n", files: {} }, "id", "key");
    expect(YamlText.of(text).data).toEqual({ show: { key: "Id" }, other: { id: "Id" } });
  });

  const inFile = (text) => ({ "a.test.yaml": text });

  it("changes a test's key in another letter case, unless that is another attribute's", () => {
    const files = inFile("with: { MODE: true }\ntests: [{ connection: { Url: u } }]\n");
    expect(renameName(renameName({ text: TEXT, files }, "mode", "kind"), "url", "host").files).toEqual(
      inFile("with: { kind: true }\ntests: [{ connection: { host: u } }]\n"),
    );
    expect(renameName({ text: "attributes: { mode: {}, MODE: {} }", files }, "mode", "kind").files).toEqual(files);
  });

  it("moves a test's values with their attribute", () => {
    const files = inFile("with: { Mode: on }\ntests:\n  - with:\n      mode: 007 # why\n      pick: a\n");
    const moved = moveInTests(files, plugin.data, "mode", "connection");
    expect(YamlText.of(moved["a.test.yaml"]).data).toEqual({
      connection: { Mode: "on" },
      tests: [{ with: { pick: "a" }, connection: { mode: "007" } }],
    });
    expect(moved["a.test.yaml"]).toContain("# why");
    const back = moveInTests(moved, plugin.data, "mode", "attributes");
    expect(YamlText.of(back["a.test.yaml"]).data).toEqual(YamlText.of(files["a.test.yaml"]).data);
  });

  it("changes a step in the results and reasons that its own tests expect", () => {
    const expecting = (name, pattern) => [
      { expect: { steps: { [name]: "ok" }, reason: `Step "${name}" failed: no "Start" there` } },
      { expect: { reason: [{ contains: `"${name}" failed` }, { matches: `^Step "${pattern}" .*` }] } },
    ];
    const ofConnection = (name) => ({ connectionTest: "true", expect: { steps: { [name]: "ok" } } });
    const files = inFile(JSON.stringify({ tests: [...expecting("Start", "Start"), ofConnection("Start")] }));
    const after = (list) => YamlText.of(renameStepInTests(files, list, "Start", "Pay ($&)")["a.test.yaml"]).data.tests;
    expect(after("steps")).toEqual([...expecting("Pay ($&)", String.raw`Pay \(\$&\)`), ofConnection("Start")]);
    expect(after("connectionTest")).toEqual([...expecting("Start", "Start"), ofConnection("Pay ($&)")]);
  });

  it("changes a preset", () => {
    expect(renamePreset(plugin, "api", "main").text).toBe(
      TEXT.replace("  api:", "  main:").replace("preset: api", "preset: main"),
    );
  });

  it("refuses a name that would change the plug-in's meaning", () => {
    expect(() => renameName(sources, "mode", "id")).toThrow('the name "id" is taken');
    expect(() => renameName(sources, "mode", "a b")).toThrow("a name holds only");
    expect(() => renameName(sources, "mode", "String")).toThrow("reserved");
    expect(() => renamePreset(plugin.set(["presets", "b"], {}), "api", "b")).toThrow('there is already a preset "b"');
  });
});
