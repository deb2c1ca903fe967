import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { copyFileSync, mkdtempSync, readFileSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { build } from "esbuild";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { PROJECT } from "../support/cli.js";
import { folder } from "../support/folder.js";

export const SECRETS = { KNOWN_SECRET: "known-to-the-host", JOB_SECRET: "known-to-a-job-alone" };

let built;

beforeAll(async () => {
  built = mkdtempSync(join(tmpdir(), "jobwright-test-"));
  copyFileSync(join(PROJECT, "package.json"), join(built, "package.json"));
  symlinkSync(join(PROJECT, "node_modules"), join(built, "node_modules"));
  await build({
    entryPoints: ["supervisor", "host"].map((name) => join(import.meta.dirname, "programs", `${name}.ts`)),
    outdir: built,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    external: ["nodemailer", "axios", "soap", "google-auth-library", "iconv-lite", "tough-cookie", "aws4"],
    banner: { js: 'import { createRequire as make } from "node:module"; const require = make(import.meta.url);' },
    // Leaves out what the programs do not use, so that each of the many lives starts quickly.
    plugins: [{ name: "lean", setup: (bundler) => bundler.onResolve({ filter: /^\.\.?\/.*\.js$/ }, withoutEffects) }],
  });
});

function withoutEffects({ path, resolveDir }) {
  if (resolveDir.includes("node_modules")) return undefined;
  return { path: join(resolveDir, path.replace(/js$/, "ts")), sideEffects: false };
}

afterAll(() => rmSync(built, { recursive: true }));

/**
 * Starts a stand-in program in a process group of its own. `lives` are the plans of programs/host.ts, and `before` is
 * shell code to run first. `next(test)` waits for an event of the host, by its name, or for a log line that passes.
 */
export function start(lives, { policy, cwd = folder(), env, program = "supervisor", before = "" } = {}) {
  if (policy) cwd = folder({ "policy.yaml": JSON.stringify(policy) });
  const command = [process.execPath, join(built, `${program}.js`), ...lives];
  const child = spawn("/bin/sh", ["-c", `ulimit -c 0\n${before}\nexec "$@"`, "sh", ...command], {
    cwd,
    env: { ...SECRETS, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    detached: true,
  });
  const seen = { events: [], log: [], output: "" };
  const unread = [];
  const lines = new EventEmitter();
  for (const [input, list] of [
    [child.stdout, seen.events],
    [child.stderr, seen.log],
  ]) {
    createInterface({ input }).on("line", (line) => {
      if (input === child.stderr) seen.output += `${line}\n`;
      if (!line.startsWith("{")) return;
      list.push(JSON.parse(line));
      unread.push(list.at(-1));
      lines.emit("line");
    });
  }
  const next = async (wanted) => {
    const matches = ({ event, msg }) => (typeof wanted === "string" ? event === wanted : wanted.test(msg));
    while (!unread.some(matches)) await once(lines, "line");
    return unread.splice(unread.findIndex(matches), 1)[0];
  };
  // The outputs close only when the host has gone as well.
  const done = once(child, "close").then(([code]) => code);
  onTestFinished(() => (child.kill("SIGKILL"), done));
  return { child, cwd, seen, next, done, lives: () => readdirSync(join(cwd, "lives")).length };
}

export function reportsIn(cwd) {
  return readdirSync(join(cwd, "reports"))
    .filter((name) => name.startsWith("crash-"))
    .map((name) => join(cwd, "reports", name))
    .map((file) => ({ file, ...JSON.parse(readFileSync(file, "utf8")) }));
}
