import { expect, test } from "vitest";
import { hasFilter, isAppended, spelledOut } from "../../designer/steps/append.js";
import { partAt, rememberUsers } from "../../designer/steps/parts.js";
import { YamlText } from "../../designer/text/index.js";

const doc = YamlText.of(`
presets: { api: { url: a }, other: {} }
attributes: { report: { load: { rest: { preset: api } } } }
connectionTest: { steps: [{ rest: { preset: api } }] }
post: { rest: { preset: other, json: { rest: { preset: api } } } }
steps:
  - command: ls
  - name: Work
    rest: { preset: api }
    output: { preRequest: { rest: { preset: api } } }
`);

test.each([
  ["steps.1.rest.headers.A", "step", "steps.1"],
  ["steps.1.output.from", "output", "steps.1.output"],
  ["steps.1.output.preRequest.rest", "preRequest", "steps.1.output.preRequest"],
  ["steps.1.verify.every", "step", "steps.1"],
  ["steps.7", "step", "steps.1"],
  ["pre", "step", "steps.0"],
  ["post.if", "post", "post"],
  ["presets.other.url", "preset", "presets.other"],
  ["presets.gone", "preset", "presets.api"],
  ["connectionTest.steps", "connectionTest", "connectionTest"],
  ["connectionTest.steps.0.rest", "step", "connectionTest.steps.0"],
])("%s shows in the form of a %s", (selected, role, path) => {
  const part = partAt(doc, selected.split("."));
  expect([part.role, part.path.join(".")]).toEqual([role, path]);
});

test("nothing shows without a list of steps", () => {
  expect(partAt(YamlText.of("steps: { a: b }"), ["steps", "a"])).toBeUndefined();
});

test("a preset's users are searched for again only when a call has changed", () => {
  const search = rememberUsers("api");
  const users = search(doc);
  expect(users.map(({ label }) => label)).toEqual([
    "Work",
    "Work: Find the log",
    "Connection test: Step 1",
    "Load button of report",
  ]);
  expect(search(doc.set(["presets", "api", "url"], "b"))).toBe(users);
  expect(search(doc.set(["steps", 1], undefined))).toHaveLength(2);
});

test("what is appended depends on the sub-step", () => {
  const shown = (append, role) => ["request", "response", "stderr"].filter((key) => isAppended(append, role, key));
  expect(shown(undefined, "verify")).toEqual(["request", "response", "stderr"]);
  expect(shown(undefined, "output")).toEqual(["response", "stderr"]);
  expect(shown(undefined, "preRequest")).toEqual(["stderr"]);
  expect(shown({ response: { contains: "a" }, stderr: "no" }, "preRequest")).toEqual(["response"]);
  expect([hasFilter({ response: "off" }), hasFilter({ response: "ERROR" })]).toEqual([false, true]);
  expect(spelledOut("true", "output")).toEqual({ request: true });
  expect(spelledOut("false", "output")).toEqual({ response: false, stderr: false });
});
