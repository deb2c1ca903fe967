import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { sql } from "kysely";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Refusal } from "../../runtime/definitions/index.js";
import { LineWriter } from "../../runtime/store/backup/lines.js";
import { loadBackup, saveBackup, writeNewFile } from "../../runtime/store/index.js";
import { migrate } from "../../runtime/store/migrations/index.js";
import { openDriver } from "../../runtime/store/open.js";
import { folder } from "../support/folder.js";
import { DIALECTS, emptyDatabase } from "../support/store.js";

// Tables that the backup's code has never heard of. A child sorts before its parent, and can refer to a later child.
async function family(db, { name, bytes, serial }) {
  await sql`create table "theParents" (id ${serial}, name ${name}, big bigint, data ${bytes}, part double precision)`.execute(
    db,
  );
  await sql`create table children (id bigint primary key, parent bigint references "theParents" (id),
    twin bigint references children (id))`.execute(db);
  await sql`create table unused (id ${serial})`.execute(db);
  await sql`insert into "theParents" (name) values ('seeded')`.execute(db);
}
const rename = (db) => sql`alter table children rename column twin to sibling`.execute(db);

const TEXT = 'a "line"\n\u2028\\ é 😀';
const BYTES = randomBytes(1_200_000);
const query = async (db, text) => (await sql.raw(text).execute(db)).rows;
const place = async (dialect) => ({ folder: join(folder(), "data"), database: await emptyDatabase(dialect) });
const load = (file, where, finish = async () => {}, migrations = [family]) =>
  loadBackup(file, where, finish, migrations);

async function source(dialect, data = BYTES) {
  const where = { folder: folder(), database: await emptyDatabase(dialect) };
  const driver = await openDriver(where);
  onTestFinished(() => driver.close());
  await driver.transaction(async (tx) => {
    await migrate(tx, dialect, [family]);
    await sql`insert into "theParents" (name, big, data, part)
      values (${TEXT}, 9007199254740993, ${data}, 0.1), ('', -1, ${Buffer.alloc(0)}, null), ('gone', 0, null, null)`.execute(
      tx,
    );
    await query(tx, `delete from "theParents" where name = 'gone'`);
    await query(tx, `insert into children values ${Array.from({ length: 300 }, (_, id) => `(${id}, 2, 299)`)}`);
    await query(tx, "create table stranger (a text)");
  });
  const file = join(folder(), "backup.gz");
  return { where, driver, file, save: () => saveBackup(where, file, [family]) };
}

describe.each(DIALECTS)("from %s", (from) => {
  test.each(DIALECTS)("every value, counter and foreign key arrives in %s, at today's version", async (to) => {
    const { file, save } = await source(from);
    expect(await save()).toEqual({ rows: 304, bytes: statSync(file).size });
    expect([statSync(file).mode & 0o777, readdirSync(dirname(file))]).toEqual([0o600, ["backup.gz"]]);
    const where = await place(to);
    await load(file, where, undefined, [family, rename]);

    const driver = await openDriver(where);
    onTestFinished(() => driver.close());
    const run = (text) => driver.transaction((tx) => query(tx, text));
    const parents = await run(`select id, name, cast(big as text) as big, data, part from "theParents" order by id`);
    expect(parents.map((row) => ({ ...row, data: row.data?.toString("hex") }))).toEqual([
      { id: 1, name: "seeded", big: null, data: undefined, part: null },
      { id: 2, name: TEXT, big: "9007199254740993", data: BYTES.toString("hex"), part: 0.1 },
      { id: 3, name: "", big: "-1", data: "", part: null },
    ]);
    expect(await run("select count(*) as n from children where sibling = 299")).toEqual([{ n: 300 }]);
    expect(await run("select value from facts")).toEqual([{ value: "2" }]);
    expect(await run(`insert into "theParents" (name) values ('next') returning id`)).toEqual([{ id: 5 }]);
    expect(await run("insert into unused default values returning id")).toEqual([{ id: 1 }]);
    await expect(run("insert into children values (300, 99, null)")).rejects.toThrow(/foreign key/i);
  });

  test("what is written during a backup is not in it", async () => {
    const { driver, save } = await source(from);
    const { write } = LineWriter.prototype;
    const spy = vi.spyOn(LineWriter.prototype, "write").mockImplementationOnce(async function (line) {
      await driver.transaction((tx) => query(tx, "delete from children"));
      return write.call(this, line);
    });
    onTestFinished(() => spy.mockRestore());
    expect((await save()).rows).toBe(304);
    expect(await query(driver.reader, "select * from children")).toEqual([]);
  });

  test("a backup that meets a full disk leaves no file", async () => {
    const { file, save } = await source(from);
    const full = Object.assign(new Error("ENOSPC: no space left on device, write"), { syscall: "write" });
    const spy = vi.spyOn(LineWriter.prototype, "flush").mockRejectedValue(full);
    onTestFinished(() => spy.mockRestore());
    await expect(save()).rejects.toThrow(`cannot write ${file}: no space left on device`);
    expect(readdirSync(dirname(file))).toEqual([]);
  });
});

