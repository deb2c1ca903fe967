import { expect, test } from "vitest";
import { document, virtualHost, work } from "../support/virtual-host.js";

const command = (name, script, keys) => document("job", name, { command: script, ...keys });

test("actions on the exit code and the output change the result, set a variable, start a job and notify", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    command("empty", "exit 4", { on: [{ when: { exit: 4 }, then: "ok" }] }),
    command("quiet", "echo ORA-01555 snapshot too old", {
      on: [
        {
          when: { output: { matches: "ORA-(\\d+)" } },
          then: "fail",
          set: { code: "{{match}}" },
          start: { job: "repair", date: "-1", variables: { from: "{{run.name}}; $(id)" } },
        },
        { when: "failed", notify: { message: "{{run.name}} is {{run.status}}", to: "dba", urgency: "high" } },
        { when: "succeeded", addEvents: "fine" },
      ],
    }),
    command("repair", "echo ${code} ${from}"),
  ]);
  expect(await host.start("empty")).toMatchObject({
    status: "ok",
    reason: expect.stringMatching(/^Set to ok by "on" action 1/),
  });
  expect((await host.start("quiet")).status).toBe("failed");
  const [repair] = await host.runsOf("repair");
  expect(repair).toMatchObject({ cause: "action", date: "2027-02-28" });
  expect(await host.output(repair.id)).toContain("01555 quiet; $(id)\n");
  const { items } = await host.ok("GET", "/events?limit=500");
  expect(items.filter(({ type }) => /notified|event\./.test(type))).toMatchObject([
    { type: "run.notified", data: { message: "quiet is failed", to: ["dba"], urgency: "high" } },
  ]);
  const misnamed = work("bad", { on: [{ when: "failed", start: { job: "repair", variables: { "{a}": "c" } } }] });
  expect((await host.call("POST", "/apply", misnamed)).text).toMatch(/cannot be the name of a variable/);
});

test("a run has not ended until its last attempt, so nothing follows a failure that a rerun mends", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    work("retried", { retries: { max: 2, every: "5m" }, on: [{ when: "failed", addEvents: "failed" }] }),
    work("rerun", { on: [{ when: "failed", rerun: { max: 1, every: "1m" } }] }),
    work("page", { triggers: ["retried", "rerun"].map((job) => ({ job, on: "failed" })) }),
  ]);
  host.failing.add("retried").add("rerun");
  const [retried, rerun] = [await host.start("retried"), await host.start("rerun")];
  await host.pass("6m");
  host.failing.clear();
  await host.restart();
  await host.pass("5m");
  expect(await host.get(retried.id)).toMatchObject({ status: "ok", attempt: 3 });
  expect(await host.get(rerun.id)).toMatchObject({ status: "failed", attempt: 2 });
  expect(await host.runsOf("page")).toHaveLength(1);
  expect((await host.ok("GET", "/dated-events")).items).toEqual([]);
});
