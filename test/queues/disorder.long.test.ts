// Whatever happens in whichever order: no limit is passed, no seat is lost, and no run waits beside a seat that it could have.
import { expect, test } from "vitest";
import { document, work } from "../support/virtual-host.js";
import { queue, queueHost } from "./support.js";

const LIMITS = { a: 1, b: 2, c: 1 };
const MEMBERS = { a: ["a"], ab: ["a", "b"], bc: ["b", "c"] };
const JOBS = {
  direct: { queue: "a" },
  left: { queue: "ab", priority: 1 },
  right: { queue: "bc", retries: { max: 1, every: "1m" } },
  picky: { queue: "ab", requires: { name: "b" } },
  user: { queue: "bc", uses: { db: 1 } },
};

test.each(["sqlite", "postgres"])("seats stay in order on %s", { timeout: 300_000 }, async (dialect) => {
  let state = Number(process.env.SEED ?? 1) + dialect.length;
  const pick = (items) => items[((state = (state * 48_271) % 2_147_483_647) >> 8) % items.length];
  const host = await queueHost(
    [
      ...Object.entries(LIMITS).map(([name, limit]) => queue(name, { limit, characteristics: { name } })),
      queue("ab", { members: MEMBERS.ab }),
      queue("bc", { members: MEMBERS.bc, algorithm: "sequential" }),
      document("resource", "db", { count: 1 }),
      ...Object.entries(JOBS).map(([name, keys]) => work(name, { takes: "3m", ...keys })),
    ],
    { dialect },
  );
  host.failing.add("right");
  const stopped = new Set();
  const submit = () => host.submit({ job: pick(Object.keys(JOBS)) });
  const operate = (verb, body) => async () => {
    const idle = await host.runs(verb === "restart" ? "status=failed,aborted" : "status=waiting");
    if (idle.length > 0) await host.call("POST", `/runs/${pick(idle).id}/${verb}`, body?.());
  };
  const flip = async () => {
    const name = pick(["a", "b", "c", "ab", "bc"]);
    await host.order(stopped.delete(name) ? "start" : (stopped.add(name), "stop"), name);
  };
  const edit = operate("edit", () => pick([{ priority: pick([-1, 5]) }, { queue: pick(["ab", "bc"]) }]));
  const pass = () => host.pass("2m");
  const steps = [submit, submit, submit, submit, pass, pass, flip, edit];
  steps.push(...["hold", "release", "abort", "restart"].map((verb) => operate(verb)));
  const rows = (table) => host.store.read((db) => db.selectFrom(table).selectAll().execute());

  for (let step = 0; step < 80; step++) {
    await pick(steps)();
    const [seats, runs] = [await rows("seats"), await host.runs("status=waiting,running")];
    const room = (member) => LIMITS[member] - seats.filter((seat) => seat.member === member).length;
    for (const member of Object.keys(LIMITS)) expect(room(member)).toBeGreaterThanOrEqual(0);
    const running = runs.filter(({ status }) => status === "running");
    expect(seats.map(({ runId }) => runId).sort()).toEqual(running.map(({ id }) => id));
    for (const run of runs.filter(({ reason }) => reason.startsWith("Waiting for the queue"))) {
      const members = stopped.has(run.queue) ? [] : MEMBERS[run.queue].filter((member) => !stopped.has(member));
      const free = members.filter((member) => room(member) > 0 && (run.job !== "picky" || member === "b"));
      expect(free, `step ${step}: ${run.reason}`).toEqual([]);
      expect(run.reason.endsWith("which is stopped"), run.reason).toBe(stopped.has(run.queue));
    }
  }

  for (const name of stopped) await host.order("start", name);
  for (const { id, held } of await host.runs("status=waiting")) if (held) await host.act(id, "release");
  await host.pass("6h");
  expect(await host.summary("status=waiting,running")).toEqual([]);
  for (const table of ["seats", "queueLines", "waits", "holds"]) expect(await rows(table), table).toEqual([]);
});
