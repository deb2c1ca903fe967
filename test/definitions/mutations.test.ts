import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { parsePlugin } from "../../runtime/index.js";
import { problemsIn } from "../support/plugin.js";

const TEXT = readFileSync(join(import.meta.dirname, "fixtures/plugin.yaml"), "utf8");
const DATA = JSON.parse(JSON.stringify(parse(TEXT, { merge: true })));
const RUNS = { numRuns: 300 };

async function loadsOrIsRefused(text) {
  const problems = await parsePlugin(text).then(() => undefined, problemsIn);
  if (!problems) return;
  expect(problems.map(({ severity }) => severity)).toContain("error");
  for (const { line, message } of problems) {
    expect(message).not.toMatch(/undefined|\[object|Invalid input|expected form|[\uf700-\uf77f]/);
    expect(line).toBeLessThanOrEqual(text.split("\n").length);
  }
}

function pathsOf(value, path = []) {
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return entries.flatMap(([key, child]) => [[...path, key], ...pathsOf(child, [...path, key])]);
}

test("any change to the text gives a plug-in or an error", async () => {
  const marks = [..."{}[]:,-#&*!|>'\"%@?\\\t\n ", "{{", "}}", ": ", "- ", "<<: ", "*api", "!!omap ", "\n---\n", ""];
  const edit = fc.tuple(fc.noBias(fc.nat(TEXT.length)), fc.nat(12), fc.constantFrom(...marks));
  const apply = (text, [at, length, mark]) => text.slice(0, at) + mark + text.slice(at + length);
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) =>
      loadsOrIsRefused(edits.reduce(apply, TEXT)),
    ),
    RUNS,
  );
});

test("any change to the keys and values gives a plug-in or an error", async () => {
  const values = [undefined, null, "", "x", "{{", "{{nobody}}", -1, true, [], [[]], [null], {}, { constructor: {} }];
  const edit = fc.record({
    path: fc.noBias(fc.constantFrom(...pathsOf(DATA))),
    value: fc.constantFrom(...values, DATA.steps[0], DATA.presets.api),
    misspell: fc.boolean(),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      const data = structuredClone(DATA);
      for (const { path, value, misspell } of edits) {
        const [parent, key] = [path.slice(0, -1).reduce((node, step) => node?.[step], data), path.at(-1)];
        if (typeof parent !== "object" || parent === null) continue;
        if (misspell) parent[key.slice(0, -1)] = parent[key];
        parent[key] = misspell ? undefined : structuredClone(value);
      }
      return loadsOrIsRefused(stringify(data, { nullStr: "" }));
    }),
    RUNS,
  );
});
