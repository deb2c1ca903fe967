import { expect, test } from "vitest";
import { addSeat, announce, disclaimMachines, removeSeat } from "../../runtime/store/index.js";
import { virtualHost, work } from "../support/virtual-host.js";
import { PROVIDER, cloudHost, connection, managed } from "./support.js";

test("machines follow the requested number, and outlive neither their retention nor their queue", async () => {
  const host = await cloudHost();
  const { cloud } = host;
  await host.apply(managed({ machines: 2, retention: "10m" }));
  await host.pass("10s");
  const [first, second] = await host.machines();
  expect(first).toMatchObject({
    state: "running",
    connected: true,
    name: expect.stringMatching(/^burst-\w{8}-\w{5}$/),
  });

  await host.store.write((tx) => addSeat(tx, { runId: "busy", queue: "burst", member: first.name, since: 0 }));
  expect(await host.request(0)).toMatchObject({ requested: 0, written: 2, wanted: 0 });
  await host.pass("10s");
  expect(await host.machines()).toMatchObject([{ state: "draining", jobs: 1 }, { state: "stopped" }]);
  await host.store.write((tx) => removeSeat(tx, "busy"));
  await host.pass("5s");
  expect(cloud.states()).toEqual(["stopped", "stopped"]);

  await host.request(1);
  await host.pass("11m");
  expect(await host.machines()).toMatchObject([{ name: first.name, state: "running" }]);
  expect([cloud.count("create"), cloud.machines.length]).toEqual([2, 1]);
  expect((await host.call("GET", `/workers/${second.name}`)).status).toBe(404);

  // A provider that is down for longer than a worker may take costs no machine.
  cloud.refuse = () => "down for maintenance";
  await cloud.onPower(first.name, false);
  cloud.machines[0].state = "stopped";
  await host.pass("16m");
  expect(await host.machines()).toMatchObject([{ state: "starting", cause: expect.stringContaining("maintenance") }]);
  cloud.refuse = () => undefined;
  await host.pass("5m");
  expect(await host.machines()).toMatchObject([{ name: first.name, state: "running", cause: null }]);

  expect((await host.call("DELETE", `/machines/${first.name}`)).status).toBe(409);
  await host.ok("POST", `/machines/${first.name}/terminate`);
  await host.pass("10s");
  expect(cloud.machines.map(({ name }) => name === first.name)).toEqual([false]);

  // The connection now leads elsewhere, and the machine that it no longer finds is not lost.
  await host.apply(connection("south"), managed({ machines: 1, with: { image: "two" } }));
  await host.pass("10s");
  expect(cloud.machines).toMatchObject([{ region: "south", image: "two" }]);

  await host.ok("POST", "/host/pause");
  for (const path of ["/queues/burst", "/connections/account", "/plugins/cloud"]) await host.ok("DELETE", path);
  const calls = cloud.calls.length;
  const stray = `${first.name.slice(0, -5)}stray`;
  cloud.machines.push({ ...cloud.machines[0], name: stray }, { ...cloud.machines[0], name: "theirs" });
  await host.pass("1h");
  expect(cloud.calls).toHaveLength(calls);
  await host.ok("POST", "/host/resume");
  await host.pass("10s");
  expect(await host.machines()).toMatchObject([{ name: stray, state: "unclaimed" }]);
  await host.connect(stray, true);
  await host.pass("10s");
  expect(cloud.machines.map(({ name }) => name)).toEqual(["theirs"]);
  expect(await host.machines()).toEqual([]);
});

