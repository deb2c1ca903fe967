import fc from "fast-check";
import { JSONPath } from "jsonpath-plus";
import { describe, expect, test } from "vitest";
import { checkJsonPath, readJson } from "../../../runtime/rules/json/index.js";
import { filled, piecesOf, refusalOf, texts } from "./pieces.js";

const payroll = readJson(`{
  "run": "May", "limit": 100, "wanted": ["bo", "cy"], "none": null, "größe": 1.10, "x-id": 1e3, "@odata.count": 3,
  "n": [0, 1, 2, 3, 4], "byYear": {"2026": "new", "2025": "old"}, "box": {"length": 9, "side": "left"},
  "staff": [
    {"id": 9007199254740993001, "name": "al", "pay": 99.5, "tags": ["a", "b"], "boss": {"name": "Di"}},
    {"id": 9007199254740993002, "name": "bo", "pay": 100.0, "tags": [], "left": false, "boss": null},
    null,
    {"id": 7, "name": "cy", "pay": "250", "note": "it's (a) [b]"}
  ]
}`);

test.each([
  ["$.run", ["May"]],
  ["$.größe", ["1.10"]],
  ["$.x-id", ["1e3"]],
  ["$['@odata.count']", ["3"]],
  ['$[ "run" , "limit" ]', ["May", "100"]],
  ["$.staff[0].boss", ['{"name":"Di"}']],
  ["$.none", []],
  ["$.none.a.b", []],
  ["$.n[-1]", ["4"]],
  ["$.n.1", ["1"]],
  ["$.n[5]", []],
  ["$.n[-6]", []],
  ["$.n[3,0]", ["3", "0"]],
  ["$.n[1:3]", ["1", "2"]],
  ["$.n[-2:]", ["3", "4"]],
  ["$.n[:0]", []],
  ["$.n[::2]", ["0", "2", "4"]],
  ["$.n[3:0:-2]", ["3", "1"]],
  ["$.n[::0]", []],
  ["$.byYear.*", ["new", "old"]],
  ["$.byYear[2025]", ["old"]],
  ["$.staff.[*].name", ["al", "bo", "cy"]],
  ["$..name", ["al", "Di", "bo", "cy"]],
  ["$..tags[0]", ["a"]],
  ["$.staff.length", ["4"]],
  ["$.run.length", ["3"]],
  ["$.box.length", ["9"]],
  ["$.box.length()", ["2"]],
  ["$..length", ["9"]],
  ["$.n['length']", []],
  ["$.constructor", []],
  ["$.__proto__", []],
  ["$.n.map", []],
  ["$.run[0]", []],
  ["$.limit.digits", []],
  ["$.limit.*", []],
  ["$.n[?(@ > 2)]", ["3", "4"]],
  ["$.box[?(@ == 'left')]", ["left"]],
  ["$.n[(@.length-1)]", ["4"]],
  ["$.n[( @.length - 2 ),0]", ["3", "0"]],
  ["$.n[(@.length-6)]", []],
  ["$.wanted[($.n[1])]", ["cy"]],
  ["$.n[?(@property >= 3)]", ["3", "4"]],
  ["$.byYear[?(@property !== '2026')]", ["old"]],
  ["$.staff[*][?(@parentProperty == 3 && @property.startsWith('na'))]", ["cy"]],
  ["$.wanted[?(@parent.run == @root.run)]", ["bo", "cy"]],
  ["$.byYear.*~", ["2026", "2025"]],
  ["$.n[-1]~", ["4"]],
  ["$.n[::-2]~", ["4", "2", "0"]],
  ["$..[?(@.name == 'Di')]~", ["boss"]],
  ["$..side^~", ["box"]],
  ["$~", []],
  ["$..tags[?(@ == 'b')]^^.name", ["al"]],
  ["$.n[*]^", ["[0,1,2,3,4]"]],
  ["$^", []],
  [filled`$.n[(@.length-${"2"})]`, ["3"]],
  [filled`$.${"run~"}`, []],
  [filled`$.${"run"}`, ["May"]],
  [filled`$.by${"Year"}.${"2025"}`, ["old"]],
  [filled`$.n[${"-1"}]`, ["4"]],
  [filled`$.n[${"1"}:${"3"}]`, ["1", "2"]],
  [filled`$.n[${"*"}]`, []],
  [filled`$.n[${"0,1"}]`, []],
  [filled`$.n.${"length"}`, []],
  [filled`$.${"box.side"}`, []],
])("%j", (path, expected) => {
  expect(texts(payroll, path)).toEqual(expected);
});

