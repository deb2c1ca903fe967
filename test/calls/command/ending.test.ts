import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { endGroup } from "../../../runtime/calls/command/process-group.js";
import { folder } from "../../support/folder.js";
import { alive, announced, run, start, until } from "./support.js";

const DAY = 86_400_000;

// Without a temporary folder there are no named pipes, and the output comes as it does on other systems than Linux.
describe.each(["pipes", "sockets"])("a leftover process, on %s", (channel) => {
  function begin(script, options) {
    const dir = folder();
    if (channel === "sockets") vi.stubEnv("TMPDIR", join(dir, "missing"));
    const command = start(script, { dir, ...options });
    vi.unstubAllEnvs();
    return command;
  }

  test("does not keep the command open, and survives writing later", async () => {
    const daemon = "until [ -e go ]; do sleep 0.01; done; head -c 4000000 /dev/zero && echo b >&2 && touch survived";
    const { dir, printed, ended } = begin(`(${daemon}) & echo $! > pid; echo started`);
    await announced(dir);
    expect(await ended).toMatchObject({ kind: "exit", exit: 0 });
    writeFileSync(join(dir, "go"), "");
    await until(() => existsSync(join(dir, "survived")));
    expect(printed).toEqual({ stdout: "started\n", stderr: "" });
  });

  test.each(["yes", "while :; do echo y; done"])("cannot keep it open with %j", async (flood) => {
    const { dir, printed, ended } = begin(`${flood} & echo $! > pid; echo last words`, { use: "none" });
    await announced(dir);
    expect(await ended).toMatchObject({ kind: "exit", exit: 0 });
    expect(printed.stdout.includes("last words")).toBe(true);
  });

  test("costs nothing that the shell printed while the listener was held up", async () => {
    let release;
    const gate = new Promise((resolve) => (release = resolve));
    const received = { stdout: 0, stderr: 0 };
    const listen = (stream, text) => {
      received[stream] += text.length;
      return gate;
    };
    const script = "sleep 100 & echo $! > pid; echo; sleep 0.1; head -c 60000 /dev/zero; head -c 60000 /dev/zero >&2";
    const { dir, ended } = begin(script, { listen });
    await announced(dir);
    // Longer than the pipes are read for after the exit.
    await sleep(700);
    release();
    expect((await ended).body.size).toBe(60_001);
    expect(received).toEqual({ stdout: 60_001, stderr: 60_000 });
  });
});

test("an abort ends the whole group, and gives what was printed until then", async () => {
  const script = "trap 'echo cleaned; exit' TERM; echo begun; sh -c 'echo $$ > pid; exec sleep 100' & wait";
  const { dir, ended, abort } = start(script);
  const child = await announced(dir);
  abort();
  const outcome = await ended;
  expect(outcome).toMatchObject({ kind: "error", message: "was aborted", delivery: "unknown" });
  expect([outcome.body.text(), alive(child)]).toEqual(["begun\ncleaned\n", false]);
});

test("an abort waits for a child that outlives the shell to clean up", async () => {
  const child = `trap "sleep 0.3; touch cleaned; exit" TERM; echo $$ > pid; while :; do sleep 0.01; done`;
  const { dir, ended, abort } = start(`sh -c '${child}' & wait`);
  await announced(dir);
  abort();
  await ended;
  expect(existsSync(join(dir, "cleaned"))).toBe(true);
});

test("an abort gets past a listener that never settles", async () => {
  const listen = vi.fn(() => new Promise(() => undefined));
  const { ended, abort } = start("yes", { listen });
  await until(() => listen.mock.calls.length > 0);
  abort();
  expect((await ended).message).toBe("was aborted");
});

test("a command that is aborted beforehand does not start", async () => {
  const { dir, outcome } = await run("touch ran", { context: { signal: AbortSignal.abort() } });
  expect([outcome.message, existsSync(join(dir, "ran"))]).toEqual(["was aborted", false]);
});

test("a time-out is named", async () => {
  const { outcome } = await run("sleep 100", { timeout: 50 });
  expect(outcome).toMatchObject({ kind: "error", message: "timed out after 50ms", delivery: "unknown" });
});

test("a time-out can be longer than a timer", async () => {
  expect((await run("sleep 0.1", { timeout: 40 * DAY })).outcome).toMatchObject({ kind: "exit", exit: 0 });
});

describe("ending a group", () => {
  async function group(script, shell = "sh") {
    const dir = folder();
    const leader = spawn(shell, ["-c", script], { cwd: dir, detached: true, stdio: "ignore" });
    return { leader: leader.pid, exited: once(leader, "exit"), member: await announced(dir) };
  }

  test("kills what ignores SIGTERM", async () => {
    const { leader, member, exited } = await group("trap '' TERM; sleep 100 & echo $! > pid; wait");
    await endGroup(leader, 50);
    expect([await exited, alive(member)]).toEqual([[null, "SIGKILL"], false]);
  });

  test("lets a stopped process act on SIGTERM", async () => {
    const { leader, exited } = await group("trap 'exit 7' TERM; echo $$ > pid; while :; do sleep 0.01; done");
    process.kill(leader, "SIGSTOP");
    await endGroup(leader, DAY);
    expect(await exited).toEqual([7, null]);
  });

  test("does not wait for a zombie", async () => {
    // The job gets a group of its own, and a parent that never reaps it.
    const { leader, member, exited } = await group("set -m; sleep 100 & echo $! > pid; exec sleep 100", "bash");
    await endGroup(member, DAY);
    expect([alive(member), alive(leader)]).toEqual([false, true]);
    await endGroup(leader);
    await exited;
  });
});
