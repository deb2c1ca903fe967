import type { Compilable, CompiledQuery, QueryResult } from "kysely";
import type { Database } from "./tables.js";

/**
 * A query whose SQL is written once, for those that every run makes: building it costs more than SQLite needs to run it.
 * `build` gets stand-ins for the values, which it can only pass on.
 */
export function prepared<Values extends object, Row>(
  build: (db: Database, values: Values) => Compilable<Row>,
): (db: Database, values: Values) => Promise<QueryResult<Row>> {
  const compiled = new WeakMap<object, CompiledQuery<Row>>();
  const standIns = new Proxy({}, { get: (_, name) => `\0${String(name)}` }) as Values;
  return (db, values) => {
    const { adapter } = db.getExecutor();
    let query = compiled.get(adapter);
    if (!query) compiled.set(adapter, (query = build(db, standIns).compile()));
    const parameters = query.parameters.map((each) =>
      typeof each === "string" && each.startsWith("\0") ? values[each.slice(1) as keyof Values] : each,
    );
    return db.executeQuery({ ...query, parameters });
  };
}
