import fc from "fast-check";
import { expect, test } from "vitest";
import { Slots } from "../../../runtime/host/runs/slots.js";
import { commandJob, plugin, until } from "../../support/host.js";
import { localHost } from "../../support/local-host.js";
import { service } from "../../support/service.js";

const CALLER = plugin(
  'connection: { url: {} }\nsteps: [{ rest: { url: "{{url}}", method: POST } }]\nconnectionTest: { rest: { url: "{{url}}" } }',
);
const connection = (name, url, more = "") =>
  `kind: connection\nname: ${name}\nplugin: sample\nvalues: { url: "${url}" }\n${more}`;

test("a connection that is at its limit holds up only its own runs", async () => {
  let open = false;
  const [slow, fast] = [await service(() => (open ? {} : undefined)), await service(() => ({}))];
  const host = await localHost();
  await host.apply(CALLER, connection("slow", slow.url, "maxCalls: 2"), connection("fast", fast.url));
  const runs = [];
  for (let count = 0; count < 6; count++) runs.push(await host.submit({ plugin: "sample", connection: "slow" }));
  expect((await host.run({ plugin: "sample", connection: "fast" })).status).toBe("ok");
  expect(await host.get(runs[5].id)).toMatchObject({
    status: "waiting",
    reason: 'Waiting for a slot: the connection "slow" is at its limit of 2 calls',
  });
  expect([slow.requests.length, (await host.call("POST", "/connections/slow/test")).status]).toEqual([2, 429]);

  expect((await host.act(runs[2].id, "abort")).status).toBe("aborted");
  open = true;
  for (const { response } of slow.requests) response.end();
  const ended = await Promise.all(runs.map(({ id }) => host.ended(id)));
  expect([ended.map(({ status }) => status).join(" "), slow.requests.length]).toEqual(["ok ok aborted ok ok ok", 5]);
  expect((await host.output(runs[5].id)).match(/^==/gm)).toHaveLength(1);
});

test("commands that were found again count against the limit, and those in line keep their place", async () => {
  let host = await localHost("sqlite", { limits: { commands: 1 } });
  await host.apply(commandJob("long", "echo begun; exec sleep 60"), commandJob("short", "true"));
  const long = await host.submit({ job: "long" });
  await until(async () => /^begun/m.test(await host.output(long.id)));
  const short = await host.submit({ job: "short" });
  host = await host.again();
  const newcomer = await host.submit({ job: "short" });
  for (const { id } of [short, newcomer])
    expect((await host.ok("GET", `/runs/${id}?wait=200ms`)).reason).toMatch(/limit of 1 commands/);
  await host.act(long.id, "abort");
  expect([(await host.ended(short.id)).status, (await host.ended(newcomer.id)).status]).toEqual(["ok", "ok"]);
});

test("slots never pass a limit, leave none idle, and serve each line in order", () => {
  const need = fc.record({
    kind: fc.constantFrom("requests", "commands"),
    lane: fc.constantFrom(undefined, { name: "a", limit: 1 }, { name: "b", limit: 2 }),
  });
  const step = fc.oneof(need, fc.nat());
  fc.assert(
    fc.property(fc.array(step, { maxLength: 60, size: "max" }), (steps) => {
      const [waiting, holding] = [new Map(), new Map()];
      const slots = new Slots({ requests: 3, commands: 2 }, (id) => {
        const { kind, lane } = waiting.get(id);
        expect([...waiting].find(([, other]) => other.kind === kind && other.lane === lane)[0]).toBe(id);
        holding.set(id, waiting.get(id));
        waiting.delete(id);
      });
      for (const [index, each] of steps.entries()) {
        if (typeof each === "number") {
          const id = [...holding.keys()][each % holding.size];
          holding.delete(id);
          slots.release(id);
        } else {
          waiting.set(`${index}`, each);
          slots.queue(`${index}`, each, false);
        }
        const room = ({ kind, lane }) =>
          Math.min(
            { requests: 3, commands: 2 }[kind] - [...holding.values()].filter((other) => other.kind === kind).length,
            lane ? lane.limit - [...holding.values()].filter((other) => other.lane === lane).length : 9,
          );
        expect([
          [...holding.values()].every((held) => room(held) >= 0),
          [...waiting.values()].every((wish) => room(wish) === 0),
          slots.waiting,
        ]).toEqual([true, true, waiting.size]);
      }
    }),
  );
});