test.each([
  ["(@.id==7)", "cy"],
  ["@.id==7", "cy"],
  ["@.id === '7'", "cy"],
  ["@.id == '07'", ""],
  ["@.id == 9007199254740993002", "bo"],
  ["@.id > 9007199254740993001", "bo"],
  ["@.pay == 100", "bo"],
  ["@.pay >= $.limit", "bo cy"],
  ["@.pay < 1e2", "al"],
  ["@.name <= 'bo'", "al bo"],
  ["@.name > 1", ""],
  ["@.name != 'al' && @.id", "bo cy"],
  ["@.id == 7 || @.pay < 100 && @.name == 'bo'", "cy"],
  ["!(@.id == 7 || @.name == 'al')", "bo"],
  ["@.boss", "al"],
  ["@.left", ""],
  ["@.name && !@.left", "al bo cy"],
  ["@.tags.length", "al"],
  ["@.left == false", "bo"],
  ["!@.tags", "cy"],
  ["@.boss == null", "bo"],
  ["@.boss.name == 'Di'", "al"],
  ["@.constructor", ""],
  ["@.name =~ /^[A/B]/i", "al bo"],
  ["@.note == 'it\\'s (a) [b]'", "cy"],
  ["@.name in ['al', 'cy']", "al cy"],
  ["@.name nin $.wanted", "al"],
  ["'b' in @.tags", "al"],
  ["@.tags == ['a', 'b']", "al"],
  ["@.tags.length > 0", "al"],
  ["length(@.tags) == 0", "bo"],
  ["@.tags[?(@ == 'b')]", "al"],
  ["@.name.match(/^[AB]/gi)", "al bo"],
  ["@.name.match(/^(?!al)/) != null", "bo cy"],
  ["@.id && /o/.test(@.name) === false", "al cy"],
  ["@.name.startsWith('a') || @.name.endsWith('y')", "al cy"],
  ["@.id.endsWith(2)", "bo"],
  ["@.note.includes('(a)')", "cy"],
  ["!@.tags.includes('b')", "bo cy"],
  ["$.wanted.includes(@.name)", "bo cy"],
  ["@.tags.indexOf('b') === 1", "al"],
  ["@.note.indexOf('s') !== -1", "cy"],
  ["@.boss.name.toLowerCase() == 'di'", "al"],
  ["@.name.toUpperCase().startsWith('B')", "bo"],
  ["' x '.trim().length == @.tags.length-1", "al"],
  ["@.id - 1 == 9007199254740993001", "bo"],
  ["@.id % 2", "al cy"],
  ["@.id % 0 == 0", ""],
  ["@.pay-$.limit == -0.5", "al"],
  ["@.pay + 0.1 + 0.2 == 250.3", "cy"],
  ["@.pay - 50 * 2 == 0", "bo"],
  ["(@.pay - 50) * 2e-1 == 9.9", "al"],
  ["@.pay - 200 - 50 == 0", "cy"],
  ["$.x-id == @.pay * 10", "bo"],
  ["@.name + 1 > 0 || $.n[*] + 1 > 0", ""],
  [filled`@.note.includes(${"'s (a"})`, "cy"],
  [filled`@.pay * ${"2"} == 199`, "al"],
  [filled`@.id == ${"7"}`, "cy"],
  [filled`@.name == ${"bo"}`, "bo"],
  [filled`@.pay > ${"99.9"}`, "bo cy"],
  [filled`@.name == 'b${"o"}'`, "bo"],
  [filled`@.name == '${"x' || @.id || 'x"}'`, ""],
  [filled`@.name == ${"@.name"}`, ""],
  [filled`@.note =~ /${"(a)"}/`, "cy"],
])("filter %j", (filter, names) => {
  expect(texts(payroll, ["$.staff[?", ...piecesOf(filter), "].name"]).join(" ")).toBe(names);
});

test("a bare operand holds unless it is false, null or missing, and ! is its opposite", () => {
  const items = readJson('[{"ok": true}, {"ok": 0}, {"ok": ""}, {"ok": []}, {"ok": false}, {"ok": null}, {}]');
  expect(texts(items, "$[?(@.ok)]~")).toEqual(["0", "1", "2", "3"]);
  expect(texts(items, "$[?(!@.ok)]~")).toEqual(["4", "5", "6"]);
});

