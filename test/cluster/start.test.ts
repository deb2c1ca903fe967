import { createServer } from "node:net";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { openHost, openWorker } from "../../runtime/host/index.js";
import { MIGRATIONS, migrate } from "../../runtime/store/migrations/index.js";
import { openDriver, openStore, writeFact } from "../../runtime/store/index.js";
import { jobwright } from "../support/cli.js";
import { localHost } from "../support/local-host.js";
import { listen } from "../support/service.js";
import { emptyDatabase, testLog, testSettings } from "../support/store.js";
import { launchWorker } from "../support/worker.js";

const beside = ({ settings: { database } }, changes) => testSettings("sqlite", { database, ...changes });

test("hosts that start at once share one key, and each gets a name of its own", async () => {
  const database = await emptyDatabase("postgres");
  const hosts = await Promise.all([1, 2].map(() => localHost("sqlite", { database })));
  const names = hosts.map(({ host }) => host.worker.engine.crew.name);
  expect(names.toSorted()[1]).toBe(`${names.toSorted()[0]}-2`);
  await hosts[0].apply("{ kind: job, name: idle, dummy: true }");
  expect((await hosts[1].run({ job: "idle" })).status).toBe("ok");
  expect((await hosts[1].again()).host.worker.engine.crew.name).toBe(names[1]);
});

test("a process that does not fit in is refused, with the cause", async () => {
  const first = await localHost("postgres", { name: "one" });
  const refusal = async (open, changes) =>
    (await open(await beside(first, changes), testLog()).catch((error) => error)).message;
  expect(
    await Promise.all([
      refusal(openWorker, { name: "one" }),
      refusal(openWorker, { name: "two", folder: first.settings.folder }),
      refusal(openWorker, { name: "three", secretKey: "not the key of the hosts" }),
      refusal(openWorker, { name: "four", secretKey: undefined }),
      refusal(openHost, { name: "five", zone: "Europe/Paris" }),
    ]),
  ).toEqual([
    'the name "one" is taken by a process that is running',
    `another process, named "one", is running with the data folder ${first.settings.folder}`,
    "the secret key in JOBWRIGHT_SECRET_KEY is not the one that this data is encrypted with",
    "the secret key of this data is missing",
    'the host "one" runs with --zone UTC and --new-day 00:00',
  ]);
  await first.host.services.store.write((tx) => writeFact(tx, "version", "999"));
  expect(await refusal(openWorker, { name: "six" })).toMatch(/^the database has version 999/);
});

test.each([
  ["holds the database alone", "pg_advisory_lock(1785684599)"],
  ["shares it", `pg_advisory_lock_shared(1785684599, ${MIGRATIONS.length - 1})`],
])("a database is not upgraded under an earlier version that %s", async (_, lock) => {
  const settings = await testSettings("postgres");
  const driver = await openDriver(settings);
  await driver.transaction((tx) => migrate(tx, "postgres", MIGRATIONS.slice(0, -1))).finally(() => driver.close());
  const earlier = new pg.Client(settings.database).on("error", () => undefined);
  await earlier.connect();
  onTestFinished(() => earlier.end());
  await earlier.query(`select ${lock}`);
  await expect(openStore(settings)).rejects.toThrow("an earlier version of Jobwright is using this database");
  await earlier.query("select pg_advisory_unlock_all()");
  await (await openStore(settings)).close();
});

test("the worker's command says what is wrong with its database or its name", async () => {
  const port = await listen(createServer((socket) => socket.end()));
  const answers = await Promise.all([
    jobwright(["worker", "--name", "one"]),
    launchWorker(`postgres://me:hunter2@127.0.0.1:${port}/jobs`, "one").done,
    launchWorker(`${await emptyDatabase("postgres")}_not`, "one").done,
    launchWorker(`postgres://127.0.0.1:${port}/jobs`, "../one").done,
  ]);
  expect(answers.map(({ code, stderr }) => `${code} ${stderr}`)).toEqual([
    expect.stringMatching(/^2 .*a worker needs the PostgreSQL database/),
    expect.stringMatching(/^2 .*cannot connect to the database: (?!.*hunter2)/s),
    expect.stringMatching(/^2 .*database "test_\w+_not" does not exist/),
    expect.stringMatching(/^2 .*--name takes/),
  ]);
});
