import { describe, expect, test } from "vitest";
import { act, callsOf, cli, condition, convert, field, keep, onLine, options, pre, rest, step } from "./build.js";

const one = async (settings) => {
  const result = await convert({ params: [field("a", settings)], ops: [step(cli("echo {{a}}"))] });
  return { ...result, attribute: result.plugin.attributes.a, warnings: result.warnings.slice(1) };
};
const select = { type: "select", options: options({ m: "Monthly", w: "Weekly" }) };

test.each([
  [{ uid: "7", PropertyName: "a", validValues: "all", separator: " ", prefix: {}, options: [] }, {}],
  [
    { label: "Period", description: "Which", isMandatory: true },
    { label: "Period", description: "Which", required: "true" },
  ],
  [
    { type: "textarea", defaultValue: { day: 1 } },
    { type: "textarea", default: '{"day":1}' },
  ],
  [
    { type: "textarea", defaultValue: {} },
    { type: "textarea", default: "{}" },
  ],
  [{ defaultValue: {}, validValues: "numbers" }, { allow: "numbers" }],
  [{ defaultValue: "old", defaultValue_base64: "bsOkdw==" }, { default: "näw" }],
  [{ type: "label", isMandatory: true }, { type: "label" }],
  [
    { type: "password", useEnvVar: true, envVarName: "PIN" },
    { type: "password", env: "PIN" },
  ],
  [
    { envVarName: "OFF", addToPath: "true", resolveOnRerun: true },
    { addToPath: "true", resolveOnRerun: "true" },
  ],
  [{ excludedChars: "';", isInExcludedChars: true }, { exclude: "';" }],
  [{ excludedChars: "';", isInExcludedChars: false }, {}],
  [
    { ...select, defaultValueIndex: 1, editableDropdown: true },
    {
      type: "select",
      options: [
        { value: "m", label: "Monthly" },
        { value: "w", label: "Weekly" },
      ],
      default: "w",
      hideOptions: "true",
    },
  ],
])("attribute %j", async (settings, expected) => {
  const { attribute, warnings } = await one(settings);
  expect(attribute).toEqual(expected);
  expect(warnings).toEqual([]);
});

test.each([
  [{ prefix: "-p ", suffix: ";", when_value_empty: "none" }, { a: "5" }, "echo -p 5;"],
  [{ prefix: "-p ", when_value_empty: "none" }, {}, "echo none"],
  [{ type: "checkbox", checkedValue: "-v", defaultChecked: true }, {}, "echo -v"],
  [{ type: "checkbox", checkedValue: "-v", defaultValue: "-v" }, {}, "echo -v"],
  [{ type: "checkbox", checkedValue: "-v" }, {}, "echo "],
  [select, { a: "Weekly" }, "echo w"],
  [{ defaultValue: "%%$YEAR" }, {}, "echo 1970"],
  [{ defaultValue: "@now(" }, {}, "echo @now("],
  [{ defaultVisibility: "hidden", defaultValue: "kept" }, {}, "echo kept"],
])("templates see %j with %j", async (settings, values, script) => {
  expect((await one(settings)).run(undefined, { with: values }).calls).toEqual([`0s ${script}`]);
});

test.each([
  [
    { defaultValue: "-1", validValues: "numbers" },
    { default: "-1" },
    "this check is left out, because the default fails it",
  ],
  [{ type: "slider" }, {}, 'type "slider" is not known, so it is taken as text'],
  [
    { type: "list", separator: "," },
    { type: "list", separator: "," },
    'type "list" is not known, and is taken to mean "list"',
  ],
  [{ type: "select" }, {}, "it has no options, so it is taken as text"],
  [
    { useEnvVar: true, envVarName: "A B" },
    {},
    '"A B" cannot be the name of an environment variable, so commands do not get it',
  ],
  [{ when_value_empty: "{{a}}" }, {}, 'its "whenEmpty" is left out, because it is made from the attribute itself'],
  [
    { defaultVisibility: "readonly" },
    { state: "readonly" },
    "while it is read-only, any value but its default is refused",
  ],
  [{ tooltip: "Hi" }, {}, '"tooltip" is not translated'],
  [
    { type: "select", options: options({ x: "x" }), defaultValue: "gone" },
    { type: "select", options: ["x"] },
    "the default is not one of the options, so there is none",
  ],
])("attribute %j is reported", async (settings, expected, warning) => {
  const { attribute, warnings } = await one(settings);
  expect(attribute).toEqual(expected);
  expect(warnings).toEqual([`attribute "a": ${warning}`]);
});

