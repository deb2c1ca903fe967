import { expect, test } from "vitest";
import { copyOf, documentOf, draftOf, readDraft } from "../../designer/connections/connection-draft.js";
import { faultsInSettings, faultsInValues } from "../../designer/connections/faults.js";
import { compileForm, connectionPart, formSource } from "../../designer/form/compile.js";
import { YamlText } from "../../designer/text/index.js";

const { data } = YamlText.of(`
connection:
  url: { required: true }
  port: { allow: numbers }
  token: { type: password, required: true }
  proxied: { type: toggle }
  pass: { type: password }
dependencies: [{ when: { proxied: false }, set: { pass: hidden } }]`);
const form = connectionPart(compileForm(formSource(data)));
const values = { URL: "https://a.test", port: 443, token: "******", proxied: true, pass: "******" };
const stored = { $schema: "ours.json", name: "live", plugin: "sample", revision: 3, maxCalls: 2, values };
const read = (edits, base = stored) => readDraft({ ...draftOf(base), edits: new Map(Object.entries(edits)) }, form);

test("what was not changed goes back as it came, and its secrets are kept", () => {
  const reading = read({ port: "443", proxied: "true" });
  expect(reading).toMatchObject({ written: values, isChanged: false, needAgain: [] });
  expect(faultsInValues(reading)).toEqual([]);
  expect(documentOf({ ...draftOf(stored), settings: { description: "Ours", maxCalls: "" } }, reading.written)).toEqual({
    ...stored,
    kind: "connection",
    description: "Ours",
    maxCalls: undefined,
  });
});

test("any changed value, also another secret, needs the stored secrets again", () => {
  expect(read({ url: "https://b.test" })).toMatchObject({
    written: { URL: "https://b.test" },
    needAgain: ["token", "pass"],
  });
  expect(read({ token: "new" }).needAgain).toEqual(["pass"]);
  expect(read({ port: "", token: "new", pass: "new" }).written).not.toHaveProperty("port");
});

test("a secret that is cleared, hidden or no longer read from the host is written as empty", () => {
  expect(read({ token: "new", pass: "" }).written.pass).toBe("");
  expect(read({ token: "new", proxied: "false" })).toMatchObject({ written: { pass: "" }, needAgain: [] });
  expect(read({ pass: "" }, { values: { ...values, pass: { env: "PASS" } } }).written.pass).toBe("");
  expect(faultsInValues(read({ token: "", pass: "" })).map(({ path }) => path)).toEqual(["values.token"]);
});

test("a value from the host needs its source, and only an administrator copies it", () => {
  const from = (source) => read({ token: { from: "env", source }, pass: "" });
  expect([from("TOKEN").written.token, faultsInValues(from("TOKEN"))]).toEqual([{ env: "TOKEN" }, []]);
  expect(faultsInValues(from(""))).toMatchObject([{ path: "values.token", message: "name the variable" }]);
  const original = { ...stored, values: { url: "u", token: "******", pass: { file: "/p" } } };
  expect(copyOf(original, true).values).toEqual({ url: "u", pass: { file: "/p" } });
  expect(copyOf(original, false)).toEqual({ ...stored, revision: undefined, values: { url: "u" } });
});

test("a name, a plug-in and a limit are checked before the host is asked", () => {
  const faults = faultsInSettings({ ...draftOf({}), settings: { name: "a/../b", maxCalls: "0" } });
  expect(faults.map(({ path }) => path)).toEqual(["name", "plugin", "maxCalls"]);
});
