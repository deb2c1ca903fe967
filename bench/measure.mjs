import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

export const COMMAND = resolve(import.meta.dirname, "../dist/command/jobwright.js");

/** A folder with `files`, removed at exit. */
export function scratch(files) {
  const folder = mkdtempSync(join(tmpdir(), "jobwright-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

/**
 * Runs Node to its end. The environment is bare, because a setting such as NODE_EXTRA_CA_CERTS slows the floor down
 * and would flatter every ratio.
 */
export async function node(args, cwd) {
  const began = performance.now();
  const child = spawn(process.execPath, args, {
    cwd,
    env: { PATH: process.env.PATH },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let [bytes, stderr] = [0, ""];
  child.stdout.on("data", (chunk) => (bytes += chunk.length));
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const [code] = await once(child, "close");
  if (code !== 0) throw new Error(`node ${args.join(" ")} ended with ${code}: ${stderr}`);
  return { milliseconds: performance.now() - began, bytes, stderr };
}

/** The median time of each task, taken in turns so that a busy moment hits all alike. */
export async function medians(rounds, ...tasks) {
  const times = tasks.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, task] of tasks.entries()) {
      const began = performance.now();
      await task();
      times[index].push(performance.now() - began);
    }
  }
  return times.map(median);
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** How many bare starts of Node a run of the command takes. */
export async function againstBareNode(what, target, rounds, args, cwd) {
  const [floor, ours] = await medians(
    rounds,
    () => node(["-e", "0"]),
    () => node([COMMAND, ...args], cwd),
  );
  return {
    what,
    value: ours / floor,
    target,
    unit: "×",
    detail: `${ours.toFixed(0)} ms; node -e 0 takes ${floor.toFixed(0)} ms`,
  };
}
