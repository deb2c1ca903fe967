import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { signOut } from "../../runtime/host/crew/roll.js";
import { Outage, readWorker } from "../../runtime/store/index.js";
import { channel, deskPlugin, document } from "../alerts/support.js";
import { follow, postTry } from "../api/drafts/support.js";
import { ADMIN_TOKEN, pollingPlugin, until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { service } from "../support/service.js";
import { smtpServer } from "../support/smtp.js";
import { crewOf, endedRuns, runsOf, soon, trio } from "./trio.js";

const job = (name, keys) => document("job", name, keys.command ? keys : { dummy: true, ...keys });

/** As the others do with one that has been silent. It notices with its next beat, and joins again as the most junior. */
async function giveUp(name, { host: { services } }) {
  await services.store.write(async (tx) => {
    await signOut(tx, services, { name, session: (await readWorker(tx, name)).session }, "lost");
  });
}

test("what a host is sending when it loses duty is not sent again, and it can regain duty", async () => {
  const { first, second } = await trio();
  let answer;
  const answered = new Promise((resolve) => (answer = () => resolve({ json: { url: "-" } })));
  const desk = await service(({ url }) => (url === "/quick" ? { json: {} } : answered));
  const sent = () => [desk.count("POST /chat"), desk.count("POST /back")].join();
  await second.apply(
    deskPlugin(`${desk.url}/chat`),
    channel("chat"),
    job("broken", { command: "exit 1", alerts: { send: "chat" } }),
    job("fine", {}),
  );
  await second.run({ job: "broken", callback: `${desk.url}/back` });
  await until(() => sent() === "1,1");
  await giveUp("first", second);
  await second.run({ job: "fine", callback: `${desk.url}/quick` });
  await until(() => desk.count("POST /quick") === 1 && crewOf(second).roster.length === 3);
  answer();
  await until(async () => (await second.ok("GET", "/deliveries")).items[0].status === "delivered");
  await until(() => first.host.courier.tries.delivered === 1);
  expect([sent(), crewOf(second).isOnDuty]).toEqual(["1,1", true]);

  await second.run({ job: "broken" });
  await until(() => sent() === "2,1");
  await second.stop();
  await first.run({ job: "broken" });
  await until(() => sent() === "3,1");
  expect((await first.ok("GET", "/deliveries")).items).toHaveLength(3);
});

test("a start that falls due while nobody serves is made by the next host on duty", async () => {
  const { first, second } = await trio();
  vi.spyOn(crewOf(first), "isOnDuty", "get").mockReturnValue(false);
  await second.apply(job("timed", {}));
  const { at, schedule } = soon(4000);
  await second.apply(job("timed", { schedule, missed: "skip" }));
  await until(() => Date.now() > at + 500);
  expect(await runsOf(second, "timed")).toEqual([]);
  await first.stop();
  expect(await endedRuns(second, "timed")).toMatchObject([{ status: "ok", cause: "schedule" }]);
});

test("CPU time, attachments and folders are seen to on the worker's machine", async () => {
  const [{ first, second, worker }, smtp] = [await trio({ history: 10_000 }), await smtpServer()];
  const [burn, expectation] = ["while :; do :; done", { cpu: { max: "200ms", overrun: "abort" } }];
  const mail = {
    type: "email",
    server: "127.0.0.1",
    port: smtp.port,
    tls: "none",
    from: "a@example.com",
    to: "b@example.com",
  };
  await second.apply(
    document("channel", "mail", mail),
    job("report", {
      command: "echo figures > report.txt; exit 1",
      alerts: { send: { channel: "mail", attach: [{ file: "report.txt" }, { file: "missing.txt" }] } },
    }),
    job("burn", { command: burn, expect: expectation }),
    document("folder", "night", { expect: expectation }),
    job("night/burn", { command: burn }),
  );
  const old = await second.run({ job: "report" });
  const [{ raw }] = await smtp.received(1);
  expect(raw).toMatch(/missing.txt is not attached[^]*filename="?report.txt/);
  const latest = await second.run({ job: "report" });
  for (const submission of [{ job: "burn" }, { folder: "night" }])
    expect(await second.run(submission)).toMatchObject({ status: "aborted", reason: expect.stringContaining("CPU") });
  const hasFolder = ({ id }) => existsSync(join(worker.engine.settings.work, id));
  await until(() => !hasFolder(old));
  expect([(await first.call("GET", `/runs/${old.id}`)).status, hasFolder(latest)]).toEqual([404, true]);
});

test("a notice from a worker is raised although there is no rule, and a prediction follows its runs", async () => {
  const { second } = await trio();
  await second.apply(
    job("tell", { command: "true", on: [{ when: "succeeded", notify: { message: "Done" } }] }),
    document("folder", "close", { sla: { duration: "1h" } }),
    job("close/post", { command: "exit 1", confirm: true }),
    job("close/wait", { command: "true", confirm: true }),
  );
  await second.run({ job: "tell" });
  await until(async () => (await second.ok("GET", "/alerts")).items.length === 1);
  await second.submit({ folder: "close" });
  const prediction = async () => (await second.ok("GET", "/slas")).items[0]?.prediction;
  expect((await until(prediction)).obstacle).toBeNull();
  await second.act((await runsOf(second, "close/post"))[0].id, "confirm");
  await until(async () => (await prediction()).obstacle);
});

test("a linked server is followed by the host on duty, and can be tested through the other", async () => {
  const [{ first, second }, far] = [await trio(), await localHost()];
  await far.apply(job("extract", {}));
  await second.apply(
    document("server", "far", { url: far.url, token: ADMIN_TOKEN }),
    job("load", { triggers: [{ job: "extract", server: "far" }] }),
    job("check", { needs: [{ job: "extract", server: "far" }] }),
  );
  expect(await second.ok("POST", "/links/far/test")).toMatchObject({ ok: true });
  await far.run({ job: "extract" });
  await endedRuns(second, "load");
  expect((await second.run({ job: "check" })).status).toBe("ok");
  await first.stop();
  await far.run({ job: "extract" });
  expect(await endedRuns(second, "load", 2)).toHaveLength(2);
});

test("tries, set-up links and failed logins count on every host, and metrics outlast the database", async () => {
  const [{ first, second }, work] = [await trio({ limits: { logins: 2 } }), await service(() => ({ json: { id: 7 } }))];
  const attempt = await follow(await postTry(first, { text: pollingPlugin(work.url, "every: 1m") }));
  await attempt.until("waiting");
  await second.ok("POST", `/drafts/tries/${attempt.seen[0].id}/abort`);
  expect((await attempt.until("ended")).result.status).toBe("aborted");
  expect((await second.call("POST", "/drafts/tries/none/abort")).status).toBe(404);

  const secret = await first.host.access.setupSecret();
  const other = await second.host.access.setupSecret();
  const password = "a long enough password";
  await second.ok("POST", "/setup", { secret, name: "ada", password });
  expect((await second.call("POST", "/setup", { secret: other, name: "eve", password })).status).toBe(403);
  const guess = async (host) => (await host.call("POST", "/login", { name: "ada", password: "wrong" })).status;
  expect([await guess(first), await guess(second), await guess(first)]).toEqual([401, 401, 429]);

  const reads = vi.spyOn(second.host.services.store, "read").mockRejectedValue(new Outage(false, undefined));
  const metrics = await fetch(`${second.url}/metrics`, { headers: { authorization: `Bearer ${ADMIN_TOKEN}` } });
  expect(await metrics.text()).toContain("jobwright_database_up 0");
  expect((await second.call("GET", "/login/methods")).status).toBe(200);
  reads.mockRestore();
});
