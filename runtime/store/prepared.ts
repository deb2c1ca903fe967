import type { Compilable, CompiledQuery, QueryResult } from "kysely";
import type { Database } from "./tables.js";

type Shortcut = (sql: string, parameters: readonly unknown[]) => QueryResult<unknown>;

const shortcuts = new WeakMap<object, Shortcut>();

/** For a database of one connection that answers at once, which needs none of Kysely's queueing. */
export function runPreparedBy(db: Database, shortcut: Shortcut): Database {
  shortcuts.set(db.getExecutor().adapter, shortcut);
  return db;
}

type Sender = (sql: string, parameters: readonly unknown[]) => void;

const senders = new WeakMap<object, Sender>();

/** For a transaction that can send a statement without waiting, and fails as a whole if that does. */
export function sendBlindBy(db: Database, sender: Sender): Database {
  senders.set(db.getExecutor().adapter, sender);
  return db;
}

/** As `prepared`, for a write whose answer nobody needs. It saves a round trip in the turn that all writers wait for. */
export function blind<Values extends object>(
  build: (db: Database, values: Values) => Compilable,
): (tx: Database, values: Values) => Promise<unknown> {
  return prepared(build, true);
}

/**
 * A query whose SQL is written once, for those that every run makes: building it costs more than SQLite needs to run it.
 * `build` gets stand-ins for the values, which it can only pass on.
 */
export function prepared<Values extends object, Row>(
  build: (db: Database, values: Values) => Compilable<Row>,
  isBlind = false,
): (db: Database, values: Values) => Promise<QueryResult<Row>> {
  const plans = new WeakMap<object, { query: CompiledQuery<Row>; names: (keyof Values | undefined)[] }>();
  const standIns = new Proxy({}, { get: (_, name) => `\0${String(name)}` }) as Values;
  return async (db, values) => {
    const { adapter } = db.getExecutor();
    let plan = plans.get(adapter);
    if (!plan) {
      const query = build(db, standIns).compile();
      const names = query.parameters.map((each) =>
        typeof each === "string" && each.startsWith("\0") ? (each.slice(1) as keyof Values) : undefined,
      );
      plans.set(adapter, (plan = { query, names }));
    }
    const { query, names } = plan;
    const parameters = names.map((name, index) => (name === undefined ? query.parameters[index] : values[name]));
    const send = isBlind ? senders.get(adapter) : undefined;
    if (send) return (send(query.sql, parameters), { rows: [] });
    return (
      (shortcuts.get(adapter)?.(query.sql, parameters) as QueryResult<Row> | undefined) ??
      db.executeQuery({ ...query, parameters })
    );
  };
}
