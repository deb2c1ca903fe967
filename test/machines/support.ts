import { textBody } from "../../runtime/calls/index.js";
import { reviewQueues } from "../../runtime/host/queues/review.js";
import { announce, readWorker, writeWorker } from "../../runtime/store/index.js";
import { virtualHost } from "../support/virtual-host.js";

export const PROVIDER = `
format: 1
name: cloud
connection: { region: { default: north }, token: { type: password } }
attributes:
  action: { type: select, required: true, options: [find, create, start, stop, terminate, list] }
  machine: {}
  prefix: {}
  image: { required: true }
  key: { type: password }
steps:
  - rest:
      method: POST
      url: "http://cloud.test/{{action}}"
      query: { machine: "{{machine}}", prefix: "{{prefix}}", region: "{{region}}", image: "{{image}}", token: "{{token}}" }
    rules:
      - keep: { state: $.state, reference: $.id, machines: $.names }
      - { when: { $.error: { exists: true } }, keep: { error: $.error }, then: fail, message: "{{error}}" }`;

export const connection = (region = "north") =>
  JSON.stringify({
    kind: "connection",
    name: "account",
    plugin: "cloud",
    values: { region, token: "t0ken-of-the-cloud" },
  });

export const managed = (keys, more) =>
  JSON.stringify({
    kind: "queue",
    name: "burst",
    managed: { plugin: "cloud", connection: "account", with: { image: "one" }, ...keys },
    ...more,
  });

/**
 * A provider that, like some real ones, takes a name twice and does not show a new machine for `lag` milliseconds.
 * `onPower` hears of each machine that comes up or goes down, and `refuse` can give an error for an action.
 */
export function fakeCloud(now, lag = 5000) {
  const cloud = {
    machines: [],
    calls: [],
    onPower: async () => undefined,
    refuse: () => undefined,
    states: () => cloud.machines.map(({ state }) => state),
    count: (action) => cloud.calls.filter((call) => call.action === action).length,
    async transport({ url }) {
      const { pathname, searchParams } = new URL(url);
      const call = { action: pathname.slice(1), ...Object.fromEntries(searchParams) };
      cloud.calls.push(call);
      const error = cloud.refuse(call);
      const body = textBody(JSON.stringify(error ? { error } : await answer(call)));
      return { kind: "response", status: error ? 400 : 200, headers: {}, body };
    },
  };
  async function answer({ action, machine: name, prefix, region, image }) {
    const visible = cloud.machines.filter((each) => each.region === region && now() >= each.madeAt + lag);
    const found = visible.find((each) => each.name === name);
    if (action === "list") return { names: visible.map((each) => each.name).filter((each) => each.startsWith(prefix)) };
    if (action === "find") return found ? { state: found.state, id: `id-${name}` } : { state: "missing" };
    if (action === "create") cloud.machines.push({ name, region, image, state: "running", madeAt: now() });
    else if (!found) return {};
    else if (action === "terminate") cloud.machines.splice(cloud.machines.indexOf(found), 1);
    else found.state = action === "start" ? "running" : "stopped";
    await cloud.onPower(name, action === "create" || action === "start");
    return {};
  }
  return cloud;
}

/** A virtual host on PostgreSQL with that provider. A machine's worker is only a row, and runs nothing. */
export async function cloudHost() {
  const cloud = fakeCloud(() => host.clock.now());
  const { transport } = cloud;
  const host = await virtualHost("2027-03-01T08:00:00Z", [PROVIDER, connection()], { dialect: "postgres", transport });
  await host.store.cluster.carrier.install();
  const own = await host.store.read((db) => readWorker(db, host.host().worker.engine.crew.name));
  const connect = (name, isUp) =>
    host.store.write(async (tx) => {
      const presence = isUp ? { state: "up", leftAt: null } : { state: "stopped", leftAt: host.clock.now() };
      const itself = { name, session: name, place: name, role: "worker", seniority: 99, queuedOnly: 1 };
      await writeWorker(tx, { ...own, ...itself, ...presence, seenAt: Number.MAX_SAFE_INTEGER });
      await reviewQueues(tx, host.clock.now());
      announce(tx, "machines");
    });
  cloud.onPower = connect;
  const machines = async () => (await host.ok("GET", "/machines")).items;
  return {
    ...host,
    cloud,
    connect,
    machines,
    states: async () => (await machines()).map(({ state }) => state).sort(),
    fleet: () => host.ok("GET", "/queues/burst/machines"),
    request: (requested) => host.ok("PUT", "/queues/burst/machines", { requested }),
  };
}
