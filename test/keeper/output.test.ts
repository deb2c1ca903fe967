import { readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { DEFAULT_LIMITS } from "../../runtime/definitions/index.js";
import { StreamText } from "../../runtime/keeper/stream-text.js";
import { secretSet } from "../support/call-context.js";
import { MB, WAIT, alive, site, until } from "./support.js";

const GAP = /^\[[\d.]+ \w+ left out here: there was no room to keep it\]$/;
const limited = (limits) => ({ limits: { ...DEFAULT_LIMITS, ...limits } });
const sizeOf = (spool) => readdirSync(spool).reduce((sum, name) => sum + statSync(join(spool, name)).size, 0);

test("as much of the body is kept as the call will use, also behind a flood of errors", async () => {
  const { run } = site();
  const context = limited({ response: 1000, output: 10_000 });
  const body = async (use, script) => (await run(script, { use, context })).outcome.body;
  expect((await body("none", "seq 5000")).size).toBe(0);
  expect([...(await body("stream", "seq 100000")).lines()]).toEqual(Array.from({ length: 1e5 }, (_, n) => `${n + 1}`));
  expect((await body("whole", "echo a; seq 100000 >&2; echo b; seq 100000 >&2")).text()).toBe("a\nb\n");
  const tooLarge = await body("whole", "seq 100000");
  expect([tooLarge.size, Buffer.concat([...tooLarge.bytes()]).length]).toEqual([1001, 1001]);
  expect(() => tooLarge.text()).toThrow("larger than the response limit");
});

test("a character that is split across writes stays whole", async () => {
  const { start, go } = site();
  const { printed, ended } = start(`printf 'a\\360\\237'; ${WAIT}; printf '\\230\\200\\303'`);
  await until(() => printed.stdout === "a");
  go();
  await ended;
  expect(printed.stdout).toBe("a😀\uFFFD");
});

test("much output passes in flat memory, with turns of the event loop in between", async () => {
  const host = site();
  const before = process.memoryUsage.rss();
  let [received, peak, inTurn, mostInTurn] = [0, 0, 0, 0];
  function listen(_, text) {
    if (inTurn === 0) setImmediate(() => (inTurn = 0));
    received += text.length;
    mostInTurn = Math.max(mostInTurn, (inTurn += text.length));
    peak = Math.max(peak, process.memoryUsage.rss());
  }
  const { outcome } = await host.run(`head -c ${192 * MB} /dev/zero`, { use: "stream", listen });
  expect([received, outcome.body.size]).toEqual([192 * MB, 192 * MB]);
  expect(peak - before).toBeLessThan(128 * MB);
  expect(mostInTurn).toBeLessThan(MB);
});

test("a listener that falls behind gets whole lines of the head and the tail, and is told of the gap", async () => {
  const host = site();
  let release;
  const gate = new Promise((resolve) => (release = resolve));
  const seen = { stdout: "", stderr: "", calls: 0 };
  function listen(stream, text) {
    seen[stream] += text;
    seen.calls++;
    return gate;
  }
  const script = "seq -f 'token-%07.0f-end' 400000; echo fatal >&2";
  const command = host.start(script, { use: "none", context: limited({ output: 100_000 }), listen });
  await until(() => host.state(command).seal && seen.calls > 0);
  expect(seen.calls).toBe(1);
  expect(sizeOf(host.spool)).toBeLessThan(200_000);
  release();
  expect((await command.ended).exit).toBe(0);

  const lines = seen.stdout.trimEnd().split("\n");
  expect(lines.filter((line) => !/^token-\d{7}-end$/.test(line))).toEqual([expect.stringMatching(GAP)]);
  expect([lines[0], lines.at(-1), seen.stderr]).toEqual(["token-0000001-end", "token-0400000-end", "fatal\n"]);
  const gap = lines.findIndex((line) => GAP.test(line));
  expect(Math.min(gap, lines.length - gap) * 18).toBeGreaterThan(49_000);
  await host.keeper.discard(command.id);
  expect(sizeOf(host.spool)).toBe(statSync(join(host.spool, "identity")).size);
});

test("a gap in an endless line shows no part of a secret", () => {
  const secret = "SECRET-VALUE";
  const bytes = Buffer.from(`${".".repeat(40_000)}${secret}`.repeat(20));
  for (let shift = 0; shift <= secret.length; shift++) {
    const stream = new StreamText({ secrets: secretSet(secret) });
    const frame = (offset, end) => ({ offset, startsLine: offset === 0, bytes: bytes.subarray(offset, end) });
    const edge = (count) => count * 40_012 - shift;
    const frames = [
      frame(0, edge(2) + 8192),
      frame(edge(2) + 8192, edge(3) - 20_000),
      frame(edge(9), edge(11) + 20_000),
    ];
    const shown = frames.map((each) => stream.take(each, true)).join("") + stream.end(edge(11) + 20_000);
    expect(shown.replaceAll(secret, "")).toMatch(/^\.+\n\[.* left out here.*\]\n\.+$/);
  }
});

test("on a full disk a command is held back, its exit code is kept, and an abort gets through", async () => {
  const host = site();
  for (const id of ["c1", "c2"]) symlinkSync("/dev/full", join(host.spool, `${id}.1.tail`));
  const options = { use: "none", context: limited({ output: 10_000 }) };
  const [endless, short] = [host.start("yes", options), host.start("seq 5000; exit 9", options)];
  const { shell } = await host.started(endless);
  await until(() => host.state(short).ending && host.state(endless).lastPart === 1);
  // Long enough for a write to be tried again.
  await sleep(250);
  expect([alive(shell.pid), host.state(short)]).toMatchObject([true, { ending: { exit: 9 }, seal: undefined }]);
  endless.abort();
  short.abort();
  expect([(await endless.ended).message, (await short.ended).exit]).toEqual(["was aborted", 9]);
  expect(short.printed.stdout.trimEnd().split("\n").at(-1)).toMatch(GAP);
});
