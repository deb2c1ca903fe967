// Real processes on one PostgreSQL, and a service of the test's own that counts what they do.
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { jobwright, start } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { ADMIN_TOKEN, plugin } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { document } from "../support/virtual-host.js";
import { eventsOfQueue, queue } from "./support.js";

const SLOWLY = { timeout: 60_000, interval: 100 };

async function countingService() {
  const seen = { inside: 0, most: 0, posts: 0, state: "running" };
  const server = createServer((request, response) => {
    const answer = () => response.setHeader("content-type", "application/json").end(JSON.stringify(seen));
    if (request.url !== "/work") return void ((seen.posts += Number(request.method === "POST")), answer());
    seen.most = Math.max(seen.most, ++seen.inside);
    setTimeout(() => (seen.inside--, answer()), 100);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  return { seen, url: `http://127.0.0.1:${server.address().port}` };
}

test(
  "limits hold across processes, and a poll moves from a killed worker to another member",
  { timeout: 240_000 },
  async () => {
    const { seen, url } = await countingService();
    const first = await localHost("postgres", { name: "first", queuedOnly: true });
    const { database, secretKey } = first.settings;
    const second = await localHost("sqlite", { name: "second", database });
    await first.apply(
      plugin(`steps: [{ rest: { url: "${url}/work", method: POST } }]`, "work"),
      plugin(
        `steps: [{ rest: { url: "${url}/export", method: POST }, verify: { every: 200ms, rest: { url: "${url}/export" }, rules: [{ when: { $.state: done }, then: complete }] } }]`,
        "export",
      ),
      plugin(
        `steps: [{ rest: { url: "${url}/work" }, verify: { every: 1h, rest: { url: "${url}/work" }, rules: [{ when: { $.state: never }, then: complete }] } }]`,
        "patient",
      ),
      queue("a", { worker: "edge", limit: 2 }),
      queue("b", { worker: "second", limit: 2 }),
      queue("anywhere"),
      queue("pool", { members: ["a", "b"], algorithm: "sequential" }),
      document("job", "export", { plugin: "export", queue: "pool" }),
    );
    const worker = start(
      ["worker", "--database", database, "--name", "edge", "--queued-only", "--data", join(folder(), "data")],
      {
        env: { JOBWRIGHT_SECRET_KEY: secretKey },
      },
    );
    await expect.poll(async () => (await second.ok("GET", "/queues/a/status")).state, SLOWLY).toBe("started");

    const runs = await Promise.all(
      Array.from({ length: 30 }, (_, index) => [first, second][index % 2].run({ plugin: "work", queue: "pool" })),
    );
    expect(new Set(runs.map(({ status, member, worker: name }) => `${status} ${member} ${name}`))).toEqual(
      new Set(["ok a edge", "ok b second"]),
    );
    expect(seen.most).toBeLessThanOrEqual(4);

    await second.ok("POST", "/queues/b/stop");
    const sleeper = await first.submit({ plugin: "patient", queue: "pool" });
    await expect.poll(async () => (await first.get(sleeper.id)).reason, SLOWLY).toContain("is polling");
    const { id } = await first.submit({ job: "export" });
    await expect.poll(async () => (await first.get(id)).reason, SLOWLY).toContain("is polling");
    worker.child.kill("SIGKILL");
    await expect
      .poll(async () => (await first.get(id)).reason, SLOWLY)
      .toBe(
        'Waiting for the queue "pool": the queue "a" lacks its worker ("edge" has fallen silent); the queue "b" is stopped',
      );
    await expect.poll(() => first.get(sleeper.id), SLOWLY).toMatchObject({ status: "waiting", worker: null });
    seen.state = "done";
    const run = (...args) =>
      jobwright(["queue", ...args, "--server", first.url], { env: { JOBWRIGHT_TOKEN: ADMIN_TOKEN } });
    const shown = (await run("show", "pool")).stdout;
    expect(shown).toMatch(/^b +second +0 of 2 +is stopped$/m);
    expect(shown).toContain(id);
    expect((await run("start", "b")).stdout).toBe('The queue "b" is started.\n');
    expect(await first.ended(id)).toMatchObject({ status: "ok", member: "b", worker: "second", attempt: 1 });
    expect(seen.posts).toBe(1);
    await expect.poll(() => first.get(sleeper.id), SLOWLY).toMatchObject({ status: "running", worker: "second" });
    expect((await first.run({ plugin: "work", queue: "anywhere" })).worker).toBe("second");
    expect((await run("list")).stdout).toMatch(/^a +edge +0 of 2 +0 +starting: its worker is not up$/m);
    const { store } = first.host.services;
    expect(await eventsOfQueue(store, "a")).toEqual(["connected", "started", "disconnected", "starting"]);
    expect(await eventsOfQueue(store, "b")).toEqual(["stopped", "started"]);
  },
);
