// A move commits three times, and at no instant can a host start on both databases:
//   1. SQLite: the mark, once all rows are copied and counted. A kill before that has changed nothing.
//   2. PostgreSQL: the tables, their rows, and the mark's id.
//   3. SQLite: the mark says that it is done.
// After a kill between them, the next move sees by the id whether the second commit was made.
import { randomUUID } from "node:crypto";
import { sql } from "kysely";
import { Refusal } from "../../definitions/index.js";
import type { Driver } from "../driver.js";
import { MIGRATIONS, migrate } from "../migrations/index.js";
import { type Move, movedAway, readMove, writeMove } from "../moved.js";
import { readFact, writeFact } from "../queries/facts.js";
import type { Database } from "../tables.js";
import { COPIERS } from "./dialects.js";
import { fillTables } from "./fill.js";
import type { Entry } from "./format.js";
import { type Table, hasTable, tablesOf } from "./shape.js";
import { usingDriver } from "./using.js";

const FAILURE = "cannot move the data";

export interface Moved extends Move {
  /** Undefined if an earlier move had copied them. */
  readonly rows: number | undefined;
}

type Finish = (tx: Database, rows: number) => Promise<void>;

/** `finish` sees the filled tables, within their transaction. Throws a Refusal. */
export async function moveToPostgres(folder: string, database: string, finish: Finish): Promise<Moved> {
  // Only a guest makes no file where there is none.
  const isUsed = await usingDriver({ folder, guest: true }, FAILURE, ({ reader }) =>
    hasTable(reader, "sqlite", "facts"),
  );
  if (!isUsed) throw new Refusal(`no host has used ${folder}, so there is nothing to move`);
  const tables = await tablesOf(MIGRATIONS);
  return usingDriver({ folder }, FAILURE, async (source) => {
    const earlier = await readMove(source.reader);
    const { rows, ...move } = await usingDriver({ folder, database }, FAILURE, (target) =>
      target.transaction(async (tx): Promise<Moved> => {
        if (earlier && (await hasArrived(tx, earlier))) return { ...earlier, rows: undefined };
        const to = addressOf(database);
        if (earlier && (earlier.isDone || earlier.to !== to)) throw movedAway(folder, earlier);
        await requireEmpty(tx, tables);
        const begun = { id: randomUUID(), to, at: new Date().toISOString(), isDone: false };
        return { ...begun, rows: await copy(source, tx, tables, begun, finish) };
      }),
    );
    const done = { ...move, isDone: true };
    await source.transaction((tx) => writeMove(tx, done));
    return { ...done, rows };
  });
}

async function hasArrived(target: Database, { id }: Move): Promise<boolean> {
  return (await hasTable(target, "postgres", "facts")) && (await readFact(target, "movedFrom")) === id;
}

async function requireEmpty(target: Database, tables: readonly Table[]): Promise<void> {
  for (const { name } of tables) {
    if (await hasTable(target, "postgres", name))
      throw new Refusal("the database has data already", { fix: "A move replaces nothing. Name an empty database." });
  }
}

async function copy(
  source: Driver,
  target: Database,
  tables: readonly Table[],
  move: Move,
  finish: Finish,
): Promise<number> {
  // Upgrading a large file takes longer than a writer may otherwise pause.
  await sql`set local idle_in_transaction_session_timeout = '1h'`.execute(target);
  await migrate(target, "postgres");
  return source.transaction(async (tx) => {
    // An earlier Jobwright does not know the mark, but it refuses a later version.
    await migrate(tx, "sqlite");
    await fillTables(target, "postgres", tables, contentsOf(tx, tables));
    const rows = await countAlike(tx, target, tables);
    await writeFact(target, "movedTo", undefined);
    await writeFact(target, "movedFrom", move.id);
    await finish(target, rows);
    await writeMove(tx, move);
    return rows;
  });
}

async function* contentsOf(source: Database, tables: readonly Table[]): AsyncGenerator<Entry[]> {
  for (const table of tables) {
    yield [{ table, counter: table.serial && (await COPIERS.sqlite.counter(source, table.name, table.serial)) }];
    for await (const row of COPIERS.sqlite.rows(source, table))
      yield [table.columns.map(({ name }) => row[name] ?? null)];
  }
}

async function countAlike(source: Database, target: Database, tables: readonly Table[]): Promise<number> {
  let total = 0;
  for (const { name } of tables) {
    const [had, has] = [await count(source, name), await count(target, name)];
    if (had !== has) throw new Refusal(`${FAILURE}: the table ${name} has ${had} rows, but ${has} arrived`);
    total += had;
  }
  return total;
}

async function count(db: Database, table: string): Promise<number> {
  const { rows } = await sql<{ size: number }>`select count(*) as size from ${sql.id(table)}`.execute(db);
  return rows[0]?.size ?? 0;
}

/** Without the login and the query, either of which can hold a password. */
function addressOf(url: string): string {
  return url.replace(/\?.*/s, "").replace(/^[^/]*\/\/(.*@)?/s, "");
}
