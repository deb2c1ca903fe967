import { describe, expect, it } from "vitest";
import { JsonText, Verbatim, YamlText } from "../../../designer/text/index.js";
import { Refusal } from "../../../runtime/definitions/index.js";
import { EXAMPLE, ODD_STRINGS, engineData } from "./samples.js";

const set = (text, path, value) => YamlText.of(text).set(path, value).text;

describe("setting a scalar", () => {
  it.each([
    ["keeps its comment and its neighbours", "a:   1   # one\nb: 007\n", "2", "a:   2   # one\nb: 007\n"],
    ["keeps single quotes", "a: 'x'", "it's", "a: 'it''s'"],
    ["keeps double quotes", 'a: "{{x}}"', "y", 'a: "y"'],
    ["drops quotes that only a half-typed text needed", 'a: "Server "', "Server U", "a: Server U"],
    ["quotes a template", "a: x", "{{x}}", 'a: "{{x}}"'],
    ["quotes only what brackets would misread", "{ a: x, b: y }", "p,q", '{ a: "p,q", b: y }'],
    ["fills an empty value", "a: # later\n", "007", "a: 007 # later\n"],
    ["empties a value", "a: x # later\n", null, "a: # later\n"],
    ["writes several lines as a block", "a: x # c\nb: y\n", "1\n  2\n", "a: | # c\n  1\n    2\nb: y\n"],
    ["keeps a block and its indentation", "a: |\n     1\n     2\n", "3", "a: |-\n     3\n"],
    ["keeps a folded block", "a: >-\n  1\n  2\n", "3 4", "a: >-\n  3 4\n"],
    ["quotes lines that would take in a comment", "a: x\n    # c\n", "1\n2", 'a: "1\\n2"\n    # c\n'],
    ["keeps line ends and the mark", "\uFEFFa: x\r\nb: y\r\n", "1\n2", "\uFEFFa: |-\r\n  1\r\n  2\r\nb: y\r\n"],
  ])("%s", (_, text, value, expected) => expect(set(text, ["a"], value)).toBe(expected));

  it("reads back any text, as a value and as a key, in a block, in brackets and in JSON", () => {
    for (const text of ["m:\n  a: x\nz: z\n", "m: { a: x }\nz: z\n", '{ "m": { "a": "x" }, "z": "z" }']) {
      for (const odd of [...ODD_STRINGS, "k".repeat(1100)]) {
        expect(engineData(set(text, ["m", odd], odd))).toEqual({ m: { a: "x", [odd]: odd }, z: "z" });
        expect(engineData(YamlText.of(text).renameKey(["m", "a"], odd).text)).toEqual({ m: { [odd]: "x" }, z: "z" });
      }
    }
  });

  it("quotes a string that a JSON body would take for something else", () => {
    expect(set("", ["rest"], { retry: "2", json: { a: "7", b: 7, c: "True", d: "007" } })).toBe(
      'rest:\n  retry: 2\n  json: { a: "7", b: 7, c: "True", d: 007 }\n',
    );
    expect(set("json: { a: 7 }", ["json", "a"], "7")).toBe('json: { a: "7" }');
  });

  it("gives the same document for an equal value", () => {
    const example = YamlText.of(EXAMPLE);
    expect(example.set(["format"], 1)).toBe(example);
    expect(example.set(["steps"], example.get(["steps"]))).toBe(example);
    expect(example.set(["steps", 1], example.copy(["steps", 1]))).toBe(example);
    expect(example.set(["no", "such"], undefined)).toBe(example);
  });
});

