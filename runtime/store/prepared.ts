import type { Compilable, CompiledQuery, QueryResult } from "kysely";
import type { Database } from "./tables.js";

type Shortcut = (sql: string, parameters: readonly unknown[]) => QueryResult<unknown>;

const shortcuts = new WeakMap<object, Shortcut>();

/** For a database of one connection that answers at once, which needs none of Kysely's queueing. */
export function runPreparedBy(db: Database, shortcut: Shortcut): Database {
  shortcuts.set(db.getExecutor().adapter, shortcut);
  return db;
}

/**
 * A query whose SQL is written once, for those that every run makes: building it costs more than SQLite needs to run it.
 * `build` gets stand-ins for the values, which it can only pass on.
 */
export function prepared<Values extends object, Row>(
  build: (db: Database, values: Values) => Compilable<Row>,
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
    return (
      (shortcuts.get(adapter)?.(query.sql, parameters) as QueryResult<Row> | undefined) ??
      db.executeQuery({ ...query, parameters })
    );
  };
}
