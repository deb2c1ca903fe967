import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder } from "../support/folder.js";
import { SECRETS, reportsIn, start } from "./stand-ins.js";

describe("restarts", () => {
  test("by default there are five, and the count outlives the supervisor", async () => {
    const run = start(["exit-7"]);
    expect(await run.done).toBe(7);
    expect(run.seen.log.map(({ failures, restart }) => [failures, restart])).toEqual(
      [1, 2, 3, 4, 5, 6].map((failures) => [failures, failures < 6]),
    );
    expect(run.seen.log[0]).toEqual({
      level: "error",
      time: expect.stringMatching(/^\d{4}-.*Z$/),
      msg: "The host exited with code 7. It will be restarted.",
      failures: 1,
      restart: true,
      report: reportsIn(run.cwd)[0].file,
    });

    const again = start(["exit-7"], { cwd: run.cwd });
    expect(await again.done).toBe(7);
    expect(again.seen.log).toMatchObject([{ failures: 7, msg: expect.stringContaining("no action left") }]);
  });

  test.each([
    ["is an hour old", JSON.stringify({ failures: 9, last: Date.now() - 3_600_000 })],
    ["is damaged", '{"failures": 9, "la'],
    ["holds something else", '{"failures": "many"}'],
  ])("a saved count that %s is dropped", async (_, saved) => {
    const run = start(["exit-1", "exit-0"], { cwd: folder({ "reports/failures.json": saved }) });
    expect(await run.done).toBe(0);
    expect(run.seen.log).toMatchObject([{ failures: 1, restart: true }]);
  });

  test("a host that was killed comes back on its port, after the delay", async () => {
    const run = start(["serve"], { policy: { actions: [{ delay: "400ms" }] } });
    const first = await run.next("ready");
    const killed = performance.now();
    process.kill(first.pid, "SIGKILL");
    expect(await run.next("ready")).toMatchObject({ life: 2, port: first.port });
    expect(performance.now() - killed).toBeGreaterThan(400);
    expect(reportsIn(run.cwd)).toMatchObject([
      { pid: first.pid, signal: "SIGKILL", exitCode: null, memory: { host: { rss: expect.any(Number) } } },
    ]);
  });

  test("a host that runs out of memory is reported", async () => {
    const run = start(["leak"], { policy: { actions: [{ restart: false }] } });
    expect(await run.done).toBe(134);
    expect(reportsIn(run.cwd)).toMatchObject([{ signal: "SIGABRT", cause: expect.stringContaining("heap is full") }]);
  });

  test("a first start that is refused is passed on, and leaves no trace", async () => {
    const run = start(["refuse"]);
    expect(await run.done).toBe(2);
    expect(run.seen.output).toBe("the port is in use\n");
    expect(readdirSync(run.cwd)).toEqual(["lives"]);
  });

  test("code 2 is a failure once the host has been ready, and the port outlasts a refused restart", async () => {
    const run = start(["exit-2", "refuse", "exit-0"]);
    expect(await run.done).toBe(0);
    expect(run.seen.log.map(({ failures }) => failures)).toEqual([1, 2]);
    expect(run.seen.events[1]).toMatchObject({ life: 3, port: run.seen.events[0].port });
  });

  test("they go on and are counted when no file can be written", async () => {
    const run = start(["throw"], { policy: { actions: [{}] }, before: "ulimit -f 0" });
    expect(await run.done).toBe(1);
    expect(run.seen.log.at(-1)).toMatchObject({
      failures: 2,
      reportError: "file too large",
      countError: "file too large",
    });
    expect(readdirSync(join(run.cwd, "reports"))).toEqual([]);
  });

  test("they go on when the log cannot be written either", async () => {
    const run = start(["throw", "throw", "exit-0"], { before: "ulimit -f 0; exec 2>log" });
    expect(await run.done).toBe(0);
    expect(run.lives()).toBe(3);
  });
});

describe("stopping", () => {
  test.each(["SIGTERM", "SIGINT", "SIGHUP"])("%s to the group reaches the host once, and it drains", async (signal) => {
    const run = start(["serve"]);
    const { pid } = await run.next("ready");
    process.kill(-run.child.pid, signal);
    await run.next(signal);
    run.child.kill(signal);
    process.kill(pid, "SIGUSR2");
    expect(await run.done).toBe(0);
    expect(run.seen.events.map(({ event }) => event)).toEqual(["ready", signal]);
  });

  test("a host that dies of the signal has not failed", async () => {
    const run = start(["deaf"]);
    await run.next("ready");
    run.child.kill("SIGTERM");
    expect(await run.done).toBe(0);
    expect(run.seen.log).toEqual([]);
  });

  test("a host that fails in its drain is reported, but not counted or restarted", async () => {
    const run = start(["serve"]);
    const { pid } = await run.next("ready");
    run.child.kill("SIGTERM");
    await run.next("SIGTERM");
    process.kill(pid, "SIGKILL");
    expect(await run.done).toBe(137);
    expect(readdirSync(join(run.cwd, "reports"))).toEqual([expect.stringMatching(/^crash-/)]);
    expect(run.lives()).toBe(1);
  });

  test("a signal ends a delay", async () => {
    const run = start(["exit-1"], { policy: { actions: [{ delay: "1h" }] } });
    await run.next(/restarted in 1h/);
    run.child.kill("SIGINT");
    expect(await run.done).toBe(0);
    expect(run.lives()).toBe(1);
  });

  test.each(["serve", "look-late"])("the host learns that its supervisor was killed (%s)", async (plan) => {
    const run = start([plan]);
    await run.next("ready");
    run.child.kill("SIGKILL");
    await run.done;
    expect(run.seen.events.map(({ event }) => event)).toEqual(["ready", "orphaned"]);
  });
});

describe("an uncaught error", () => {
  test("leaves one private report, and its message is nowhere", async () => {
    const run = start(["throw", "reject", "exit-0"]);
    expect(await run.done).toBe(0);
    const reports = reportsIn(run.cwd);
    expect(reports).toMatchObject([
      {
        cause: "The host failed with an uncaught TypeError (ERR_STAND_IN).",
        exitCode: 1,
        uptimeSeconds: expect.any(Number),
        error: { name: "TypeError", code: "ERR_STAND_IN" },
        versions: { jobwright: expect.stringMatching(/^\d+\./), node: process.versions.node },
        platform: { os: process.platform },
      },
      { error: { name: "thrown string" } },
    ]);
    expect(reports[0].error.frames[0]).toMatch(/^mishap \(file:.*host\.js:\d+:\d+\)$/);
    expect(statSync(reports[0].file).mode & 0o777).toBe(0o600);
    expect(run.seen.log.find(({ failures }) => failures === 1).report).toBe(reports[0].file);
    for (const secret of Object.values(SECRETS))
      expect(JSON.stringify(reports) + run.seen.output).not.toContain(secret);
  });

  test("is reported without a supervisor too, whose variable alone means nothing", async () => {
    const run = start(["throw"], { program: "host", env: { JOBWRIGHT_SUPERVISED_PORT: "70000" } });
    expect(await run.done).toBe(1);
    expect(run.seen.events.map(({ event }) => event)).toEqual(["ready"]);
    expect(run.seen.log).toMatchObject([{ level: "error", report: reportsIn(run.cwd)[0].file }]);
  });
});