describe("adding", () => {
  it("builds a plug-in in any order that reads as if written by hand", () => {
    const { text } = YamlText.of("# Mine\n")
      .set(["name"], "acme")
      .set(["steps", 0, "rest", "path"], "/exports")
      .set(["format"], 1)
      .set(["steps", 0, "verify", "every"], "5s")
      .set(["steps", 0, "verify", "rules", 0, "then"], "complete")
      .set(["steps", 0, "verify", "rules", 0, "when"], { "$.state": ["done", "ok"] })
      .insert(["steps", 0, "rules"], 0, { keep: { id: "$.id" } })
      .set(["steps", 0, "name"], "Export")
      .set(["steps", 0, "rest", "preset"], "api")
      .set(["attributes", "report"], {})
      .set(["attributes", "report", "required"], true)
      .set(["attributes", "report", "label"], "Report")
      .set(["steps", 1], { command: "echo {{id}}\necho done\n" });
    expect(text).toBe(`# Mine
format: 1
name: acme

attributes:
  report: { label: Report, required: true }

steps:
  - name: Export
    rest: { preset: api, path: /exports }
    rules:
      - keep: { id: $.id }
    verify:
      rules:
        - when:
            $.state: [done, ok]
          then: complete
      every: 5s

  - command: |
      echo {{id}}
      echo done
`);
  });

  it("indents as the file does", () => {
    expect(set("a:\n    b: 1\nc:\n- 1\n", ["d"], { e: [{ f: "1" }] })).toBe(
      "a:\n    b: 1\nc:\n- 1\nd:\n    e:\n    - f: 1\n",
    );
  });

  it("turns brackets into a block only when their content calls for it", () => {
    const long = "x".repeat(110);
    expect(set("a: {} # c\n", ["a", "b", "c"], "d")).toBe("a: # c\n  b: { c: d }\n");
    expect(set("a: {b: 1}\n", ["a", "c"], { d: "e" })).toBe("a: {b: 1, c: { d: e }}\n");
    expect(set("a: { b: 1 }\n", ["a", "b"], long + long)).toBe(`a: { b: ${long + long} }\n`);
    expect(set("a: { b: '007' } # c\n", ["a", "c"], long)).toBe(`a: # c\n  b: '007'\n  c: ${long}\n`);
    expect(set("- { b: [1] }\n", [0, "c"], "1\n2")).toBe("- b: [1]\n  c: |-\n    1\n    2\n");
  });

  it("replaces a scalar that is in the way", () => {
    expect(set("command: ls\n", ["command", "shell"], "bash")).toBe("command: { shell: bash }\n");
    expect(YamlText.of("rules:\n").insert(["rules"], 0, { then: "fail" }).text).toBe("rules:\n  - then: fail\n");
  });

  it("keeps a JSON file JSON", () => {
    const pretty = (data) => `${JSON.stringify(data, null, "\t")}\n`;
    const { text } = YamlText.of(pretty({ format: 1, steps: [] }))
      .set(["name"], "7")
      .set(["format"], "2")
      .insert(["steps"], 0, new Verbatim("command: ls # list\nrepeatable: true\n"))
      .set(["steps", 1], { if: null });
    expect(text).toBe(pretty({ format: 2, name: "7", steps: [{ command: "ls", repeatable: true }, { if: null }] }));
  });
});

describe("comments", () => {
  const list = YamlText.of("l:\n  # a\n  - a # a too\n\n  # free\n\n  # b\n  - k: b\n    # b too\n  - c\n# end\n");

  it("go with what is removed", () => {
    expect(list.set(["l", 0], undefined).text).toBe("l:\n  # free\n\n  # b\n  - k: b\n    # b too\n  - c\n# end\n");
    expect(list.set(["l", 1], undefined).text).toBe("l:\n  # a\n  - a # a too\n\n  # free\n\n  - c\n# end\n");
    expect(set("# top\na: 1\nb: 2\n", ["a"], undefined)).toBe("# top\nb: 2\n");
    expect(set("- a: 1 # a\n  b: 2\n", [0, "a"], undefined)).toBe("- b: 2\n");
    expect(set("a: # c\n  - 1\nb: 2\n", ["a", 0], undefined)).toBe("a: [] # c\nb: 2\n");
  });

  it("go with what is moved", () => {
    expect(list.move(["l"], 0, 2).text).toBe(
      "l:\n  # b\n  - k: b\n    # b too\n\n  # free\n\n  - c\n  # a\n  - a # a too\n# end\n",
    );
    expect(YamlText.of("l: [\n  a, # a\n  b # b\n]").move(["l"], 1, 0).text).toBe("l: [\n  b, # b\n  a # a\n]");
    const map = YamlText.of("- a: 1\n  # b\n  b: 2\n");
    expect(map.move([0], 1, 0).move([0], 0, 1).text).toBe(map.text);
  });

  it("go with a copy", () => {
    expect(list.copy(["l", 1]).yaml).toBe("# b\nk: b\n# b too\n");
    expect(set("m:\n    - x\n", ["m", 1], list.copy(["l", 1]))).toBe(
      "m:\n    - x\n    # b\n    - k: b\n      # b too\n",
    );
  });

  it("stay in a map or a list that is set as a whole", () => {
    expect(set("m:\n  a: 1 # a\n  b: 2 # b\n  c: 3 # c\n", ["m"], { a: 1, x: 9, c: 4 })).toBe(
      "m:\n  a: 1 # a\n  x: 9\n  c: 4 # c\n",
    );
    expect(set("- a # a\n- b # b\n- c # c\n", [], ["c", "a", "x", "y"])).toBe("- c # c\n- a # a\n- x # b\n- y\n");
  });
});