describe.each(DIALECTS)("into %s", (dialect) => {
  test("a restore that fails leaves nothing, and one that worked is not overwritten", async () => {
    const { file, save } = await source("sqlite", null);
    await save();
    const where = await place(dialect);
    await expect(load(file, where, () => Promise.reject(new Error("at the end")))).rejects.toThrow("at the end");
    const orphan = join(folder(), "orphan.gz");
    writeFileSync(orphan, gzipSync(gunzipSync(readFileSync(file)).toString().replace('["7","2"', '["7","99"')));
    await expect(load(orphan, where)).rejects.toThrow(/^cannot restore into the database: .*foreign key/i);
    await load(file, where);
    await expect(load(file, where)).rejects.toThrow(/has data already/);
    const host = await openDriver(where);
    onTestFinished(() => host.close());
    await expect(load(file, where)).rejects.toThrow(
      dialect === "sqlite" ? /another host is using/ : /has data already/,
    );
  });
});

test("a file that is not a whole backup is refused before anything is made", async () => {
  const { file, save } = await source("sqlite", BYTES.subarray(0, 100_000));
  await save();
  const packed = readFileSync(file);
  const text = gunzipSync(packed).toString();
  const edited = (from, to) => gzipSync(text.replace(from, to));
  const cases = [
    ["", /cut off|not a Jobwright backup/],
    [text, /is not a Jobwright backup/],
    [gzipSync("{}\n"), /is not a Jobwright backup/],
    [gzipSync("x".repeat(1e6)), /is not a Jobwright backup/],
    [packed.subarray(0, packed.length / 2), /damaged: it is cut off/],
    [packed.subarray(0, -1), /damaged: it is cut off/],
    [packed.map((byte, at) => (at === 50_000 ? byte ^ 1 : byte)), /damaged/],
    [Buffer.concat([packed, packed]), /damaged: line \d+ follows the end mark/],
    [edited(/\{"end.*\n/, ""), /damaged: it is cut off/],
    [edited(/\["7".*\n/, ""), /damaged: it has 303 rows, but was written with 304/],
    [edited('["7",', "["), /damaged: line 10 is no row of its table/],
    [edited('["7",', "[true,"), /damaged: line 10 has a value of no known kind/],
    [edited('["7",', "7,"), /damaged: line 10 cannot be read/],
    [edited('"twin"', '"other"'), /damaged: line 2 starts a table that is not one of its version/],
    [edited(/\{"table":"unused.*\n/, ""), /damaged: it lacks the table unused/],
    [edited('"takenAt"', '"at"'), /damaged: its header cannot be read/],
    [edited('"version":1', '"version":2'), /backup of a later Jobwright/],
    [edited('"layout":1', '"layout":2'), /backup of a later Jobwright/],
  ];
  const where = await place("sqlite");
  for (const [content, message] of cases) {
    writeFileSync(file, content);
    const error = await load(file, where).catch((thrown) => thrown);
    expect([error instanceof Refusal, error.message]).toEqual([true, expect.stringMatching(message)]);
  }
  await expect(load(`${file}.not`, where)).rejects.toThrow(/cannot read .*no such file/);
  await expect(load(dirname(file), where)).rejects.toThrow(/is not a regular file/);
  expect(existsSync(where.folder)).toBe(false);
});

test("no file is replaced, not even one that appears meanwhile", async () => {
  const file = join(folder(), "taken");
  await expect(writeNewFile(file, async () => writeFileSync(file, "theirs"))).rejects.toThrow(/exists already/);
  await expect(writeNewFile(file, expect.unreachable)).rejects.toThrow(/exists already/);
  expect([readFileSync(file, "utf8"), readdirSync(dirname(file))]).toEqual(["theirs", ["taken"]]);
});

test("there is no backup of a database that is missing, unused, broken or later", async () => {
  const { where, file } = await source("sqlite", null);
  await expect(saveBackup({ folder: folder() }, file)).rejects.toThrow(/there is no database in/);
  await expect(saveBackup(await place("postgres"), file)).rejects.toThrow(/nothing to back up/);
  const broken = folder({ "jobwright.db": "no database ".repeat(100) });
  await expect(saveBackup({ folder: broken }, file)).rejects.toThrow(/^cannot .*not a database/);
  await expect(saveBackup(where, file, [])).rejects.toThrow(/of a later Jobwright/);
  expect(readdirSync(dirname(file))).toEqual([]);
});