test("a restored copy leaves alone the machines whose workers do not connect to it", async () => {
  const host = await cloudHost();
  const { cloud } = host;
  await host.apply(managed({ machines: 3, connectWithin: "20s" }));
  await host.pass("10s");
  const [ours, theirs, gone] = (await host.machines()).map(({ name }) => name);
  await host.ok("POST", "/host/pause");
  for (const name of [theirs, gone]) await host.connect(name, false);
  cloud.machines = cloud.machines.filter(({ name }) => name !== gone);
  await host.store.write(async (tx) => (await disclaimMachines(tx, host.clock.now()), announce(tx, "machines")));
  await host.request(1);
  await host.ok("POST", "/host/resume");
  await host.pass("1m");
  expect(await host.machines()).toMatchObject([
    { name: ours, state: "running" },
    { name: theirs, state: "unclaimed", cause: expect.stringContaining("another installation") },
  ]);

  await host.ok("DELETE", "/queues/burst");
  await host.pass("10s");
  expect(cloud.machines).toMatchObject([{ name: theirs, state: "running" }]);
  await host.ok("POST", `/machines/${theirs}/terminate`);
  await host.pass("10s");
  expect(cloud.machines).toEqual([]);
});

test("a smart queue starts machines for what waits and what is scheduled, and says why it has none", async () => {
  const host = await cloudHost();
  const { cloud } = host;
  const hourly = (name, at) => work(name, { queue: "burst", schedule: { at } });
  await host.apply(managed({ limit: 2, connectWithin: "20s", smart: { maximum: 2 } }), hourly("a", "08:40"));
  expect((await host.call("PUT", "/queues/burst/machines", { requested: 1 })).status).toBe(409);

  cloud.onPower = async () => undefined;
  const { id } = await host.start("a");
  await host.pass("10s");
  expect((await host.get(id)).reason).toMatch(/the queue "burst": the machine "burst-.*" is starting$/);
  await host.pass("20s");
  expect(cloud.machines).toEqual([]);
  expect((await host.get(id)).reason).toMatch(/has no machine up .* its worker did not connect within 20s/);

  cloud.refuse = ({ action, token }) => action === "create" && `no quota for ${token}`;
  await host.pass("1m");
  const { cause, retryAt } = await host.fleet();
  expect(cause).toMatch(/"create" failed: .*no quota for \*{6}/);
  expect([cloud.count("create"), Date.parse(retryAt) - host.clock.now() > 30_000]).toEqual([2, true]);
  await host.act(id, "abort");

  [cloud.refuse, cloud.onPower] = [() => undefined, host.connect];
  await host.goTo("2027-03-01T08:34:59Z");
  expect(cloud.machines).toEqual([]);
  await host.pass("10s");
  expect(await host.fleet()).toMatchObject({ wanted: 1, cause: null, machines: [{ state: "running" }] });
  await host.apply(hourly("a", "09:04"));
  await host.pass("10m");
  expect(cloud.states()).toEqual(["running"]);
  await host.apply(hourly("a", "10:00"));
  await host.pass("10s");
  expect(cloud.states()).toEqual(["stopped"]);
});

test("only an administrator writes a managed queue, which is checked against its provider and needs PostgreSQL", async () => {
  const host = await virtualHost("2027-03-01T08:00:00Z", [PROVIDER, connection()]);
  const author = await host.as("author");
  expect((await author.call("POST", "/apply", managed())).text).toMatch(/managed.*needs the admin role/);
  const wrong = [
    managed({ machines: 501, retention: "soon", with: { key: "k", machine: "m" } }, { name: "a" }),
    managed({ machines: 1, smart: { minimum: 3, maximum: 2 } }, { name: "b", members: [] }),
    managed({ plugin: "work", connection: undefined }, { name: "c" }),
  ];
  const { text } = await host.call("POST", "/apply", wrong.join("\n---\n"));
  for (const words of [
    "at most 500",
    "not a duration",
    "belongs in a connection",
    "the host sets",
    "image",
    "its own number",
    "is more than",
    "its machines are its members",
    "no provider of machines",
  ])
    expect(text).toContain(words);

  const { warnings } = await host.apply(managed(), work("a", { queue: "burst" }));
  expect(warnings[0].message).toContain("need PostgreSQL");
  expect((await host.start("a")).reason).toContain("need PostgreSQL");
  expect(await host.ok("GET", "/queues/burst/machines")).toMatchObject({
    cause: expect.stringContaining("need PostgreSQL"),
    machines: [],
  });
});