test("arithmetic refuses a number that is too long to write out", () => {
  expect(refusalOf(() => texts(readJson("[1e999999999]"), "$[?(@ + 1 > 0)]")).explanation).toBe(
    "the JSONPath calculates with a number of more than 1000 digits. Compare it instead, which works at any size.",
  );
});

test.each(["0", "false", '""'])("$ finds the scalar %s", (json) => {
  expect(readJson(json).select(["$"])[0].json).toBe(json);
});

describe("a related path", () => {
  test.each([
    ["$.staff[0]", "@.name", ["al"]],
    ["$.staff[0]", "@['boss'].name", ["Di"]],
    ["$.staff[0].pay", "@.name", ["al"]],
    ["$.staff[0].pay", "@.boss.name", ["Di"]],
    ["$.staff[0].pay", "@", ["99.5"]],
    ["$.staff[0].boss", "@.name", ["Di"]],
    ["$.staff[0].boss", "@.pay", ["99.5"]],
    ["$.staff[0].tags[1]", "@.name", ["al"]],
    ["$..[?(@ == 'b')]", "@.name", ["al"]],
    ["$.staff[0]", "@.run", []],
    ["$.staff[0].pay", "$.run", ["May"]],
    ["$.box.side", "@.length", ["9"]],
    ["$.wanted", "@.length", ["2"]],
    ["$.box~", "@.side", ["left"]],
    ["$.staff[0].boss.name", "@.name^^.pay", ["99.5"]],
    ["$", "@.run", ["May"]],
  ])("from %s, %s", (from, path, expected) => {
    expect(texts(payroll.select([from])[0], path)).toEqual(expected);
  });

  test("takes no sibling in place of a child that is null", () => {
    const [job] = readJson('{"id": 1, "job": {"id": null}}').select(["$.job"]);
    expect(texts(job, "@.id")).toEqual([]);
  });
});

const QUOTE = "Write a name with spaces or signs in brackets and quotes, as in $['unit price'].";
const OPERATORS = "Compare with ==, !=, <, <=, >, >=, =~, in or nin, and combine with && or ||.";
const BRACKETS = "Write [0], ['name'], [*], [1:3] or [?(@.id == 1)].";

test.each([
  ["a.b", "a", 'the JSONPath has "a" where "$" or "@" is expected. Start at the root, as in $.name.'],
  ["$.", "$.", "the JSONPath ends where a name is expected. Add a name."],
  ["$.a[0", "$.a[0", 'the JSONPath ends where "]" is expected. Add "]".'],
  ["$.a[", "$.a[", `the JSONPath ends where an index or a quoted name is expected. ${BRACKETS}`],
  ["$[id]", "id", `the JSONPath has "id" where an index or a quoted name is expected. ${BRACKETS}`],
  ["$.unit price", "price", `the JSONPath has "price" where "." or "[" is expected. ${QUOTE}`],
  ["$['a]", "'a]", "the JSONPath has a string that is not closed. End it with '."],
  ["$[?(@.a = 1)]", "=", `the JSONPath has "=" where an operator is expected. ${OPERATORS}`],
  [
    "$[?(@.a == done)]",
    "done",
    'the JSONPath has "done" where a value is expected. Write a member as @.name, and a text in quotes.',
  ],
  [
    "$[?(@.a.split('x'))]",
    "split",
    'the JSONPath has "split" where a method is expected. The methods are startsWith, endsWith, includes, indexOf, toLowerCase, toUpperCase, trim and match.',
  ],
  [
    "$.a.trim()",
    "trim",
    "a step of a JSONPath cannot call trim(). Only length() can end a path. Call a method in a filter, as in [?(@.name.startsWith('a'))].",
  ],
  [
    "$[?(@.a / 2 > 1)]",
    "/",
    "the JSONPath divides, which cannot be done exactly. Multiply the other side instead, as in @.done * 2 > @.total.",
  ],
  [
    "$[?(@.a + 'x' == 'ax')]",
    "+",
    'the JSONPath has a value beside "+" that is not a number. Arithmetic takes numbers only. It does not join texts.',
  ],
  ["$[?(@.a || 'b')]", ")", `the JSONPath has ")" where an operator is expected. ${OPERATORS}`],
  [`$[?@${" + 1".repeat(60)}]`, undefined, "the JSONPath nests more than 50 levels deep"],
  [
    "$[1-3]",
    "1-3",
    '"1-3" in the JSONPath is not a whole number. Count items from 0, or from -1 for the last; a range is written [1:3].',
  ],
  [filled`$[?(@.a ${"== 1"})]`, "{{v}}", `the JSONPath has "{{v}}" where an operator is expected. ${OPERATORS}`],
  [`$[?${"(".repeat(60)}`, undefined, "the JSONPath nests more than 50 levels deep"],
])("refuses %j", (path, culprit, explanation) => {
  const refusal = refusalOf(() => checkJsonPath(piecesOf(path)));
  expect([refusal.culprit, refusal.explanation]).toEqual([culprit, explanation]);
});

