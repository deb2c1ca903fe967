import { expect, test } from "vitest";
import { Host, Vault } from "../../runtime/host/index.js";

import { Store, openDriver, openStore } from "../../runtime/store/index.js";
import { testLog, testSettings } from "../support/store.js";
import { manualClock } from "../support/virtual-host.js";
import { channel, deskPlugin, desks, document } from "./support.js";

const never = new Promise(() => undefined);
const [START, END] = [Date.parse("2027-03-01T07:59:00Z"), Date.parse("2027-03-01T11:30:00Z")];
const HOURS = ["08:00", "09:00", "10:00", "11:00"];

const DOCUMENTS = [
  deskPlugin(),
  channel("chat"),
  channel("pager"),
  document("job", "mend", { dummy: true }),
  document("job", "a", {
    dummy: true,
    missed: "all",
    schedule: { at: HOURS },
    alerts: [
      { when: "triggered", incident: "pager" },
      { when: "succeeded", console: true, send: "chat", start: "mend" },
    ],
  }),
];

// Each host dies just before or just after one of its first commits, and the next takes over.
test.each([1, 2, 3, 4])("no death loses or doubles an alert, with a fuse of %i", { timeout: 60_000 }, async (fuse) => {
  const settings = await testSettings();
  await (await openStore(settings)).close();
  const [vault, log, desk] = [new Vault(settings.secretKey, "salt"), testLog(), desks()];
  let [time, deaths] = [START, 0];

  async function live(points, documents) {
    const [clock, driver] = [manualClock(time), await openDriver(settings)];
    let [turns, committing] = [0, undefined];
    const point = () => ((turns = 0), --points <= 0 ? never : undefined);
    const store = new Store({
      ...driver,
      async transaction(work) {
        await point();
        const result = await (committing = driver.transaction(work));
        await point();
        return result;
      },
    });
    const read = store.read.bind(store);
    store.read = (work) => ((turns = 0), points <= 0 ? never : read(work));
    const host = new Host({ settings, store, vault, clock, log }, (...call) =>
      points <= 0 ? never : desk.transport(...call),
    );
    const fuse = points;
    points = Infinity;
    await host.recover();
    if (documents)
      await host.catalog.apply({ bytes: Buffer.from(documents.join("\n---\n")) }, { name: "test", role: "admin" });
    points = fuse;
    host.start("http://127.0.0.1:1");
    while (points > 0 && !documents) {
      await new Promise(setImmediate);
      if (++turns < 6 || (host.alerts.messenger.underWay > 0 && turns < 100_000)) continue;
      if (clock.time >= END) break;
      [clock.time, turns] = [Math.min(Math.max(clock.next(), clock.time), END), 0];
      clock.ring();
    }
    const died = points <= 0;
    if (died) host.workplace.close();
    else {
      // Its leaving is a commit too.
      points = Infinity;
      await host.stop(0);
    }
    await committing;
    await driver.close();
    time = clock.time;
    return died;
  }

  await live(Infinity, DOCUMENTS);
  // Every third host lives long enough to get somewhere.
  while (await live(deaths % 3 === 2 ? 8 + (deaths % 5) : fuse)) deaths++;

  const store = await openStore(settings);
  const all = (table) => store.read((db) => db.selectFrom(table).selectAll().execute());
  const [alerts, deliveries, runs] = [await all("alerts"), await all("deliveries"), await all("runs")];
  await store.close();
  const once = (name) => [...new Map(desk.got(name).map((message) => [message.messageId, message])).values()];
  expect(deaths).toBeGreaterThan(5);
  expect(log.entries.filter(({ level }) => level === "error")).toEqual([]);
  expect(alerts.map(({ type }) => type)).toEqual(HOURS.flatMap(() => ["triggered", "succeeded"]));
  expect(runs.filter(({ job }) => job === "mend")).toHaveLength(4);
  expect(deliveries.map(({ status }) => status)).toEqual(Array(12).fill("delivered"));
  expect(once("chat")).toHaveLength(4);
  expect(once("pager").map(({ action }) => action)).toEqual([
    "open",
    "resolve",
    ...HOURS.slice(1).flatMap(() => ["recur", "resolve"]),
  ]);
});