describe("JSON text", () => {
  it("is written as YAML with its types, digits and order", () => {
    const json = '{"id": 12345678901234567890, "2": 1.10, "1": "7", "l": [{"a": null}], "t": "{{x}}"}';
    const document = YamlText.of("").set(["args"], new JsonText(json));
    expect(document.text).toBe(
      'args:\n  id: 12345678901234567890\n  2: 1.10\n  1: "7"\n  l:\n    - a: null\n  t: "{{x}}"\n',
    );
    expect(document.jsonAt(["args"]).replace(/\s/g, "")).toBe(json.replace(/\s/g, ""));
  });

  it("changes only what differs", () => {
    const text = "json:\n  a: True # a\n  b: # b\n  c: 'x' # c\n";
    expect(set(text, ["json"], new JsonText('{"a": true, "b": null, "c": "x"}'))).toBe(text);
    expect(set(text, ["json"], new JsonText('{"b": 1, "a": true, "cc": "x"}'))).toBe(
      "json:\n  b: 1 # b\n  a: True # a\n  cc: 'x' # c\n",
    );
  });

  it.each([
    ['{\n  "a": 1,\n}', "line 2, column 9: nothing follows this comma"],
    ["{ a: 1 }", "line 1, column 3: a key in double quotes is needed in place of a"],
    ["[007]", "line 1, column 2: a value is needed in place of 007"],
    ['["a" "b"]', 'line 1, column 6: a comma or ] is needed in place of "'],
    ['"C:\\x"', "line 1, column 4: this backslash starts no escape"],
    ['["a]', "line 1, column 2: this quote is not closed on its line"],
    ['{"a": 1, "a": 2}', 'line 1, column 10: "a" is set twice'],
    ["", "line 1, column 1: the text ends where a value is needed"],
    ["[".repeat(200), "line 1, column 101: this is nested deeper than the limit of 100 levels"],
  ])("is refused with the place and the cause: %#", (json, message) => {
    expect(() => new JsonText(json)).toThrow(new Refusal(message).message);
  });
});

describe("aliases", () => {
  const text = "a: &a { x: 1, y: 2 }\nb: *a # b\nc:\n  <<: *a # c\n  z: 3\n";

  it("change only where they are edited", () => {
    expect(set(text, ["b", "x"], 9)).toBe(text.replace("b: *a", "b: { x: 9, y: 2 }"));
    expect(set(text, ["c", "x"], 9)).toBe(`${text}  x: 9\n`);
    expect(set(text, ["c", "x"], undefined)).toBe(text.replace("<<: *a # c", "y: 2"));
  });

  it("follow an edit of their anchor", () => {
    expect(set(text, ["a", "x"], 9)).toBe(text.replace("x: 1", "x: 9"));
    expect(set(text, ["a", "w"], 9)).toBe(text.replace("y: 2", "y: 2, w: 9"));
    expect(set(text, ["a", "x"], undefined)).toBe(text.replace("x: 1, ", ""));
    expect(set("a: &a x\nb: *a\n", ["a"], "1\n2")).toBe("a: &a |-\n  1\n  2\nb: *a\n");
    expect(set("- &a { x: 1 }\n- *a\n", [0, "x"], "1\n2")).toBe("- &a\n  x: |-\n    1\n    2\n- *a\n");
  });

  it("are written out when their anchor goes, or becomes another kind of value", () => {
    const others = "b: { x: 1, y: 2 } # b\nc:\n  x: 1 # c\n  y: 2\n  z: 3\n";
    expect(set(text, ["a"], undefined)).toBe(others);
    expect(YamlText.of("a: &a ls\nb: *a\n").set(["a"], { script: "ls" }).get(["b"])).toBe("ls");
  });

  it("leave their comments when a merge has nothing left to give", () => {
    expect(set("a: &a { x: 1 }\nb:\n  # one\n  <<: *a # two\n  x: 2\n", ["a"], undefined)).toBe(
      "b:\n  # one\n  # two\n  x: 2\n",
    );
  });

  it("are in no copy", () => {
    expect(YamlText.of("a: &a 1\nb:\n  c: &c 2\n  d: [*a, *c]\n").copy(["b"]).yaml).toBe("c: 2\nd: [1, 2]\n");
  });
});

it.each([
  ["a key that is taken", (document) => document.renameKey(["a"], "l"), 'there is already a key "l"'],
  ["__proto__", (document) => document.set(["b", "__proto__", "c"], "x"), '"__proto__" cannot be a key'],
  ["a gap in a list", (document) => document.set(["l", 5], "x"), "l has no place 6"],
  ["broken source", (document) => document.set(["a"], new Verbatim("[")), "not valid YAML or JSON"],
  ["an edit of broken text", (document) => document.withText("[").set(["a"], "x"), "the text cannot be read"],
  ["an edit that would lose a comment", (document) => document.set(["l", 0], null), "a form cannot change"],
])("refuses %s", (_, edit, message) => {
  const document = YamlText.of("a: 1\nl: [\n  x # c\n]\n");
  expect(() => edit(document)).toThrow(Refusal);
  expect(() => edit(document)).toThrow(message);
});
