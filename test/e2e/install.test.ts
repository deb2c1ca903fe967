// The ways in which a user gets Jobwright. Each installs for real, from a git repository of the working tree.
import { execFile, spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { PROJECT } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { ADMIN_TOKEN, apiAt, until } from "../support/host.js";

const SLOW = 300_000;
const home = mkdtempSync(join(tmpdir(), "jobwright-test-"));
const [repository, prebuilds] = [join(home, "repository"), join(home, "prebuilds")];
const url = `git+file://${repository}`;

const env = {
  // npm tells its scripts about the package that they run in, which is not the one under test.
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_(local|build_from))|^NODE_ENV$/.test(name),
    ),
  ),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  // SQLite's installer takes the project's own build from there, so it neither downloads one nor compiles for minutes.
  npm_config_better_sqlite3_local_prebuilds: prebuilds,
  npm_config_better_sqlite3_binary_host: "http://127.0.0.1:1",
};

async function sh(script, cwd) {
  const { stdout, stderr } = await promisify(execFile)("sh", ["-ec", script], { cwd, env });
  return stdout + stderr;
}

/** Starts a host with `script`, and gives what it printed with the output of its sample job. */
async function runSample(script, cwd) {
  const child = spawn("sh", ["-ec", script], {
    cwd,
    env: { ...env, JOBWRIGHT_ADMIN_TOKEN: ADMIN_TOKEN },
    detached: true,
  });
  onTestFinished(() => void (child.exitCode ?? process.kill(-child.pid, "SIGKILL")));
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (printed += text));
  const address = await until(
    () => (expect(child.exitCode, printed).toBeNull(), /ready at (\S+)\n/.exec(printed)?.[1]),
    SLOW,
  );
  const api = apiAt(address);
  const output = await api.output((await api.run({ job: "sample/export" })).id);
  expect(await (await fetch(address)).text()).toMatch(/assets\/.*\.js/);
  return printed + output;
}

// `npm install GIT-URL` makes this same tarball first, and building it takes a minute, so two tests share it.
let packing;
const tarball = () => (packing ??= sh(`npm pack ${url}`, home).then(() => `${home}/jobwright-*.tgz`));

beforeAll(async () => {
  const sqlite = join(PROJECT, "node_modules/better-sqlite3");
  const { version } = JSON.parse(readFileSync(join(sqlite, "package.json"), "utf8"));
  const prebuild = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}.tar.gz`;
  mkdirSync(prebuilds);
  await sh(`tar czf ${join(prebuilds, prebuild)} build/Release/better_sqlite3.node`, sqlite);
  const files = await sh("git ls-files --cached --others --exclude-standard", PROJECT);
  for (const file of files.trim().split("\n")) {
    if (existsSync(join(PROJECT, file))) cpSync(join(PROJECT, file), join(repository, file));
  }
  await sh(
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.test commit -qm copy",
    repository,
  );
});
afterAll(() => rmSync(home, { recursive: true, force: true }));

test("npm start sets up a fresh clone, and starts a host that can run the example", { timeout: SLOW }, async () => {
  const cwd = folder();
  expect(await runSample(`git clone -q ${repository} . && npm start -- --port 0`, cwd)).toMatch(
    /\/setup#.*north,1200/s,
  );
  // A file that the build changes, such as the published schema, was committed out of date.
  expect(await sh("git status --short", cwd)).toBe("");
});

test("a tarball packed from a git URL installs as a global command", { timeout: SLOW }, async () => {
  const install = `npm install -g --prefix ./global ${await tarball()}`;
  expect(await runSample(`${install} && global/bin/jobwright serve --sample --port 0`, folder())).toMatch(/north,1200/);
});

test("it installs as a dependency, with its command, a typed library and the designer", { timeout: SLOW }, async () => {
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
  const printed = await sh(
    `npm install ${await tarball()} && node_modules/.bin/jobwright demo && ${compile} && node use.js`,
    cwd,
  );
  expect(printed).toMatch(/north,1200.*kept 42/s);
  const licences = readFileSync(join(cwd, "node_modules/jobwright/dist/THIRD-PARTY-LICENSES.txt"), "utf8");
  expect(licences).toMatch(/^zod .*^@fontsource-variable\/inter .*^monaco-editor /ms);
});
