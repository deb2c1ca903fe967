import { sql } from "kysely";
import { describe, expect, test } from "vitest";
import { MIGRATIONS, migrate } from "../../runtime/store/migrations/index.js";
import { Outage, eventsAfter, openStore, readFact, recordEvent, writeFact } from "../../runtime/store/index.js";
import { DIALECTS, onPostgres, testServices, testSettings } from "../support/store.js";

const note = (subject) => (tx) => recordEvent(tx, { at: 2 ** 42, type: "note", subject });
const subjects = async (store) => (await store.read((db) => eventsAfter(db, 0, 1000))).map(({ subject }) => subject);

describe.each(DIALECTS)("on %s", (dialect) => {
  test("writes of one turn share a commit, in order", async () => {
    const { store } = await testServices(dialect);
    let commits = 0;
    store.onCommit(() => commits++);
    await Promise.all(["a", "b", "c"].map((subject) => store.write(note(subject))));
    expect([await subjects(store), commits]).toEqual([["a", "b", "c"], 1]);
    expect(await store.read((db) => eventsAfter(db, 2, 1))).toMatchObject([{ id: 3, at: 2 ** 42 }]);
  });

  test("a write that fails leaves nothing, and takes no other with it", async () => {
    const { store } = await testServices(dialect);
    const broken = async (tx) => (await note("half")(tx), sql`select * from nowhere`.execute(tx));
    const results = await Promise.allSettled([note("a"), broken, note("b")].map((work) => store.write(work)));
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "fulfilled"]);
    expect(await subjects(store)).toEqual(["a", "b"]);
  });

  test("a statement whose answer is not waited for still fails its write, with its own cause", async () => {
    const { store } = await testServices(dialect);
    for (const then of [() => undefined, (tx) => readFact(tx, "version")]) {
      const faulty = async (tx) => (await note("a")(tx), await note(null)(tx), then(tx));
      await expect(store.write(faulty)).rejects.toThrow(/not.null/i);
    }
    expect(await subjects(store)).toEqual([]);
  });

  test("a reader sees nothing before it is committed", async () => {
    const { store } = await testServices(dialect);
    expect(await store.write(async (tx) => (await note("a")(tx), subjects(store)))).toEqual([]);
  });

  test("only PostgreSQL takes a second host, but both take a guest", async () => {
    const settings = await testSettings(dialect);
    const first = await openStore(settings);
    if (dialect === "sqlite") await expect(openStore(settings)).rejects.toThrow(/another host is using/);
    else await (await openStore(settings)).close();
    const guest = await openStore({ ...settings, guest: true });
    expect(await guest.read((db) => readFact(db, "version"))).toBe(`${MIGRATIONS.length}`);
    await Promise.all([guest.close(), first.close()]);
    await (await openStore(settings)).close();
  });

  test("a migration that fails leaves the version and the tables as they were", async () => {
    const { store } = await testServices(dialect);
    const add = (db) => db.schema.createTable("extra").addColumn("a", "text").execute();
    const upgrade = (...more) => store.write((tx) => migrate(tx, dialect, [...MIGRATIONS, ...more]));
    await expect(upgrade(add, () => Promise.reject(new Error("halfway")))).rejects.toThrow("halfway");
    await upgrade(add);
    expect(await store.read((db) => readFact(db, "version"))).toBe(`${MIGRATIONS.length + 1}`);
  });

  test("a database of a later version is refused", async () => {
    const settings = await testSettings(dialect);
    const store = await openStore(settings);
    await store.write((tx) => writeFact(tx, "version", "999"));
    await store.close();
    await expect(openStore(settings)).rejects.toThrow(/has version 999/);
  });
});

test("SQLite logs ahead and syncs every commit", async () => {
  const { store } = await testServices();
  const pragma = async (name) => (await store.write((tx) => sql.raw(`pragma ${name}`).execute(tx))).rows[0][name];
  expect([await pragma("journal_mode"), await pragma("synchronous")]).toEqual(["wal", 2]);
});

test("a connection that PostgreSQL drops is an outage, and the next write works", async () => {
  const { store } = await testServices("postgres");
  const cut = async (tx) => {
    const { rows } = await sql`select pg_backend_pid() as pid`.execute(tx);
    await onPostgres(`select pg_terminate_backend(${rows[0].pid}, 5000)`);
    await note("lost")(tx);
  };
  await expect(store.write(cut)).rejects.toBeInstanceOf(Outage);
  await store.write(note("kept"));
  expect([await subjects(store), store.outage]).toEqual([["kept"], undefined]);
});

test("a database that cannot be reached is named without its password", async () => {
  const opening = openStore({ folder: "", database: "postgres://me:hunter2@127.0.0.1:1/db" });
  await expect(opening).rejects.toThrow(/^cannot connect to the database: (?!.*hunter2)/);
});
