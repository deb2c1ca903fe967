import { describe, expect, test } from "vitest";
import { parsePlugin } from "../../runtime/index.js";
import { pluginText, problemsIn, problemsOf, run } from "../support/plugin.js";

const ARGUMENTS = `for word in {{v}}; do printf '<%s>' "$word"; done`;

/** What `script` prints, or why the values were refused. */
function printed(definitions, options, script = `printf %s "{{v}}"`) {
  const body = `${definitions}\nsteps: [{ command: ${JSON.stringify(script)}, append: { request: false } }]`;
  return run(body, options).then(
    ({ output }) => output.replace(/^== Step 1\n?|\n$/g, ""),
    (error) => problemsIn(error).map(({ message, fix }) => (fix ? `${message} (${fix})` : message)),
  );
}

const seen = (settings, v, script) => printed(`attributes: { v: { ${settings} } }`, { with: { v } }, script);

describe("general settings", () => {
  test("a program sees each attribute in the order written", async () => {
    const { attributes } = await parsePlugin(
      pluginText(`
connection: { host: }
attributes:
  year: { label: Year, description: Four digits., required: true, state: readonly }
  1: { type: label }
steps: [{ command: ls }]`),
    );
    expect(attributes).toEqual([
      { name: "host", group: "connection", type: "text", label: "host", required: false, state: "visible" },
      {
        name: "year",
        group: "job",
        type: "text",
        label: "Year",
        description: "Four digits.",
        required: true,
        state: "readonly",
      },
      { name: "1", group: "job", type: "label", label: "1", required: false, state: "visible" },
    ]);
  });

  test.each(["app_name", "String", "OBJECT", "procid", "OrderId", "runnumber"])("%s is reserved", async (name) => {
    expect(await problemsOf(`attributes: { ${name}: {} }\nsteps: [{ command: ls }]`)).toEqual([
      `3:15 error: "${name}" is a reserved name (No attribute can be called app_name, string, object, procid, orderid or runnumber.)`,
    ]);
  });

  test("a default serves only when no value is given", async () => {
    expect(await seen("")).toBe("");
    expect(await seen("default: 007")).toBe("007");
    expect(await seen("default: 007", "8")).toBe("8");
    expect(await seen("default: 007", "")).toBe("");
  });

  test("a default holds expressions and other attributes; a given value is plain text", async () => {
    const definitions = `attributes: { v: { default: '{{book}}-@now("yyyy")-\${site}' }, book: { default: sales } }`;
    const options = { now: new Date("2031-05-05T12:00Z"), variables: { site: "north" } };
    expect(await printed(definitions, options)).toBe("sales-2031-north");
    expect(await printed(definitions, { ...options, with: { book: "${site}{{v}}" } })).toBe("${site}{{v}}-2031-north");
  });

  test.each([
    ["hidden", "hidden"],
    ["readonly", "read-only"],
  ])("a %s attribute keeps its default", async (state, words) => {
    const settings = `state: ${state}, default: fixed`;
    expect(await seen(settings)).toBe("fixed");
    expect(await seen(settings, "fixed")).toBe("fixed");
    for (const value of ["other", ""])
      expect(await seen(settings, value)).toEqual([`"v" is ${words}, so it cannot be set`]);
  });

  test("resolveOnRerun leaves a first run as it is", async () => {
    expect(await seen("resolveOnRerun: true, default: x")).toBe("x");
  });

  test("env gives a value to commands, unless it is empty", async () => {
    const definitions = "connection: { A: { env: true }, b: { env: LEDGER }, C: { env: yes }, no: { env: no } }";
    const connection = { A: "1 2", b: "3", no: "4" };
    expect(await printed(definitions, { connection }, 'echo "$A|$LEDGER|${C-unset}|${no-unset}"')).toBe(
      "1 2|3|unset|unset",
    );
  });

  test("addToPath appends a value that is not empty", async () => {
    const definitions = "connection: { bin: { addToPath: true }, none: { addToPath: true } }";
    expect(await printed(definitions, { connection: { bin: "/opt/ledger" } }, 'echo "$PATH"')).toBe(
      `${process.env.PATH}:/opt/ledger`,
    );
  });

  test("names such as constructor are ordinary", async () => {
    expect(
      await printed(
        "attributes: { constructor: {}, toString: {} }",
        { with: { toString: "x" } },
        'echo "{{constructor}}{{toString}}"',
      ),
    ).toBe("x");
  });
});

