import { expect } from "vitest";
import { Reconciler } from "../../runtime/host/machines/reconciler.js";
import { cloudHost, managed } from "./support.js";

const never = new Promise(() => undefined);
const [FROZEN_FOR, LONGEST_FUSE] = [3 * 60_000, 14];

// The part of a host that looks after machines stops just before or just after a commit or a call, and another takes
// over. One that was only frozen finishes later what it was at, in the belief that it is on duty.
export async function outliveHosts(fate) {
  let deaths = 0;
  const host = await cloudHost();
  const { cloud, clock, store } = host;
  const { engine } = host.host().worker;
  await host.host().machines.reconciler.stop();

  function beBorn(fuse) {
    let [halt, isOnDuty] = [undefined, true];
    const point = () => {
      if (--fuse !== 0) return halt;
      halt = fate === "dies" ? never : new Promise((resolve) => clock.at(clock.now() + FROZEN_FOR, resolve));
      void halt.then(() => setImmediate(() => (isOnDuty = false)));
      beBorn(1 + (++deaths % LONGEST_FUSE));
      return halt;
    };
    const through = async (work) => {
      await point();
      const result = await work();
      await point();
      return result;
    };
    const worldWith = (runCommand) => {
      const world = engine.workplace.deskOf().worldWith(runCommand);
      return { ...world, transport: (...call) => through(() => world.transport(...call)) };
    };
    const reconciler = new Reconciler({
      ...engine,
      workplace: { attended: new Set(), deskOf: () => ({ worldWith }), remove: async () => undefined },
      crew: {
        term: 1,
        onChange: () => undefined,
        get isOnDuty() {
          return isOnDuty;
        },
      },
      clock: { now: clock.now, at: (time, action) => clock.at(time, () => halt ?? action()) },
      store: {
        cluster: store.cluster,
        onNews: store.onNews.bind(store),
        onCommit: store.onCommit.bind(store),
        read: async (work) => (await halt, store.read(work)),
        write: (work) => through(() => store.write(work)),
      },
    });
    host.host().machines.reconciler = reconciler;
    reconciler.start();
  }

  async function reach(states) {
    const isThere = async () => `${await host.states()}` === `${states}` && `${cloud.states().sort()}` === `${states}`;
    for (let turns = 0; !(await isThere()); turns++) {
      expect(turns).toBeLessThan(200);
      await host.pass("10s");
      if (fate === "dies") expect(cloud.machines.length).toBeLessThanOrEqual(2);
    }
  }

  beBorn(1);
  await host.apply(managed({ machines: 2, connectWithin: "20s" }));
  await reach(["running", "running"]);
  await host.request(1);
  await reach(["running", "stopped"]);
  await host.request(2);
  await reach(["running", "running"]);
  await host.ok("DELETE", "/queues/burst");
  await reach([]);
  await host.pass("8m");
  await reach([]);

  const made = cloud.calls.filter(({ action }) => action === "create").map(({ machine }) => machine);
  expect(made).toEqual([...new Set(made)]);
  expect(deaths).toBeGreaterThan(LONGEST_FUSE);
  await host.host().machines.reconciler.stop();
}
