import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { problemsOf, run } from "../support/plugin.js";

const KEEP = "rules: [{ keep: { out: body } }]";

test("any value arrives unchanged, in any quoting and in env", async () => {
  const unit = fc.constantFrom(..."\"'\\`;|*& \né", "$(echo no)", "$HOME", "{{x}}", "%%DATE");
  const plugin = `
attributes: { x: }
steps:
  - command:
      script: printf '<%s>' {{x}} "{{x}}" '{{x}}' "$X"
      env: { X: "{{x}}" }
    ${KEEP}`;
  const property = fc.asyncProperty(fc.string({ unit }), async (x) => {
    expect((await run(plugin, { with: { x } })).parameters.out).toBe(`<${x}>`.repeat(4));
  });
  await fc.assert(property, { numRuns: 20 });
});

test("raw makes a value code", async () => {
  const job = await run(`attributes: { x: }\nsteps: [{ command: "{{x|raw}}", ${KEEP} }]`, {
    with: { x: "echo a; echo b" },
  });
  expect(job.parameters.out).toBe("a\nb\n");
});

test("shell and cwd choose how and where it runs", async () => {
  const command = `{ script: 'printf %s "\${BASH_VERSION:+bash} $PWD"', shell: bash, cwd: "{{dir}}" }`;
  const job = await run(`attributes: { dir: { default: batch } }\nsteps: [{ command: ${command}, ${KEEP} }]`, {
    files: { "batch/keep": "" },
  });
  expect(job.parameters.out).toBe(`bash ${join(job.cwd, "batch")}`);
});

test("attributes reach the environment and PATH unless they are empty, and env has the last word", async () => {
  const job = await run(`
attributes:
  a: { default: one, env: A }
  b: { default: two, env: B }
  c: { env: C, addToPath: true }
  tools: { default: /opt/tools, addToPath: true }
steps: [{ command: { script: 'printf %s "$A $B \${C-unset} $PATH"', env: { B: own } }, ${KEEP} }]`);
  expect(job.parameters.out).toBe(`one own unset ${process.env.PATH}:/opt/tools`);
});

test("timeout fails the step", async () => {
  const job = await run("steps: [{ command: { script: sleep 30, timeout: 50ms } }]");
  expect([job.status, job.reason]).toEqual(["failed", expect.stringContaining("50ms")]);
});

test("the output shows the script with its values, and what it printed", async () => {
  const job = await run('attributes: { x: { default: May } }\nsteps: [{ command: "echo pay {{x}}" }]');
  expect(job.output).toContain("$ echo pay May\npay May\n");
});

test.each([
  ["{ startsWith: b }", "b2\n"],
  ["{ contains: '{{x}}' }", "a1\nc1\n"],
  ["{ endsWith: 2 }", "b2\n"],
  ["{ matches: '^[ab]' }", "a1\nb2\n"],
  ["{ notContains: a }", "b2\nc1\n"],
])("the filter %s appends %j", async (filter, expected) => {
  const job = await run(
    `attributes: { x: { default: 1 } }\nsteps: [{ command: cat rows, append: { request: false, response: ${filter} } }]`,
    { files: { rows: "a1\nb2\nc1\n" } },
  );
  expect(job.output.match(/^\w\d\n|cat rows/gm).join("")).toBe(expected);
});

test.each([
  ["{ script: date, env: { A-B: 1 } }", '"A-B" cannot be the name of an environment variable'],
  ["{ script: date, timeout: soon }", '"soon" is not a duration'],
  ['"cat <<{{x}}"', "{{x}}"],
])("validation of %s", async (command, message) => {
  const problems = await problemsOf(`attributes: { x: }\nsteps: [{ command: ${command} }]`);
  expect(problems).toEqual([expect.stringContaining(message)]);
});
