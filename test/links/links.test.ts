import { describe, expect, test } from "vitest";
import { writeFact } from "../../runtime/store/index.js";
import { jobwright } from "../support/cli.js";
import { ADMIN_TOKEN, startHost, until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { DIALECTS } from "../support/store.js";
import { authority, tlsService } from "../support/tls.js";
import { document, virtualHost } from "../support/virtual-host.js";

const dummy = (name, keys) => document("job", name, { dummy: true, ...keys });
const server = (url, keys, name = "far") => document("server", name, { url, token: ADMIN_TOKEN, ...keys });
/** It fails while the variable `code` is not 0. */
const EXTRACT = document("job", "extract", { command: "exit ${code}" });
const runsOf = async (host, job) => (await host.ok("GET", `/runs?job=${job}`)).items.reverse();
const counted = (host, job, count) =>
  until(async () => {
    const runs = await runsOf(host, job);
    return runs.length >= count && runs.every(({ endedAt }) => endedAt) && runs;
  });

async function extract(host, code, submission) {
  await host.apply(document("variables", "all", { values: { code } }));
  return host.run({ job: "extract", ...submission });
}

/** `ok`, or why it waits once the server has answered. A run that waits is aborted, and so counts for nothing. */
async function attempt(host, job, submission) {
  const { id } = await host.submit({ job, ...submission });
  const { status, waitingFor } = await until(async () => {
    const run = await host.get(id);
    return (run.endedAt ?? (run.waitingFor.length > 0 && !run.reason.includes("being asked"))) && run;
  });
  if (status === "waiting") await host.act(id, "abort");
  return waitingFor[0] ?? status;
}

/** Resolves once `host` knows all that has happened on its server so far. */
const caughtUp = (host, now = Date.now()) =>
  until(async () => {
    await host.ok("POST", "/links/far/test");
    return Date.parse((await host.ok("GET", "/links/far")).currentAt) > now;
  });

// The other tests are on SQLite.
describe.each(DIALECTS.slice(-1))("on %s", (dialect) => {
  test("triggers and needs follow the jobs and folders of another host", async () => {
    const [far, near] = await Promise.all([localHost(dialect), localHost(dialect)]);
    await far.apply(EXTRACT, document("folder", "night"), dummy("night/a"));
    await extract(far, 0, { cycle: "old" });
    const need = (instance, keys) => ({ needs: { job: "extract", server: "far", instance, ...keys } });
    const SPANS = ["since-last-run", "since-last-success", "in-cycle", "since-variable"];
    const INSTANCES = ["latest", ...SPANS.flatMap((span) => [`latest-${span}`, `any-${span}`])];
    const MILESTONES = ["started", "ended", "succeeded", "failed"];
    await near.apply(
      server(far.url, { token: (await far.ok("POST", "/tokens", { name: "near", role: "viewer" })).token }),
      ...MILESTONES.map((on) => dummy(`on-${on}`, { triggers: [{ job: "extract", server: "far", on }] })),
      ...MILESTONES.map((on) => dummy(`needs-${on}`, need("latest", { on }))),
      ...INSTANCES.map((each) => dummy(each, need(each, each.endsWith("variable") && { variable: "since" }))),
      dummy("needs-night", { needs: { folder: "night", server: "far" } }),
      dummy("typo", { needs: { job: "extrct", server: "far" } }),
      document("job", "on-night", {
        command: "echo ${Trigger.Server} ${Trigger.Name} ${Trigger.Status}",
        triggers: [{ folder: "night", server: "far" }],
      }),
    );
    const holding = async (jobs, cycle) => {
      await caughtUp(near);
      const results = await Promise.all(jobs.map((job) => attempt(near, job, { cycle })));
      return jobs.filter((_, index) => results[index] === "ok");
    };
    const setSince = (since) => near.apply(document("variables", "all", { values: { since } }));

    // What ran before the link meets needs, but starts nothing.
    await setSince("2000-01-01");
    expect(await holding(INSTANCES, "old")).toEqual(INSTANCES);
    await setSince(new Date().toISOString());
    expect(await holding(INSTANCES, "new")).toEqual(["latest"]);
    await extract(far, 0, { cycle: "new", date: "2027-01-29" });
    const failure = await extract(far, 1, { cycle: "new" });
    expect(await holding(INSTANCES, "new")).toEqual(INSTANCES.filter((each) => each.startsWith("any")));
    const rules = MILESTONES.map((on) => `needs-${on}`);
    expect(await holding(rules)).toEqual(["needs-started", "needs-ended", "needs-failed"]);
    await far.act(failure.id, "set-ok");
    expect(await holding(rules)).toEqual(["needs-started", "needs-ended", "needs-succeeded"]);
    const starts = await Promise.all(MILESTONES.map((on) => runsOf(near, `on-${on}`)));
    expect(starts.map(({ length }) => length)).toEqual([2, 2, 2, 1]);
    expect(starts[2][0]).toMatchObject({ cause: "trigger", cycle: "new", date: "2027-01-29" });

    const waiting = await near.submit({ job: "needs-night" });
    await far.run({ folder: "night" });
    expect((await near.ended(waiting.id)).status).toBe("ok");
    const [{ id }] = await counted(near, "on-night", 1);
    expect(await near.output(id)).toContain("\nfar night ok\n");
    expect(await attempt(near, "typo")).toContain("it had no such job");
    expect((await near.ok("POST", "/links/far/test")).missing).toEqual([{ kind: "job", name: "extrct" }]);

    // As after a restore there.
    const viewer = await near.as("viewer");
    await far.host.services.store.write((tx) => writeFact(tx, "history", undefined));
    await until(async () => (await viewer.ok("GET", "/events?subject=server/far")).items.at(-1).type === "link.reset");
    expect(await holding(["latest"])).toEqual(["latest"]);
    expect(await runsOf(near, "on-ended")).toHaveLength(2);
    expect([...far.log.entries, ...near.log.entries].filter(({ level }) => level === "error")).toEqual([]);
  });
});

test("a manual run is no last run, if the need says so", async () => {
  const [far, near] = await Promise.all([localHost(), localHost()]);
  const needs = { job: "extract", server: "far", instance: "latest-since-last-run" };
  await far.apply(dummy("extract"));
  await near.apply(
    server(far.url),
    dummy("copy", { needs }),
    dummy("tolerant", { needs: { ...needs, ignoreManual: true } }),
  );
  await far.run({ job: "extract" });
  await caughtUp(near);
  const twice = async (job) => [await attempt(near, job), await attempt(near, job)];
  expect(await twice("copy")).toEqual(["ok", expect.stringContaining('on the server "far" to succeed since')]);
  expect(await twice("tolerant")).toEqual(["ok", "ok"]);
});

test("a kill of either host neither loses nor doubles a start, and a run says why it waits", async () => {
  let [far, near] = await Promise.all([startHost(), startHost()]);
  await Promise.all([
    far.apply(dummy("extract")),
    near.apply(
      server(far.url),
      dummy("load", { triggers: [{ job: "extract", server: "far" }] }),
      dummy("copy", { needs: { job: "extract", server: "far" } }),
    ),
  ]);
  const cycles = [];
  const burst = () =>
    Promise.all(
      Array.from({ length: 10 }, () => far.run({ job: "extract", cycle: `c${cycles.push(`c${cycles.length + 1}`)}` })),
    );
  await burst();
  await near.kill();
  await burst();
  await far.kill();
  near = await near.again();
  const { id } = await near.submit({ job: "copy" });
  await until(async () => /the server cannot be reached: .*refused/.test((await near.get(id)).reason));
  const env = { JOBWRIGHT_TOKEN: ADMIN_TOKEN };
  const [list, check] = await Promise.all(
    [["links"], ["links", "test", "far"]].map((args) => jobwright([...args, "--server", near.url], { env })),
  );
  expect(list.stdout).toMatch(/far +unreachable/);
  expect(check).toMatchObject({ code: 1, stdout: expect.stringContaining('"far" cannot be reached') });
  far = await far.again();
  await burst();
  await caughtUp(near);
  expect((await near.ended(id)).status).toBe("ok");
  expect((await runsOf(near, "load")).map(({ cycle }) => cycle).sort()).toEqual(cycles.sort());
  expect(near.seen.stderr + near.seen.stdout).not.toContain(ADMIN_TOKEN);
});

test("a server whose clock is years ahead replays no history", async () => {
  const [far, near] = await Promise.all([virtualHost("2099-01-01T00:00Z", [dummy("extract")]), localHost()]);
  await far.start({ job: "extract", cycle: "before" });
  await far.pass("10m");
  await near.apply(server(far.url()), dummy("load", { triggers: [{ job: "extract", server: "far" }] }));
  await caughtUp(near);
  await far.start({ job: "extract", cycle: "after" });
  expect(await counted(near, "load", 1)).toMatchObject([{ cycle: "after" }]);
});

test("a server's document, its certificate, and what it answers", async () => {
  const [near, ca] = [await localHost(), authority()];
  const now = () => new Date().toISOString();
  const run = {
    id: "r",
    kind: "job",
    name: "loop",
    status: "ok",
    date: null,
    cycle: null,
    startedAt: now(),
    endedAt: now(),
  };
  const item = { run, reached: ["succeeded"], status: "ok", reason: "", parameters: {}, depth: 10_000 };
  const far = await tlsService(ca.issue("127.0.0.1"), ({ url }, response) => {
    if (!url.startsWith("/api")) return response.writeHead(Number(url.split("/")[1])).end(`<p>${ADMIN_TOKEN}`);
    const items = url.includes("since") ? [item] : [];
    response.end(JSON.stringify({ items, cursor: "a.1", more: false, reset: false, now: now() }));
  });
  const tls = { ca: ca.cert };
  await near.apply(
    server(far.url, { tls }),
    server(far.url, {}, "untrusted"),
    ...["200", "302", "401"].map((status) => server(`${far.url}/${status}`, { tls }, `s${status}`)),
    server(far.url, { tls, token: { env: "NOT_SET" } }, "unset"),
    dummy("loop", { triggers: [{ job: "loop", server: "far" }] }),
  );
  expect(await counted(near, "loop", 1)).toMatchObject([
    { status: "skipped", reason: expect.stringContaining("loop") },
  ]);
  const failures = await until(async () => {
    const { items } = await near.ok("GET", "/links");
    return items.every(({ status }) => status !== "connecting") && items.map(({ failure }) => failure);
  });
  expect(failures).toEqual([
    null,
    ...[/not that of a Jobwright/, /redirect/, /does not accept the token/, /NOT_SET/, /certificate/].map((each) =>
      expect.stringMatching(each),
    ),
  ]);

  const shown = await near.ok("GET", "/servers/far");
  expect(shown.token).toBe("******");
  expect((await near.apply(JSON.stringify(shown))).changes[0].action).toBe("unchanged");
  const refusal = async (text) => (await near.call("POST", "/apply", text)).text;
  expect(await refusal(JSON.stringify({ ...shown, url: near.url }))).toContain("must be given again");
  expect(await refusal(server(near.url, { token: undefined }, "new"))).toContain("a server needs");
  const mistakes = await refusal(server("https://me:hunter2@127.0.0.1", { tls: { key: ca.issue("me").key } }));
  expect(mistakes).toMatch(/can have no user.*private key/s);
  expect(mistakes + JSON.stringify(near.log.entries)).not.toMatch(new RegExp(`hunter2|BEGIN|${ADMIN_TOKEN}`));
  const author = await near.as("author");
  expect((await author.call("POST", "/apply", server(near.url, {}, "new"))).status).toBe(403);
  expect((await author.call("DELETE", "/servers/unset")).status).toBe(403);
  expect((await near.call("DELETE", "/servers/far")).status).toBe(409);
  await near.ok("DELETE", "/servers/unset");
  expect((await near.call("GET", "/links/unset")).status).toBe(404);
});
