// The ways in which a user gets Jobwright. Each installs for real, from a git repository of the working tree.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { PROJECT } from "../support/cli.js";
import { folder } from "../support/folder.js";

const SLOW = 300_000;
const repository = mkdtempSync(join(tmpdir(), "jobwright-test-"));
const url = `git+file://${repository}`;

// npm tells its scripts about the package that they run in, which is not the one under test.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)|^NODE_ENV$/.test(name)),
);

async function sh(script, cwd) {
  const settings = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };
  const { stdout, stderr } = await promisify(execFile)("sh", ["-ec", script], { cwd, env: { ...env, ...settings } });
  return stdout + stderr;
}

beforeAll(async () => {
  const files = await sh("git ls-files --cached --others --exclude-standard", PROJECT);
  for (const file of files.trim().split("\n")) {
    if (existsSync(join(PROJECT, file))) cpSync(join(PROJECT, file), join(repository, file));
  }
  await sh(
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.test commit -qm copy",
    repository,
  );
});
afterAll(() => rmSync(repository, { recursive: true, force: true }));

test("npm start sets up a fresh clone and runs the example", { timeout: SLOW }, async () => {
  const printed = await sh(`git clone -q ${repository} . && npm start && git status --short`, folder());
  expect(printed).toMatch(/north,1200.*Succeeded/s);
  // A file that the build changes, such as the published schema, was committed out of date.
  expect(printed).not.toMatch(/^ M /m);
});

test("a tarball packed from a git URL installs as a global command", { timeout: SLOW }, async () => {
  const script = `npm pack ${url} && npm install -g --prefix ./global ./jobwright-*.tgz && global/bin/jobwright demo`;
  expect(await sh(script, folder())).toMatch(/north,1200.*Succeeded/s);
});

test("a git URL installs as a dependency, with its command and a typed library", { timeout: SLOW }, async () => {
  const cwd = folder({
    "package.json": '{ "type": "module" }',
    "use.ts": `
      import { type JobResult, parsePlugin, runPlugin } from "jobwright";
      import { testPlugin } from "jobwright/testing";
      const plugin = await parsePlugin("{ format: 1, name: a, steps: [{ command: echo 42, rules: [{ keep: { n: line } }] }] }");
      const result: JobResult = await runPlugin(plugin);
      await testPlugin(plugin, { calls: [{ command: /echo/ }], expect: { status: "ok" } });
      // @ts-expect-error: there is no such status
      if (result.status !== "done") console.log("kept", result.parameters.n);`,
  });
  const compile = `node ${PROJECT}/node_modules/typescript/bin/tsc use.ts --strict --module nodenext --typeRoots ${PROJECT}/node_modules/@types --types node`;
  const printed = await sh(`npm install ${url} && node_modules/.bin/jobwright demo && ${compile} && node use.js`, cwd);
  expect(printed).toMatch(/north,1200.*kept 42/s);
  expect(readFileSync(join(cwd, "node_modules/jobwright/dist/THIRD-PARTY-LICENSES.txt"), "utf8")).toMatch(/^zod /m);
});
