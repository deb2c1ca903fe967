import { expect, test } from "vitest";
import { Client } from "../../runtime/client/index.js";
import { allow, deny, withAccess } from "../access/support.js";
import { ADMIN_TOKEN } from "../support/host.js";
import { work } from "../support/virtual-host.js";
import { queue, queueHost } from "./support.js";

test("daily windows and operators stop and close a queue, and each change is told once", async () => {
  const windows = { stopped: { from: "10:00", to: "11:00" }, closed: [{ from: "23:00", to: "02:00" }] };
  const host = await queueHost([
    queue("night", { zone: "Europe/Paris", ...windows }),
    work("timed", { queue: "night", schedule: { at: ["09:30", "22:00"] } }),
    work("asked", { queue: "night" }),
  ]);
  const { queues } = new Client({ server: host.url(), token: ADMIN_TOKEN });
  await host.goTo("2027-03-01T09:45Z");
  expect(await queues.get("night")).toMatchObject({
    state: "stopped",
    stopped: { by: null, until: "2027-03-01T10:00:00.000Z" },
    waiting: 1,
  });
  await host.goTo("2027-03-02T00:30Z");
  expect((await host.runsOf("timed")).map(({ startedAt, reason }) => startedAt ?? reason)).toEqual([
    "2027-03-01T10:00:00.000Z",
    'Its start was missed: the queue "night" was closed',
  ]);
  expect((await host.call("POST", "/runs", { job: "asked" })).json).toMatchObject({
    status: 409,
    detail: 'The queue "night" is closed until 2027-03-02T02:00:00+01:00, so it takes no new run.',
  });

  // An order lifts this window alone, and a stop by hand outlasts any.
  expect((await queues.open("night")).state).toBe("started");
  expect((await host.start("asked")).status).toBe("ok");
  for (const times of [1, 2]) expect((await queues.stop("night")).state, `${times}`).toBe("stopped");
  await host.restart("2027-03-02T22:30Z");
  expect(await host.status("night")).toMatchObject({
    state: "closed",
    stopped: { until: null },
    counters: { missed: 2 },
  });
  expect(await host.told("night")).toEqual(["stopped", "started", "closed", "opened", "stopped", "closed"]);
});

test("a queue that is disabled keeps its runs waiting, and one with runs cannot be deleted", async () => {
  const host = await queueHost([queue("q"), work("plain")]);
  await host.order("stop", "q");
  const run = await host.start({ job: "plain", queue: "q" });
  await host.ok("POST", "/queues/q/disable");
  await host.order("start", "q");
  expect(await host.reason(run)).toBe('Waiting for the queue "q", which is disabled');
  expect((await host.call("POST", "/runs", { job: "plain", queue: "q" })).json.detail).toBe(
    'The queue "q" is disabled.',
  );
  expect((await host.call("DELETE", "/queues/q")).json.detail).toContain("has runs that have not ended");
  await host.ok("POST", "/queues/q/enable");
  expect((await host.get(run.id)).status).toBe("ok");
  await host.ok("DELETE", "/queues/q");
  expect((await host.ok("GET", "/queue-status")).items).toEqual([]);
  expect((await host.call("POST", "/queues/q/stop")).status).toBe(404);
});

test("use is needed to name a queue, but not for the members of one, and variables can be kept from a reader", async () => {
  const host = withAccess(
    await queueHost([
      queue("inner", { variables: { logs: "/srv/quiet" } }),
      queue("pool", { members: ["inner"] }),
      work("plain"),
    ]),
  );
  const ann = await host.bearer("ann", "author");
  await host.protect("queue", "inner", [deny("token:ann", "use", "manage", "read-variables")]);
  expect(await ann.may("queue", "inner")).toEqual(["read", "delete", "trigger", "trigger-with-parameters"]);
  expect(await ann.refusal("POST", "/runs", { job: "plain", queue: "inner" })).toBe(
    '403 This needs the use permission on the queue "inner".',
  );
  for (const written of [work("mine", { queue: "inner" }), queue("mine", { members: ["inner"] })])
    expect(await ann.refusal("POST", "/apply", written)).toContain('use permission on the queue "inner"');
  expect(await ann.refusal("POST", "/apply", queue("mine", { worker: "main" }))).toContain("needs the admin role");
  expect(await ann.status("POST", "/queues/inner/stop")).toBe(403);
  expect(await ann.run({ job: "plain", queue: "pool" })).toMatchObject({ status: "ok", member: "inner" });
  await host.order("stop", "inner");
  expect((await ann.call("GET", "/events?subject=queue/inner")).text).toContain("queue.stopped");

  for (const path of ["/queues", "/queues/inner", "/queues/inner/revisions/1", "/queues/inner/difference"])
    expect((await ann.call("GET", path)).text, path).not.toContain("quiet");
  expect((await ann.call("GET", "/queues/inner", undefined, { accept: "application/yaml" })).text).not.toContain(
    "quiet",
  );
  expect(await ann.status("POST", "/queues/inner/copy", { name: "twin" })).toBe(403);
  await host.protect("queue", "inner", [allow("token:ann", "read")], false);
  expect((await ann.ok("GET", "/queues/inner")).variables).toEqual({ logs: "/srv/quiet" });
});

test("each fault of a queue is named at its place", async () => {
  const host = await queueHost([queue("pool", { members: [] })]);
  const { json } = await host.call(
    "POST",
    "/apply",
    [
      queue("x", { members: ["pool", "gone"], limit: 2, stopped: { from: "22:00", to: "22:00" } }),
      queue("y", { algorithm: "workload", characteristics: { "a b": "1", disk: { command: "df", every: "1ms" } } }),
      work("z", { queue: "pool", requires: { disk: { gte: "plenty" }, site: {}, cores: ">= 8" } }),
    ].join("\n---\n"),
  );
  expect(json.problems.map(({ message }) => message).sort()).toEqual([
    '"algorithm" goes with "members"',
    'a generic queue has no "limit"',
    'the queue "pool" is a generic queue, so it cannot be a member',
    'there is no queue "gone"',
    "this cannot be the name of a characteristic",
    "this is compared as text, not as a number",
    "this is not a number",
    'this is the same time as "from"',
    "this must be 1s or more",
    "this requirement is empty",
  ]);
});
