// `submit`, as a scheduler runs it.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { all, gate, job, reach, sharedHost } from "../client/fixtures.js";
import { relay } from "../client/relay.js";
import { jobwright, start } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { startHost, until } from "../support/host.js";

const host = sharedHost();
const idIn = (stderr) => /^Run (\S+)$/m.exec(stderr)?.[1];
const waitFor = (name, { env } = host, ...flags) => start(["submit", name, "--wait", ...flags], { env });
/** Signals closer than half a second count as one. */
const nextSignal = (child) => sleep(600).then(() => child.kill("SIGTERM"));

test("prints just the id, with values from flags and files", async () => {
  await host.client.apply(`format: 1
name: echo
attributes: { one: {}, many: { type: list }, text: {} }
steps: [{ name: Say, command: "printf '<%s>' {{one}} {{many}} {{text}}" }]`);
  const flags = "--plugin echo --set one=a=$HOME --set many=x --set many=y --file text=t.txt".split(" ");
  const { code, stdout, stderr } = await jobwright(["submit", ...flags], { ...host, cwd: folder({ "t.txt": "ü" }) });
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  await host.client.wait(stdout.trim());
  expect((await host.client.output(stdout.trim())).text).toContain("<a=$HOME><x><y><ü>");
});

test("--wait prints the output alone on standard output, and exits with the result", async () => {
  const name = await job(host.client, "echo so far; exit 3");
  const { code, stdout, stderr } = await waitFor(name, host, "--key", "monday").done;
  expect(code).toBe(1);
  expect(stdout).toBe((await host.client.output(idIn(stderr))).text);
  expect(stderr).toMatch(/^Run \S+\nFailed after \w+\. .*3\n$/);
  const again = await waitFor(name, host, "--key", "monday", "--json").done;
  expect([again.code, JSON.parse(again.stdout)]).toMatchObject([1, { id: idIn(stderr), status: "failed" }]);
});

test.each([
  [["absent"], /absent/],
  [[], /name either a job, a folder/],
  [["a", "--patience", "soon"], /--patience cannot be "soon"/],
  [["a", "--token", "wrong"], /token/],
  [["a", "--server", "localhost:7070"], /http or https URL/],
])("%j exits with 2", async (args, message) => {
  const result = await jobwright(["submit", "--wait", ...args], host);
  expect(result).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("a closed standard output does not disturb the run", async () => {
  const { child, done } = waitFor(await job(host.client, "seq 1 100000"));
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await done).toMatchObject({ code: 0, stderr: expect.stringContaining("Succeeded") });
});

test.each(["SIGTERM", "SIGINT", "SIGHUP"])("%s aborts the run", async (signal) => {
  const { child, seen, done } = waitFor(await job(host.client, `seq 41 42; ${gate().wait}`));
  await until(() => seen.stdout.includes("41\n42\n"));
  child.kill(signal);
  const { code, stderr } = await done;
  expect([code, (await host.client.getRun(idIn(stderr))).status]).toEqual([130, "aborted"]);
});

test("the abort waits for the clean-up, until a second signal", async () => {
  const { wait } = gate();
  await host.client.apply(`format: 1
name: tidy
steps: [{ name: Work, command: "seq 1 2; ${wait}" }]
post: { command: "seq 3 4; ${wait}" }`);
  const { child, seen, done } = waitFor("--plugin=tidy");
  await until(() => seen.stdout.includes("1\n2\n"));
  child.kill("SIGTERM");
  await until(() => seen.stdout.includes("3\n4\n"));
  expect(await nextSignal(child)).toBe(true);
  expect(await done).toMatchObject({ code: 130, stderr: expect.stringMatching(/Forcing the abort.*\nAborted/) });
});

test("a signal during the submission aborts the run too, even if the answer is lost", async () => {
  const name = await job(host.client, gate().wait);
  const network = await relay(host.url, async ({ cut }) => {
    if (network.requests.length > 1) return true;
    child.kill("SIGTERM");
    await until(() => seen.stderr.includes("Aborting"));
    return cut();
  });
  const { child, seen, done } = waitFor(name, host, "--server", network.url);
  expect((await done).code).toBe(130);
  expect(await all(host.client.runs({ job: name }))).toMatchObject([{ status: "aborted" }]);
});

test("a host that is never reached gives 2, or 130 after a signal", async () => {
  const network = await relay(host.url);
  network.close();
  const { code, stderr } = await waitFor("a", host, "--server", network.url, "--patience", "0s").done;
  expect({ code, stderr }).toEqual({ code: 2, stderr: `error: Cannot reach ${network.url}: connection refused.\n` });
  const { child, seen, done } = waitFor("a", host, "--server", network.url);
  await until(() => seen.stderr.includes("Trying again for up to 10m"));
  child.kill("SIGTERM");
  expect((await done).code).toBe(130);
});

test("a submission that is never answered gives 1, and the key to repeat it with", async () => {
  const name = await job(host.client, "true");
  const network = await relay(host.url, ({ cut }) => cut());
  const { code, stderr } = await jobwright(["submit", name, "--server", network.url, "--patience", "0s"], host);
  expect(code).toBe(1);
  const { id } = await host.client.submit({ job: name }, { key: /--key (\S+),/.exec(stderr)[1] });
  expect(await all(host.client.runs({ job: name }))).toMatchObject([{ id }]);
});

test("past its patience, or at a third signal, it leaves and names the run", async () => {
  const name = await job(host.client, gate().wait);
  const network = await relay(host.url);
  const [impatient, pressed] = ["100ms", "1h"].map((time) =>
    waitFor(name, host, "--server", network.url, "--patience", time),
  );
  await until(() => idIn(impatient.seen.stderr) && idIn(pressed.seen.stderr));
  network.close();
  pressed.child.kill("SIGTERM");
  await until(() => pressed.seen.stderr.includes("Aborting"));
  await nextSignal(pressed.child);
  await until(() => pressed.seen.stderr.includes("Forcing"));
  await nextSignal(pressed.child);
  const results = await Promise.all([impatient.done, pressed.done]);
  expect(results.map(({ code }) => code)).toEqual([1, 130]);
  for (const { stderr } of results) {
    expect(stderr).toContain(`Run ${idIn(stderr)} may still be running.`);
    await host.client.abort(idIn(stderr));
  }
});

test("it rides out a host that is killed and started again", async () => {
  const first = await startHost();
  const mine = reach(first.url);
  const door = gate();
  const { seen, done } = waitFor(await job(mine.client, `seq 1 3; ${door.wait}; seq 4 6`), mine);
  await until(() => seen.stdout.includes("1\n2\n3\n"));
  await first.kill();
  door.open();
  await until(() => seen.stderr.includes("Trying again"));
  await first.again();
  const { code, stdout, stderr } = await done;
  expect(code).toBe(0);
  expect(stdout).toContain("\n1\n2\n3\n4\n5\n6\n");
  expect(stdout).toBe((await mine.client.output(idIn(stderr))).text);
});
