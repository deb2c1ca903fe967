// What becomes of runs when their process goes. The signals themselves are in e2e/cluster-faults.test.ts.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { signOut } from "../../runtime/host/crew/roll.js";
import { openWorker } from "../../runtime/host/index.js";
import { Unseated, writeFact } from "../../runtime/store/index.js";
import { folder } from "../support/folder.js";
import { commandJob, plugin, pollingPlugin, until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { service } from "../support/service.js";
import { testLog, testSettings } from "../support/store.js";

async function installation() {
  const host = await localHost("postgres", { queuedOnly: true });
  const dir = folder({ log: "" });
  async function start(settings) {
    const worker = await openWorker(settings, testLog());
    worker.start();
    let stopped;
    const stop = () => (stopped ??= worker.stop(0).then(() => worker.engine.store.close()));
    onTestFinished(stop);
    return { ...worker.engine, stop, again: (changes) => start({ ...settings, ...changes }) };
  }
  const script = `echo began >> ${dir}/log; echo first; until [ -e ${dir}/go -o ! -d ${dir} ]; do sleep 0.1; done; echo last`;
  await host.apply(commandJob("long", script, "restartIfInterrupted: true\noverlap: allow"));
  const starts = () => readFileSync(join(dir, "log"), "utf8").split("\n").length - 1;
  return {
    host,
    starts,
    worker: async (name, changes) =>
      start(await testSettings("sqlite", { database: host.settings.database, name, ...changes })),
    async startLong(before = starts()) {
      const { id } = await host.submit({ job: "long" });
      await until(() => starts() > before);
      return id;
    },
    finish: () => writeFileSync(join(dir, "go"), ""),
    says: (id, words) => until(async () => (await host.get(id)).reason.includes(words)),
    /** As the others do to one that has fallen silent. */
    giveUp: ({ crew, store }) =>
      host.host.services.store.write((tx) =>
        signOut(tx, host.host.services, { name: crew.name, session: store.cluster.session }, "lost"),
      ),
  };
}

test("a run waits for a worker; its poll moves on, but its command and its files wait for their own", async () => {
  const { host, worker, startLong, starts, finish, says } = await installation();
  let state = "running";
  const api = await service(({ method }) => ({ json: method === "POST" ? { id: 1 } : { state } }));
  const saving = `steps:
  - command: echo kept > file
  - rest: { url: "${api.url}", path: /other }
    verify: { every: 50ms, rest: { url: "${api.url}", path: /other }, rules: [{ when: { $.state: done }, then: complete }] }
  - command: cat file`;
  await host.apply(pollingPlugin(api.url), plugin(saving, "saving"));
  const polling = await host.submit({ plugin: "sample" });
  await says(polling.id, "Waiting for a worker: it names no queue");
  const one = await worker("one");
  const [command, withFiles] = [await startLong(), await host.submit({ plugin: "saving" })];
  await until(() => api.count("GET /work/1") > 0 && api.count("GET /other") > 1);
  await worker("two");
  await one.stop();
  state = "done";
  expect(await host.ended(polling.id)).toMatchObject({ status: "ok", worker: "two" });
  await says(command, 'Waiting up to 10m for the return of the worker "one", which has its command');
  await says(withFiles.id, "which has its files");

  // Its data folder counts, and not its name.
  await one.again({ name: "uno" });
  await until(async () => (await host.get(command)).status === "running");
  finish();
  for (const id of [command, withFiles.id]) expect(await host.ended(id)).toMatchObject({ status: "ok", worker: "uno" });
  expect([api.count("POST /work"), starts()]).toEqual([1, 1]);
  expect(await host.output(withFiles.id)).toMatch(/^kept$/m);
});

test("a command that may still be running is never started again by itself", async () => {
  const { host, worker, startLong, starts, says } = await installation();
  const interrupted = (reason) => ({ status: "interrupted", attempt: 1, reason: expect.stringContaining(reason) });
  const impatient = await worker("impatient", { patience: 200 });
  const first = await startLong();
  await impatient.stop();
  expect(await host.ended(first)).toMatchObject(interrupted("has not come back. The command's outcome is unknown"));

  const patient = await worker("patient");
  const [second, third] = [await startLong(), await startLong()];
  await patient.stop();
  await says(second, "Waiting up to");
  for (const force of [false, true]) await host.act(second, "abort", { force });
  expect(await host.ended(second)).toMatchObject(interrupted("has not come back"));
  // Its name comes back, but on another machine.
  await worker("patient");
  expect(await host.ended(third)).toMatchObject(interrupted("its command left no trace"));
  expect(starts()).toBe(3);
});

test("a process that was given up stores nothing until it has joined again, and then finds its command", async () => {
  const { host, worker, startLong, starts, finish, giveUp } = await installation();
  let answer;
  const api = await service(({ response }) => void (answer = response));
  await host.apply(plugin(`steps: [{ rest: { url: "${api.url}", method: POST } }]`));
  const sleeper = await worker("sleeper");
  const [command, request] = [await startLong(), await host.submit({ plugin: "sample" })];
  await until(() => answer);
  await worker("other");

  const { beat } = sleeper.store.cluster;
  sleeper.store.cluster.beat = () => Promise.resolve(true);
  await giveUp(sleeper);
  expect((await host.ended(request.id)).status).toBe("interrupted");
  answer.end();
  await expect(sleeper.store.write((tx) => writeFact(tx, "probe", "late"))).rejects.toBeInstanceOf(Unseated);
  sleeper.store.cluster.beat = beat;

  await until(async () => (await host.get(command)).status === "running");
  finish();
  expect((await host.ended(command)).status).toBe("ok");
  expect((await host.output(command)).match(/^(first|last)$/gm)).toEqual(["first", "last"]);
  expect([(await host.get(request.id)).status, api.requests.length, starts()]).toEqual(["interrupted", 1, 1]);
});

test("a process whose name was taken while it was silent gives up", async () => {
  const { worker, giveUp } = await installation();
  const sleeper = await worker("one");
  const { beat } = sleeper.store.cluster;
  sleeper.store.cluster.beat = () => Promise.resolve(true);
  await giveUp(sleeper);
  await worker("one", { folder: sleeper.settings.folder });
  const sweep = vi.spyOn(sleeper.workplace.keeper, "ids");
  sleeper.store.cluster.beat = beat;
  expect((await sleeper.crew.dismissal).message).toBe(
    'while this process was silent, another has taken the place of "one"',
  );
  expect(sweep).not.toHaveBeenCalled();
});

test("jobs without a queue go where there is room, and a connection's limit holds for all", async () => {
  const { host, worker, starts, finish } = await installation();
  await worker("small", { limits: { commands: 1 } });
  const runs = await Promise.all([1, 2, 3].map(() => host.submit({ job: "long" })));
  await until(() => starts() === 1);
  await worker("large");
  await until(() => starts() === 3);
  finish();
  const workersOf = async (runs) =>
    (await Promise.all(runs.map(({ id }) => host.ended(id)))).map(({ worker }) => worker);
  expect((await workersOf(runs)).sort()).toEqual(["large", "large", "small"]);

  const api = await service(() => ({ status: 204 }));
  await host.apply(
    plugin('connection: { url: {} }\nsteps: [{ rest: { url: "{{url}}" } }]'),
    `{ kind: connection, name: narrow, plugin: sample, maxCalls: 1, values: { url: "${api.url}" } }`,
  );
  const narrow = await Promise.all([1, 2, 3, 4].map(() => host.submit({ plugin: "sample", connection: "narrow" })));
  expect(new Set(await workersOf(narrow)).size).toBe(1);
});
