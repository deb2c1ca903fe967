import { describe, expect, test } from "vitest";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

const starts = async (host, job) =>
  (await host.runsOf(job)).map(({ scheduledFor, status }) => `${scheduledFor.slice(5, 16)} ${status}`);

describe.each(DIALECTS)("on %s", (dialect) => {
  test("starts that were missed are made up for as each job says, and the others are recorded", async () => {
    const hourly = { schedule: { every: "1h" } };
    const host = await virtualHost(
      "2027-03-01T00:30Z",
      [
        work("once", hourly),
        work("all", { ...hourly, missed: "all", takes: "1m" }),
        work("skip", { ...hourly, missed: "skip" }),
      ],
      { dialect },
    );
    await host.goTo("2027-03-01T01:10Z");
    await host.restart("2027-03-01T03:20Z");
    await host.pass("5m");
    expect(await starts(host, "once")).toEqual(["03-01T01:00 ok", "03-01T02:00 skipped", "03-01T03:00 ok"]);
    expect(await starts(host, "skip")).toEqual(["03-01T01:00 ok", "03-01T02:00 skipped", "03-01T03:00 skipped"]);
    expect((await host.runsOf("all")).map(({ startedAt }) => startedAt.slice(11, 16))).toEqual([
      "01:00",
      "03:20",
      "03:21",
    ]);
  });
});