test.each(["hunter2", "{{hunter2}}", "@now(hunter2"])("no warning quotes the password %s", async (defaultValue) => {
  const { problems } = await one({ type: "password", defaultValue, validValues: "numbers" });
  expect(JSON.stringify(problems)).toContain("holds this password's default");
  expect(JSON.stringify(problems)).not.toContain("hunter");
});

describe("names", () => {
  test("one that is reserved or cannot be spelt changes, with its uses", async () => {
    const { plugin, warnings, run } = await convert({
      params: [field("orderid"), field("pay.day"), field("pay_day")],
      ops: [
        step(cli("a {{orderid}} {{pay.day}} {{pay_day}}", { extractInfo: [onLine("any", "", keep("run id"))] })),
        step(cli("b {{run id}}", { ConditionSteps: [condition("pay.day", "eq", "2")] })),
      ],
    });
    expect(Object.keys(plugin.attributes)).toEqual(["orderid_value", "pay_day_2", "pay_day"]);
    expect(plugin.attributes.orderid_value.label).toBe("orderid");
    expect(warnings).toContain(
      'attribute "pay_day_2": "pay.day" cannot be a name here, so it is "pay_day_2" everywhere',
    );
    const { calls } = run(() => ({ stdout: "9" }), { with: { orderid_value: "1", pay_day_2: "2", pay_day: "3" } });
    expect(calls).toEqual(["0s a 1 2 3", "0s b 9"]);
  });

  test("they keep their case, and a second of the same is left out", async () => {
    const { plugin, warnings } = await convert({ params: [field("a", { group: "con" }), field("A"), field("a")] });
    expect(plugin).toMatchObject({ connection: { a: {} }, attributes: { A: {} } });
    expect(warnings).toEqual(['attribute "a": this attribute is left out, because an earlier one has its name']);
  });

  test("braces are read as plain replacement reads them", async () => {
    const others = '{{.State}} {{ a }} {{env.HOME}} {{a|upper}} {{a:b}} {{a|literal}} {{a|default:"{}"}}';
    const { run, warnings } = await convert({ params: [field("a")], ops: [step(cli(`{{{a}}} [{{gone}}] ${others}`))] });
    expect(run(undefined, { with: { a: "1" } }).calls).toEqual([`0s {1} [] ${others}`]);
    expect(warnings).toContain('step "Step 1": nothing sets {{gone}}, so it is empty');
  });

  test("the profile field stays only if it is used, and the user to run as is reported", async () => {
    const params = [field("CON_PRO", { isDummy: true }), field("AI_RUNAS", { group: "con" })];
    const unused = await convert({ params });
    expect(unused.plugin.attributes).toBeUndefined();
    expect(unused.warnings).toEqual([expect.stringMatching(/^attribute "AI_RUNAS": it is not applied/)]);
    const used = await convert({ params, ops: [step(rest("/{{CON_PRO}}"))] });
    expect(callsOf(used, { with: { CON_PRO: "prod" } })[0].url).toBe("http://api.test/prod");
  });

  test.each(["form", "con"])("the profile field in %s is never required", async (group) => {
    const params = [field("CON_PRO", { group, isMandatory: true })];
    const { run } = await convert({ params, ops: [step(rest("/x{{CON_PRO}}"))] });
    expect(run()).toMatchObject({ status: "ok", calls: ["0s GET /x"] });
  });
});

