// Each file in cases/ has what is reported for it beside it. `vitest run -u` writes that for a new case.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { formatProblem, parsePlugin } from "../../runtime/index.js";
import { problemsIn } from "../support/plugin.js";

const CASES = join(import.meta.dirname, "cases");

test.each(readdirSync(CASES).filter((name) => !name.endsWith(".txt")))("%s", async (file) => {
  const problems = await parsePlugin(readFileSync(join(CASES, file)), { file }).then(() => [], problemsIn);
  const report = problems.map((problem) => `${formatProblem(problem)}\n`).join("");
  await expect(report).toMatchFileSnapshot(join(CASES, `${file}.txt`));
});

test("shows only the part of a long line that holds the fault", async () => {
  const text = JSON.stringify({ format: 1, name: "long", title: "x".repeat(5000), steps: [{ comand: "ls" }] });
  const [problem] = await parsePlugin(text).catch(problemsIn);
  const [, line, carets] = formatProblem(problem).split("\n");
  expect(line.length).toBeLessThan(200);
  expect(line.slice(carets.indexOf("^"), carets.length)).toBe('"comand"');
});

test("lets no control character of a file reach the terminal", async () => {
  const error = await parsePlugin('format: 1\nname: a\n"\\e[2J": \u001b[2J\nsteps: [{ command: ls }]').catch((e) => e);
  expect(error.message).toContain("is not a key");
  expect(error.message).not.toContain("\u001b");
});
