import { expect, test } from "vitest";
import { alertingHost } from "../alerts/support.js";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

const queue = (name, keys) => document("queue", name, keys);
const partsOf = async (host, { id }) =>
  (await host.runs(`folderRun=${id}`)).map(({ member, status }) => `${member} ${status}`);

test.for(DIALECTS)("each member runs it once, and only the whole starts others, on %s", async (dialect) => {
  const host = await alertingHost(
    [
      queue("a", { variables: { ledger: "emea", time: "1m" } }),
      queue("b", { variables: { ledger: "apac", time: "5m" } }),
      queue("c", { characteristics: { old: "yes" } }),
      queue("all", { members: ["a", "b", "c"] }),
      document("resource", "db", { count: 1 }),
      work("sweep", {
        queue: "all",
        everyMember: true,
        requires: { old: { exists: false } },
        uses: { db: 1 },
        takes: "${time}",
        says: "${ledger}",
        schedule: { at: "09:00", zone: "UTC" },
        alerts: { when: ["started", "succeeded"] },
      }),
      work("after", { triggers: [{ job: "sweep", on: "succeeded" }] }),
      work("needy", { needs: { job: "sweep", on: "succeeded", instance: "latest" } }),
    ],
    { dialect },
  );
  const needy = await host.start("needy");
  await host.ok("POST", "/queues/b/stop");
  await host.goTo("2027-03-01T09:02Z");
  await host.restart();
  const [whole] = await host.runsOf("sweep");
  expect(whole).toMatchObject({ status: "running", everyMember: "whole" });
  expect(await partsOf(host, whole)).toEqual(["a ok", "b waiting", "c skipped"]);
  expect((await host.get(needy.id)).status).toBe("waiting");

  await host.ok("POST", "/queues/b/start");
  await host.pass("10m");
  const [ended, ...parts] = await host.runsOf("sweep");
  expect(ended).toMatchObject({ status: "ok", reason: "It succeeded on 2 members, with 1 left out" });
  expect(parts.map(({ parameters }) => parameters.said)).toEqual(["emea", "apac", undefined]);
  expect((await host.get(needy.id)).status).toBe("ok");
  expect(await host.summary("job=after")).toEqual(["after ok"]);
  expect((await host.ok("GET", "/alerts")).items.map(({ type }) => type)).toEqual(["succeeded", "started"]);
});

test("the whole fails with one part, is restarted there alone, and can be aborted", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    queue("a", { variables: { time: "1m" } }),
    queue("b", { variables: { time: "5m" } }),
    queue("far", { worker: "absent" }),
    queue("all", { members: ["a", "b", "far"] }),
    work("sweep", { queue: "all", takes: "${time}" }),
    work("plain"),
  ]);
  host.failing.add("sweep");
  const whole = await host.start({ job: "sweep", everyMember: "available" });
  await host.pass("2m");
  host.failing.clear();
  await host.pass("5m");
  expect(await host.get(whole.id)).toMatchObject({ status: "failed", reason: 'It failed on the queue "a"' });
  expect((await host.ok("GET", "/monitor/counts")).failed).toBe(1);
  await host.act(whole.id, "restart");
  await host.pass("2m");
  expect((await host.runsOf("sweep")).map(({ status, attempt }) => `${status} ${attempt}`)).toEqual([
    "ok 1",
    "ok 2",
    "ok 1",
    "skipped 1",
  ]);

  const waiting = await host.start({ job: "sweep", everyMember: true });
  await host.pass("1h");
  expect(await partsOf(host, waiting)).toEqual(["a ok", "b ok", "far waiting"]);
  await host.act(waiting.id, "abort");
  expect((await host.get(waiting.id)).status).toBe("aborted");
  expect(await partsOf(host, waiting)).toEqual(["a ok", "b ok", "far aborted"]);
  expect((await host.call("POST", "/runs", { job: "plain", everyMember: true })).text).toContain("needs a queue");

  const stuck = await host.start({ job: "sweep", everyMember: true });
  await host.pass("1h");
  const [part] = await host.runs(`folderRun=${stuck.id}&status=waiting`);
  expect((await host.call("POST", `/runs/${part.id}/edit`, { queue: "a" })).text).toContain("cannot leave its member");
  await host.apply(queue("all", { members: ["a", "b"] }));
  expect((await host.get(stuck.id)).reason).toBe("It succeeded on 2 members, with 1 left out");
});