describe("types and formats", () => {
  test.each(["type: text", "type: textarea", "type: lookup, load: { command: ls }"])("%s", async (type) => {
    const settings = `${type}, whenEmpty: none, prefix: "[", suffix: "]"`;
    expect(await seen(settings, "a\nb")).toBe("[a\nb]");
    expect(await seen(settings)).toBe("none");
  });

  test("the author's blanks separate arguments, and a value's do not", async () => {
    expect(await seen('prefix: "--book "', "a b", ARGUMENTS)).toBe("<--book><a b>");
    expect(await seen('prefix: "--book "', "", ARGUMENTS)).toBe("");
  });

  test("the texts around a value hold templates", async () => {
    const definitions = 'attributes: { v: { prefix: "{{site}}/", whenEmpty: "{{site}}" }, site: { default: north } }';
    expect(await printed(definitions, { with: { v: "a" } })).toBe("north/a");
    expect(await printed(definitions)).toBe("north");
  });

  test.each(["type: password", "secret: true"])("%s reaches the command, but is never shown", async (type) => {
    const script = 'printf "%s " "{{v}}"; printf %s "{{v}}" | tr a-z A-Z';
    expect(
      await printed(`connection: { v: { ${type}, prefix: "pw=" } }`, { connection: { v: "sesame" } }, script),
    ).toBe("pw=****** PW=SESAME");
  });

  const SELECT = "type: select, options: [{ value: F, label: Full }, partial]";

  test("a select takes an option's value or label", async () => {
    for (const given of ["F", "Full", "full"]) expect(await seen(SELECT, given)).toBe("F");
    expect(await seen(SELECT)).toBe("");
    expect(await seen(`${SELECT}, default: partial`)).toBe("partial");
    expect(await seen(SELECT, "partal")).toEqual(['"partal" is not an option of "v" (Did you mean "partial"?)']);
  });

  test("hideOptions keeps the list closed, and does not tell it", async () => {
    expect(await seen(`${SELECT}, hideOptions: true`, "partial")).toBe("partial");
    expect(await seen(`${SELECT}, hideOptions: true`, "partal")).toEqual(['"partal" is not an option of "v"']);
  });

  test("a toggle", async () => {
    const texts = 'type: toggle, checked: "-v -x", unchecked: ""';
    expect(await seen("type: toggle")).toBe("false");
    expect(await seen("type: toggle, default: true")).toBe("true");
    expect(await seen(texts, true, ARGUMENTS)).toBe("<-v><-x>");
    expect(await seen(`${texts}, default: true`, false, ARGUMENTS)).toBe("");
    expect(await seen(texts, "-v")).toEqual(['"v" is a toggle, and cannot be "-v" (Use true or false.)']);
  });

  test("a label takes no value", async () => {
    expect(await seen("type: label, required: true")).toBe("");
    expect(await seen("type: label", "x")).toEqual(['"v" is a caption, and takes no value']);
  });

  test("a list by separator", async () => {
    expect(await seen("type: list", ["a b", "c"], ARGUMENTS)).toBe("<a b><c>");
    expect(await seen('type: list, separator: ","', ["a b", "c"], ARGUMENTS)).toBe("<a b,c>");
    expect(await seen("type: list, whenEmpty: all", [])).toBe("all");
  });

  test("a list by pattern", async () => {
    expect(await seen('type: list, prefix: "-f ", suffix: .csv', ["a b", "c"], ARGUMENTS)).toBe(
      "<-f><a b.csv><-f><c.csv>",
    );
  });

  test.each(['["a", "b"]', "a\r\nb\n"])("a list can be the text %j, also as its default", async (text) => {
    expect(await seen("type: list", text, ARGUMENTS)).toBe("<a><b>");
    expect(await seen(`type: list, default: ${JSON.stringify(text)}`, undefined, ARGUMENTS)).toBe("<a><b>");
  });

  test("a list with an empty default has no items", async () => {
    expect(await seen('type: list, default: "", prefix: "-f "', undefined, ARGUMENTS)).toBe("");
  });

  test("no other type takes several values", async () => {
    expect(await seen("", ["a", "b"])).toEqual(['"v" takes one value, but was given 2']);
  });
});

describe("variables in a loaded file", () => {
  const loaded = (v, area) =>
    printed("attributes: { v: { type: file }, area: { type: textarea } }", { with: { v, area } });

  test("come from a text area, once; other braces stay", async () => {
    const area = '{"id": 9007199254740993, "who": "{{area:id}} $&"}';
    expect(await loaded("{{area:id}} {{area:who}} {{area}} {{x:y}}", area)).toBe(
      "9007199254740993 {{area:id}} $& {{area}} {{x:y}}",
    );
  });

  test("must be set", async () => {
    expect(await loaded("{{area:id}}", "{}")).toEqual(['{{area:id}} has no value: "area" does not set "id"']);
    expect(await loaded("{{area:id}}", "id=1")).toEqual(['"area" must hold a JSON object, such as {"id": "value"}']);
  });
});

describe("validation", () => {
  test.each([
    ["alphanumeric", "Zoë7", "a-b", 'letters and digits, but this holds "-"'],
    ["numbers", "007", "1.5", 'digits, but this holds "."'],
    ["letters", "Zoë", "a1", 'letters, but this holds "1"'],
  ])("allow: %s", async (allow, good, bad, words) => {
    expect(await seen(`allow: ${allow}, prefix: "#"`, good)).toBe(`#${good}`);
    expect(await seen(`allow: ${allow}`, bad)).toEqual([`"v" takes only ${words}`]);
  });

  test("allow: all", async () => {
    expect(await seen("allow: all", "a-1 €")).toBe("a-1 €");
  });

  test("exclude, also in each item of a list", async () => {
    expect(await seen('exclude: "^]-"', "a_b")).toBe("a_b");
    expect(await seen('type: list, exclude: "^]-"', ["a", "b]"])).toEqual(['"v" cannot hold "]"']);
  });

  test("a refusal tells nothing of a secret", async () => {
    expect(await seen("secret: true, allow: numbers", "12x")).toEqual(['"v" takes only digits']);
    expect(await seen('secret: true, exclude: "xy"', "12x")).toEqual(['"v" cannot hold any of "xy"']);
  });

  test.each(["text", "list", "file"])("a required %s cannot be empty", async (type) => {
    expect(await seen(`type: ${type}, label: Book, required: true`, "")).toEqual([
      '"v" (Book) is required, but has no value',
    ]);
  });

  test("all wrong values are reported together, without what follows from them", async () => {
    const definitions = `
connection: { host: {} }
attributes:
  year: { allow: numbers }
  v: { default: "{{year}}", required: true }
  period: { required: true }
  book: { required: true }`;
    expect(await printed(definitions, { with: { year: "next", peroid: "1", host: "h" } })).toEqual([
      '"peroid" is not an attribute of sample (Did you mean "period"?)',
      '"host" is a connection attribute, so the job cannot set it',
      '"year" takes only digits, but this holds "n"',
      '"book" is required, but has no value',
    ]);
  });
});