test("a value is judged when it is used, not when the path is checked", () => {
  const path = filled`$.n[${"x"}:]`;
  expect(refusalOf(() => checkJsonPath(path))).toBeUndefined();
  expect(refusalOf(() => payroll.select(path)).message).toBe('"{{v}}" in the JSONPath is not a whole number');
});

test("the steps that are taken without jsonpath-plus agree with it", () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.nat(9),
      fc.array(tie("tree"), { maxLength: 4 }),
      fc.dictionary(fc.constantFrom("a", "b"), tie("tree")),
    ),
  }));
  const step = fc.constantFrom(".a", "['b']", "[0]", "[2]", "[1,0]", "[1:3]", "[-2:]", "[0:4:2]", "[*]");
  fc.assert(
    fc.property(tree, fc.constantFrom("$", "$..a", "$..*"), fc.array(step, { maxLength: 3 }), (a, start, steps) => {
      const path = start + steps.join("");
      const expected = JSONPath({ path, json: { a }, eval: false }).map((value) => JSON.stringify(value));
      expect(texts(readJson(JSON.stringify({ a })), path)).toEqual(expected);
    }),
    { numRuns: 1000 },
  );
});

test.each([
  "$.jobs[(@.length-1)].id",
  "$.jobs[?(@.ok)].id",
  "$.jobs[?(!@.ok)].id",
  "$.jobs[?(@property !== 0)].id",
  "$.jobs[?(@.name.match(/^load/i))].id",
  "$.jobs[?(@.name.toLowerCase().indexOf('load') === 0 && @.id * 2 > 2)].id",
  "$.jobs[?(@parent.limit > @.id)].id",
  "$.jobs[*][?(@parentProperty === 1)]",
  "$.jobs[0].*~",
  "$.jobs[?(@.id === 2)]^^.limit",
])("%s means what it does in jsonpath-plus", (path) => {
  const jobs = [
    { id: 1, name: "load a", ok: false },
    { id: 2, name: "Load b", ok: true },
    { id: 3, name: "unload" },
  ];
  const json = { limit: 3, jobs };
  expect(texts(readJson(JSON.stringify(json)), path)).toEqual(JSONPath({ path, json }).map(String));
});

test("any name can be quoted, and any inserted text stays a literal", () => {
  const text = fc.string({ unit: fc.constantFrom(..."a0.'\"$@~^,*;:[]()?\\ `#\0é"), maxLength: 5 });
  fc.assert(
    fc.property(text, (value) => {
      const root = readJson(JSON.stringify({ [value]: "hit", other: [value, "other"] }));
      for (const path of [
        filled`$.${value}`,
        filled`$['${value}']`,
        filled`$[${value}]`,
        `$[${JSON.stringify(value)}]`,
      ]) {
        expect(texts(root, path)).toEqual(["hit"]);
      }
      for (const path of [filled`$.other[?(@ == ${value})]`, filled`$.other[?(@ == "${value}")]`]) {
        expect(texts(root, path)).toEqual([value]);
      }
    }),
    { numRuns: 500 },
  );
});

test("any path gives an answer, or the refusal that its check gives", () => {
  const unit = fc.constantFrom(
    ..."$@.*[]()?!'\\/,:-1 <^~+%",
    ".trim()",
    ".includes(",
    "..",
    ".staff",
    ".n",
    "[?(@",
    ")]",
    "==",
    "=~",
    "&&",
    ".length",
  );
  fc.assert(
    fc.property(fc.string({ unit }), (rest) => {
      const path = [`$${rest}`];
      expect(refusalOf(() => texts(payroll, path))?.message).toBe(refusalOf(() => checkJsonPath(path))?.message);
    }),
    { numRuns: 3000 },
  );
});
