import { Refusal } from "../definitions/index.js";
import type { Driver, StoreOptions } from "./driver.js";
import { MIGRATIONS, migrate } from "./migrations/index.js";
import { movedAway, readMove } from "./moved.js";
import { Outage } from "./outage.js";
import { Store } from "./store.js";

/** The store, at today's version unless it is opened as a guest. Throws a Refusal. */
export async function openStore(options: StoreOptions): Promise<Store> {
  const store = new Store(await openDriver(options));
  try {
    if (options.guest) return store;
    await store.write(async (tx) => {
      await migrate(tx, store.dialect, MIGRATIONS, store.cluster);
      const move = await readMove(tx);
      if (move) throw movedAway(options.folder, move);
    });
    return store;
  } catch (error) {
    await store.close();
    throw error instanceof Outage ? new Refusal(error.message) : error;
  }
}

export async function openDriver(options: StoreOptions): Promise<Driver> {
  if (options.database === undefined) return (await import("./sqlite.js")).openSqlite(options);
  if (!/^postgres(ql)?:\/\//i.test(options.database)) {
    throw new Refusal("the database's URL must start with postgres://", { fix: "For SQLite, name no database." });
  }
  return (await import("./postgres.js")).openPostgres(options);
}
