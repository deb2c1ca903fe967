import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { parsePlugin, pluginJsonSchema } from "../../runtime/index.js";
import { PLUGIN_FILE, findFiles } from "../../runtime/runner/index.js";
import { PROJECT } from "../support/cli.js";

const schema = JSON.parse(readFileSync(join(PROJECT, "schema/plugin.schema.json"), "utf8"));
const validate = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(schema);
const FIXTURE = join(import.meta.dirname, "fixtures/plugin.yaml");

/** An editor's parser gives numbers and booleans their types. */
const accepts = (text) => validate(parse(text, { merge: true }));

test("the published schema is the engine's", () => {
  expect(schema).toEqual(pluginJsonSchema());
});

test("accepts valid plug-ins", async () => {
  for (const file of [FIXTURE, ...findFiles(join(PROJECT, "plugins"), PLUGIN_FILE)]) {
    const text = readFileSync(file, "utf8");
    await parsePlugin(text, { file });
    accepts(text);
    expect(validate.errors, file).toBeNull();
  }
});

test.each([
  ["title:", "titel:"],
  ["required:", "requried:"],
  ["type: toggle", "type: switch"],
  ["notEquals:", "notEqual:"],
  ['token: "{{', 'tokn: "{{'],
  ["between:", "betwen:"],
  ["chars:", "char:"],
  ["retries:", "retrys:"],
  ["every: 0", "every: 5"],
  ["then: complete", "then: done"],
  ["script:", "scrpt:"],
  ["format: 1", "format: 2"],
])("rejects %s written as %s", (right, wrong) => {
  expect(accepts(readFileSync(FIXTURE, "utf8").replace(right, wrong))).toBe(false);
});

test("describes every key", () => {
  const undescribed = (node, path) =>
    typeof node !== "object" || node === null
      ? []
      : [
          ...Object.entries(node.properties ?? {}).flatMap(([key, { description }]) =>
            description ? [] : `${path}/${key}`,
          ),
          ...Object.entries(node).flatMap(([key, child]) => undescribed(child, `${path}/${key}`)),
        ];
  expect(undescribed(schema, "")).toEqual([]);
});
