import { expect, it } from "vitest";
import { DEFAULT_LIMITS } from "../../runtime/definitions/index.js";
import { problemsIn } from "../../runtime/documents/index.js";
import { EXPORTER, connection, exportJob, job } from "../support/catalog.js";

async function check(...texts) {
  const sources = texts.map((content, index) => ({ name: `file${index}`, content }));
  const problems = await problemsIn(sources, { limits: DEFAULT_LIMITS, checkSoap: async () => undefined });
  return problems.map(({ line, message, fix }) => [`${line}: ${message}`, fix].filter(Boolean).join(". "));
}

const SWITCHED = `format: 1
name: exporter
connection:
  login: { type: select, options: [none, key], default: none }
  key: { type: password, required: true, state: hidden }
attributes:
  mode: { type: toggle }
  since: { state: hidden, allow: numbers }
  wait: {}
dependencies:
  - { when: { login: key }, set: { key: visible } }
  - { when: { mode: true }, set: { since: visible } }
steps:
  - command: { script: run, timeout: "{{wait}}" }
`;

it.each([
  [job("a/../b"), '2: no part of a name can be "." or ".."'],
  [job("a//b"), "cannot be empty"],
  [job('"a\\tb"'), "a name cannot hold a control character"],
  [job("x".repeat(201)), "a name has at most 200 characters"],
  ["kind: job\ncommand: x", '1: this document needs "name"'],
  ["name: x\ncommand: x", '1: this document needs "kind"'],
  ["kind: site-standard\nname: x", '1: this Jobwright has no documents of kind "site-standard" yet'],
  ["kind: jbo\nname: x", '1: "jbo" is not a kind of document. Did you mean "job"?'],
  [job("x", ""), 'a job needs "plugin" or "command"'],
  [job("x", "command: x\nplugin: exporter"), '4: "plugin" cannot go with "command"'],
  [job("x", "comand: x"), '3: "comand" is not a key of this document. Did you mean "command"?'],
  [job("x", "command: echo {{day}}"), "For a variable, write {{var.day}}."],
  [job("x", "command: echo @now(yyyy"), '3: expected "," or ")" in @now'],
  [job("x", "command: x\nretries: { max: 1, every: soon }"), '4: "soon" is not a duration'],
  [job("x", "command: x\nvariables: { a: '@now(' }"), "4: expected"],
  [job("x", "plugin: exporter"), 'this job needs "connection": exporter requires "url"'],
  [
    exportJob().replace("prod", "prd"),
    'there is no connection "prd" among these files, so the host must have it. Did you mean "prod"?',
  ],
  [exportJob("url: x"), '5: "url" is a connection attribute, so the job cannot set it'],
  [exportJob("internal: x"), '5: "internal" is hidden, so it cannot be set'],
  [exportJob("layout: cvs"), '5: "cvs" is not an option of "layout". Did you mean "csv"?'],
  [exportJob("report: a, Report: b"), '5: "report" is set twice'],
  [connection("user: me", "other"), '4: "url" is required, but has no value'],
  [connection(), '2: the connection "prod" is defined twice. It is also at file1:2:7. Keep one.'],
])("finds the one fault of %j", async (text, problem) => {
  expect(await check(EXPORTER, connection(), text)).toEqual([expect.stringContaining(problem)]);
});

it("leaves to the run what only a run can know", async () => {
  const jobs = [exportJob("", "a"), exportJob("layout: '${layout}'", "b"), job("😀".repeat(200))];
  expect(await check(EXPORTER, connection("url: { env: URL }"), ...jobs)).toEqual([]);
  expect(
    await check(SWITCHED, connection("login: { env: HOW }"), exportJob("mode: '${m}', since: '@now(\"yyyy\")'")),
  ).toEqual([]);
});

it("follows dependencies and settings as a run does", async () => {
  expect(await check(SWITCHED, connection(""), exportJob("mode: on, since: 2020, wait: 5m"))).toEqual([]);
  expect(await check(SWITCHED, connection("login: key"), exportJob("since: 2020, wait: soon"))).toEqual([
    '4: "key" is required, but has no value',
    expect.stringContaining('5: "since" is hidden'),
    expect.stringContaining('5: "wait" cannot be used'),
  ]);
});

it("reports each document of a file, and does not blame those that use a broken one", async () => {
  const file = [
    "%YAML 1.2\n# Header\n",
    "format: 1\nname: exporter\nsteps: [\n",
    `${connection()}...\n`,
    "",
    "kind: job\nconfirm: maybe\ncommand: x\n",
  ].join("---\n");
  expect(await check(file)).toEqual([
    expect.stringMatching(/^[67]: this is not valid YAML/),
    '15: this document needs "name"',
    expect.stringMatching(/^16: "confirm" must be/),
  ]);
});

it("gives up early on a fault that aliases repeat, and on too many values", async () => {
  const plugin = (rule, steps) =>
    `format: 1\nname: p\nsteps: [&s { command: x, rules: [&r ${rule}${", *r".repeat(200)}] }${", *s".repeat(steps)}]`;
  expect(await check(plugin("{ whn: 1 }", 200))).toEqual([
    expect.stringContaining("over 2000 faults"),
    expect.stringContaining('"whn" is not a key'),
  ]);
  expect(await check(plugin("{ when: { exit: 0 }, then: complete }", 20))).toEqual([]);
  expect(await check(plugin("{ whn: 1 }", 1000))).toEqual([expect.stringContaining("over 131072 keys and values")]);
});
