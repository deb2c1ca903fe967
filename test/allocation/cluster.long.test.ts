import { expect, test } from "vitest";
import { crewOf, trio } from "../cluster/trio.js";
import { start } from "../support/cli.js";
import { ADMIN_TOKEN, until } from "../support/host.js";
import { document } from "../support/virtual-host.js";

test("two hosts make one plan, and the commands show and change it on either", { timeout: 180_000 }, async () => {
  const { first, second } = await trio({ zone: "UTC" });
  const plan = async (...args) => {
    const env = { JOBWRIGHT_SERVER: second.url, JOBWRIGHT_TOKEN: ADMIN_TOKEN, TZ: "UTC" };
    const { seen, done } = start(["plan", ...args], { env });
    await done;
    return seen.stdout + seen.stderr;
  };
  expect(await plan()).toContain("There is no plan for");
  await second.apply(
    ...["a", "b"].map((name) => document("queue", name, { worker: "hand", limit: 1 })),
    document("queue", "pool", { members: ["a", "b"], heuristic: true }),
    document("job", "load", { dummy: true, queue: "pool", schedule: { at: ["06:00", "18:00"] } }),
  );
  const { today } = await second.ok("GET", "/allocation");
  const timesPlanned = async () =>
    (await second.ok("GET", "/events?subject=host")).items.filter(
      ({ type, data }) => type === "allocation.planned" && data.date === today,
    ).length;
  await until(timesPlanned);
  expect(await plan("--date", today)).toMatch(/06:00:00 +load +pool +[ab] .*no past run/);

  const tomorrow = ["--date", "tomorrow"];
  await Promise.all([plan("make", ...tomorrow), first.ok("POST", "/allocation/plan", { date: today })]);
  expect(await plan("override", "load", "b", ...tomorrow)).toContain("Name one with --at: 06:00:00, 18:00:00.");
  expect(await plan("override", "load", "c", "--at", "18:00", ...tomorrow)).toContain('Choose "a" or "b".');
  expect(await plan("override", "load", "b", "--at", "18:00", ...tomorrow)).toMatch(/pool +b .*chosen by/);

  await first.stop();
  await until(() => crewOf(second).isOnDuty);
  expect(await plan(...tomorrow)).toContain("chosen by");
  expect(await plan("override", "load", "--clear", "--at", "18:00", ...tomorrow)).not.toContain("chosen by");
  expect(await timesPlanned()).toBe(2);
  expect(await plan("settings", "--at", "22:30")).toContain("planned at 22:30 (UTC)");
  expect(await plan("settings", "--off")).toContain("is off");
  expect(await plan("make")).toContain("off for this installation");
});
