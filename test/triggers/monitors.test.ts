import { chmodSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { networkTransport as transport } from "../../runtime/calls/index.js";
import { ping } from "../../runtime/host/triggers/ping.js";
import { folder } from "../support/folder.js";
import { until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { service } from "../support/service.js";
import { document, virtualHost, work } from "../support/virtual-host.js";
import { firings, startsOf, statusOf } from "./support.js";

const NOON = "2027-03-01T12:00Z";
const monitoring = (name, monitor, more) => work(name, { triggers: [{ monitor, ...more }] });
const told = (host, job) => firings(host, job, "ComputerMonitor.");

test("the three intervals, repeat, restored and the minimum interval decide when a failure fires", async () => {
  let status = 200;
  const { url } = await service(() => ({ status }));
  const jobs = {
    first: monitoring("first", { url, every: "2m", after: "2m" }),
    patient: monitoring("patient", { url, every: "2m", after: "5m", restored: true }),
    never: monitoring("never", { url, every: "2m", after: "20m", restored: true }),
    repeat: monitoring("repeat", { url, every: "2m", after: "3m", repeat: true }),
    spaced: monitoring("spaced", { url, every: "2m", repeat: true, restored: true }, { minInterval: "5m" }),
  };
  const host = await virtualHost(NOON, Object.values(jobs), { transport });
  status = 503;
  await host.goTo("2027-03-01T12:05Z");
  expect((await statusOf(host, "patient")).reason).toBe(
    `${url}/ has failed 2 times in a row: HTTP status 503. It fires if that lasts for 5m`,
  );
  await host.restart();
  await host.apply(jobs.spaced.replace("{", '{"description":"An edit makes no further test",'));
  await host.goTo("2027-03-01T12:11Z");
  status = 200;
  await host.goTo("2027-03-01T12:15Z");
  status = 500;
  await host.goTo("2027-03-01T12:17Z");

  const minutes = async (job) => (await startsOf(host, job)).map((time) => Number(time.slice(3, 5)));
  expect(await Promise.all(Object.keys(jobs).map(minutes))).toEqual([[2, 16], [8, 12], [], [6, 8, 10], [2, 8, 14]]);
  const common = { Target: `${url}/`, ErrorMessage: "HTTP status 503" };
  expect(await told(host, "patient")).toEqual([
    {
      ...common,
      Action: "ConnectionFailed",
      ConnectionStatusCode: "BadStatus",
      HttpStatus: "503",
      FailureCount: "4",
      LastSuccessTime: "2027-03-01T12:00:00.000Z",
    },
    {
      ...common,
      Action: "ConnectionRestored",
      ConnectionStatusCode: "Success",
      HttpStatus: "200",
      FailureCount: "5",
      LastSuccessTime: "2027-03-01T12:12:00.000Z",
    },
  ]);
  expect((await told(host, "repeat")).map(({ FailureCount }) => FailureCount)).toEqual(["3", "4", "5"]);
  expect((await told(host, "spaced")).at(-1).Action).toBe("ConnectionRestored");
});

test("a clock that is set back does not put off the next test", async () => {
  const site = await service(() => ({}));
  const host = await virtualHost(NOON, [monitoring("page", { url: site.url })], { transport });
  await host.restart("2027-02-28T12:00Z");
  await host.pass("1m");
  expect(site.requests).toHaveLength(3);
});

test("a response is judged by text or pattern, and is requested with an account's credentials", async () => {
  const site = await service(({ url, response }) =>
    url === "/cut"
      ? void response.destroy()
      : { body: `<p>Ledger (main): open</p>${" ".repeat(url === "/long" ? 2e6 : 0)}` },
  );
  const { url } = site;
  const monitors = {
    "has-text": { url, expect: "(main): open" },
    "lacks-text": { url, expect: "Ledger.*open" },
    "has-pattern": { url, expect: "Ledger.*open", regex: true },
    "bad-text": { url, forbid: "open" },
    "bad-pattern": { url, forbid: "(?i)OPEN|shut", regex: true },
    "no-bad-text": { url, forbid: "shut" },
    long: { url: `${url}/long`, expect: "Ledger" },
    cut: { url: `${url}/cut` },
    basic: { url: "${site}/basic?of=${branch}", account: "clerk" },
    bearer: { url: `${url}/bearer`, account: "robot" },
    empty: { url, account: "nobody" },
    misspelt: { url: "${site}/${brunch}", forbid: "open" },
  };
  const host = await virtualHost(NOON, [], { transport });
  await host.ok("PUT", "/server-variables/branch", { value: "a&b" });
  await host.apply(
    document("account", "clerk", { user: "clerk", password: "open sesame" }),
    document("account", "robot", { token: "token of the robot" }),
    document("account", "nobody", {}),
    ...Object.entries(monitors).map(([name, monitor]) => monitoring(name, monitor, { variables: { site: url } })),
  );
  expect((await host.summary()).sort()).toEqual(["bad-pattern ok", "bad-text ok", "cut ok", "lacks-text ok"]);
  expect(await told(host, "lacks-text")).toMatchObject([
    {
      ConnectionStatusCode: "BadResponse",
      ErrorMessage: 'the response does not match "Ledger.*open"',
      LastSuccessTime: "",
    },
  ]);
  expect(await told(host, "cut")).toMatchObject([{ ConnectionStatusCode: "NoResponse", HttpStatus: "" }]);
  const logins = site.requests.flatMap(({ url, headers }) =>
    headers.authorization ? `${url} ${headers.authorization}` : [],
  );
  expect(logins.sort()).toEqual([
    `/basic?of=a%26b Basic ${btoa("clerk:open sesame")}`,
    "/bearer Bearer token of the robot",
  ]);
  expect(await statusOf(host, "empty")).toMatchObject({
    status: "stalled",
    reason: expect.stringContaining("neither a user"),
  });
  expect((await statusOf(host, "misspelt")).reason).toBe("It cannot check: ${brunch} names no variable");
  const rows = await host.store.read((db) => db.selectFrom("triggers").selectAll().execute());
  expect(JSON.stringify(rows)).not.toMatch(/sesame|of the robot/);
});

test("a script judges the response, and a job tells a failure from a return", async () => {
  let body = "queue 3";
  const { url } = await service(() => ({ status: 500, body }));
  const command = `read -r word length rest < "\${ComputerMonitor.ResponseFile}"
    echo "\${ComputerMonitor.HttpStatus} $length $rest"; test "$length" -le \${most}`;
  const host = await virtualHost(
    NOON,
    [
      document("account", "clerk", { user: "clerk", password: "open-sesame" }),
      work("page", {
        says: "${ComputerMonitor.Action}",
        variables: { most: "10" },
        triggers: [{ monitor: { url, command, account: "clerk", restored: true } }],
      }),
      monitoring("broken", { url, command: "./no-such-program", every: "1h" }),
    ],
    { transport },
  );
  for (body of ["queue 11 open-sesame", "queue 0"]) await host.pass("1m");
  expect((await host.runs()).map(({ parameters }) => parameters.said)).toEqual([
    "ConnectionFailed",
    "ConnectionRestored",
  ]);
  expect((await told(host, "page"))[0].ErrorMessage).toBe("the script exited with 1: 500 11 ******");
  expect(await statusOf(host, "broken")).toMatchObject({
    status: "stalled",
    reason: expect.stringContaining("exited with 127"),
  });
  expect(readdirSync(host.host().services.settings.work).sort()).toEqual(["bin", "checkpoints"]);
});

test("a computer that does not answer a ping fires, with a mock for the program", async () => {
  const bin = folder({ ping: '#!/bin/sh\necho ping "$@" > "$0.args"\n. "$0.reply"', "ping.reply": "exit 0" });
  chmodSync(join(bin, "ping"), 0o755);
  const job = monitoring("wake", { ping: "127.0.0.1", timeout: "4s", repeat: true });
  const host = await virtualHost(NOON, [job], { env: { PATH: bin } });
  expect(readFileSync(join(bin, "ping.args"), "utf8")).toMatch(/^ping -n -c 1 -[wt] 4 127.0.0.1\n$/);
  for (const reply of [
    "exit 1",
    "echo 'ping: socket: Operation not permitted' >&2; exit 2",
    "echo 'ping: no route' >&2; exit 2",
  ]) {
    writeFileSync(join(bin, "ping.reply"), reply);
    await host.pass("1m");
  }
  expect(await told(host, "wake")).toMatchObject([
    { Target: "127.0.0.1", ConnectionStatusCode: "NoResponse", FailureCount: "1", ErrorMessage: "no reply within 4s" },
    { FailureCount: "2", ErrorMessage: "no route" },
  ]);
});

test("the machine's own ping reaches 127.0.0.1, or is said to be unusable, but never reports a failure", async () => {
  const probe = ping("127.0.0.1", 5000, process.env, new AbortController().signal);
  expect(await probe.then(({ code }) => code).catch(({ message }) => message)).toMatch(
    /^Success$|no "ping" program|"ping" does not work/,
  );
});

test("a target that hangs holds up no other, times out, and does not fire when the host stops", async () => {
  const site = await service(({ url }) => (url === "/hangs" ? undefined : { status: 500 }));
  const job = (name, path, timeout) =>
    document("job", name, { dummy: true, triggers: [{ monitor: { url: site.url + path, timeout } }] });
  const host = await localHost();
  await host.apply(
    ...Array.from({ length: 60 }, (_, index) => job(`a${index}`, "/hangs", "5m")),
    job("impatient", "/hangs", "50ms"),
    job("quick", "/", "5m"),
  );
  await until(async () => (await host.ok("GET", "/runs")).items.length === 2);
  expect((await statusOf(host, "impatient")).reason).toContain("50ms");
  const next = await host.again();
  await until(() => site.count("GET /hangs") >= 120);
  expect((await next.ok("GET", "/runs")).items.map(({ job }) => job).sort()).toEqual(["impatient", "quick"]);
});
