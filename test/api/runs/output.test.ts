import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folder.js";
import { commandJob, plugin } from "../../support/host.js";
import { listenTo, localHost } from "../../support/local-host.js";
import { DIALECTS } from "../../support/store.js";

describe.each(DIALECTS)("on %s", (dialect) => {
  test("past the limit the head and the tail stay, rules see every line, and any range is a slice of the whole", async () => {
    const host = await localHost(dialect, { limits: { output: 4096 } });
    await host.apply(
      plugin(
        `steps: [{ command: "printf 'é\\\\\\\\0\\\\n'; seq 1 10000; sleep 0.2; seq 10001 20000", rules: [{ when: { line: 9999 }, keep: { seen: line } }] }]`,
      ),
    );
    const { id, parameters } = await host.run({ plugin: "sample" });
    const whole = Buffer.from(await host.output(id));
    expect([parameters.seen, whole.length < 4200, whole.toString()]).toEqual([
      "9999",
      true,
      expect.stringMatching(/\n1\n2\n.*kB left out here.*\n20000\n$/s),
    ]);
    const offset = fc.nat(whole.length - 1);
    await fc.assert(
      fc.asyncProperty(offset, offset, async (a, b) => {
        const [from, to] = [Math.min(a, b), Math.max(a, b)];
        const { status, headers, text } = await host.call("GET", `/runs/${id}/output`, undefined, {
          range: `bytes=${from}-${to}`,
        });
        expect([status, headers.get("content-range"), text]).toEqual([
          206,
          `bytes ${from}-${to}/${whole.length}`,
          whole.subarray(from, to + 1).toString(),
        ]);
      }),
      { numRuns: 30 },
    );
    const ranged = (range) => host.call("GET", `/runs/${id}/output`, undefined, { range });
    expect([(await ranged("bytes=-6")).text, (await ranged(`bytes=${whole.length}-`)).status]).toEqual([
      "20000\n",
      416,
    ]);
    let streamed = "";
    for await (const { event, data } of await listenTo(host, `/runs/${id}/events?output=0`))
      if (event === "output") streamed += data.text;
    expect(streamed).toBe(whole.toString());
  });

  test("the stream of all events goes on from any of them", async () => {
    const host = await localHost(dialect);
    await host.apply(commandJob("job", "true"));
    const live = await listenTo(host, "/events");
    const { id } = await host.run({ job: "job" });
    const take = async (stream, count) => {
      const events = [];
      for await (const event of stream) if (event.event !== "start" && events.push(event) === count) return events;
    };
    const events = await take(live, 3);
    expect(events.map(({ event, data }) => `${event} ${data.subject}`)).toEqual(
      ["accepted", "started", "ended"].map((type) => `run.${type} ${id}`),
    );
    expect(await take(await listenTo(host, "/events", { "last-event-id": events[0].id }), 2)).toEqual(events.slice(1));
    const types = async (who) => (await who.ok("GET", "/events")).items.map(({ type }) => type);
    expect(await types(await host.as("viewer"))).toEqual(
      (await types(host)).filter((type) => type !== "token.created"),
    );
    expect(await types(host)).toContain("token.created");
  });
});

test("a run is followed live, and a reader that comes back misses nothing", async () => {
  const dir = folder();
  const host = await localHost();
  await host.apply(commandJob("job", `echo one-$((0+1)); while [ ! -e ${dir}/go ]; do sleep 0.02; done; echo two`));
  const { id } = await host.submit({ job: "job" });
  let [text, last] = ["", undefined];
  for await (const { event, data, id: at } of await listenTo(host, `/runs/${id}/events?output=0`)) {
    if (event === "output") [text, last] = [text + data.text, at];
    if (text.includes("one-1")) break;
  }
  const names = [];
  for await (const { event, data } of await listenTo(host, `/runs/${id}/events?output=0`, { "last-event-id": last })) {
    writeFileSync(join(dir, "go"), "");
    if (event === "output") text += data.text;
    else names.push(`${event} ${data.status}`);
  }
  expect([text, names]).toEqual([await host.output(id), ["run running", "run ok", "end ok"]]);
});