test("runtime parameters are shown in their order, if something keeps them", async () => {
  const shown = (name, index) => ({ group: "output", name, label: `The ${name}`, showInActive: true, index });
  const { plugin } = await convert({
    params: [shown("c"), shown("b", 1), shown("a", "0"), shown("stale", 2), { group: "output", name: "d" }],
    ops: [step(cli("x", { extractInfo: [onLine("any", "", ...["a", "b", "c", "d"].map((name) => keep(name)))] }))],
  });
  expect(Object.entries(plugin.show)).toEqual([
    ["a", "The a"],
    ["b", "The b"],
    ["c", "The c"],
  ]);
});

describe("dependencies", () => {
  const params = [
    field("cycle", select),
    field("late", { type: "checkbox", checkedValue: "1", uncheckedValue: "0" }),
    field("week", { defaultVisibility: "hidden" }),
  ];
  const showing = (onName, onOp, onValue) => {
    const dependency = {
      onCondition: { onName, onOp, onValue, param: params[0] },
      doList: [{ doName: "week", doVisibility: "visible" }],
    };
    return convert({ params, app: { dependencyConditions: [dependency] } });
  };

  test.each([
    ["cycle", "Equals", "Weekly", { cycle: "w" }],
    ["cycle", "Not Equals", "m", { cycle: { notEquals: "m" } }],
    ["late", "Equals", "1", { late: "true" }],
    ["late", "Equals", "unchecked", { late: "false" }],
  ])("%s %s %s", async (name, operator, value, when) => {
    expect((await showing(name, operator, value)).plugin.dependencies).toEqual([{ when, set: { week: "visible" } }]);
  });

  test("one that is left out does not leave its attribute hidden for good", async () => {
    const { plugin, warnings } = await showing("cycle", "Equals", "Yearly");
    expect(plugin.dependencies).toBeUndefined();
    expect(plugin.attributes.week).toEqual({});
    expect(warnings).toContain(`dependency on "cycle": "Yearly" is not one of the attribute's choices`);
  });
});

describe("load buttons", () => {
  const lookup = (loadBtn, more) =>
    convert({
      params: [field("a", { type: "textLoadBtn", loadBtn, ...more })],
      ops: [pre(cli("login")), step(cli("x"))],
    });
  const request = { type: "REST", restEndpoint: "http://api.test" };

  test.each([
    [
      { type: "CLI", txt: "ls", handle: { onOption: "any", ...act("extract", { extOption: "wholeLine" }) } },
      { command: "ls" },
    ],
    [
      {
        type: "CLI",
        txt: "ls",
        handle: { onOption: "start", onOptValue: "p", ...act("extract", { extOption: "regex", pattern: "p." }) },
      },
      { command: "ls", values: { from: "line", when: { line: { startsWith: "p" } }, regex: "p." } },
    ],
    [
      { ...request, responseContentType: "JSON", elementPath: "[*].name", preExec: true },
      { pre: "true", rest: { url: "http://api.test" }, values: "$[*].name" },
    ],
    [
      { ...request, responseContentType: "XML", elementPath: "a/b" },
      { rest: { url: "http://api.test" }, values: "/a/b" },
    ],
  ])("%j", async (loadBtn, load) => {
    const { plugin, warnings } = await lookup(loadBtn);
    expect(plugin.attributes.a).toEqual({ type: "lookup", load });
    expect(warnings).toEqual([]);
  });

  test("one that cannot be translated leaves a text field", async () => {
    const { plugin, warnings } = await lookup({ type: "WS", wsdlOptions: { endPoint: "http://api.test" } });
    expect(plugin.attributes.a).toEqual({});
    expect(warnings).toEqual([
      'attribute "a": web service calls are not translated',
      'attribute "a": it has no load button, so its value must be typed',
    ]);
  });
});
