import type { Kysely } from "kysely";
import { Refusal } from "../../definitions/index.js";
import type { Cluster, Dialect } from "../driver.js";
import { readFact, writeFact } from "../queries/facts.js";
import type { Database } from "../tables.js";
import { runs } from "./001-runs.js";
import { documents } from "./002-documents.js";
import { access } from "./003-access.js";
import { scheduling } from "./004-scheduling.js";
import { permissions } from "./005-permissions.js";
import { audit } from "./006-audit.js";
import { runSearch } from "./007-run-search.js";
import { expectations } from "./008-expectations.js";
import { alerts } from "./009-alerts.js";
import { workers } from "./010-workers.js";
import { queues } from "./011-queues.js";
import { plans } from "./012-plans.js";
import { machines } from "./013-machines.js";
import { COLUMN_TYPES, type Migration, primary, required } from "./columns.js";

/** A database's version is the number of these that it has had. New ones go at the end. */
export const MIGRATIONS: readonly Migration[] = [
  runs,
  documents,
  access,
  scheduling,
  permissions,
  audit,
  runSearch,
  expectations,
  alerts,
  workers,
  queues,
  plans,
  machines,
];

/** Within a transaction, so that a crash leaves the version that there was. */
export async function migrate(
  tx: Database,
  dialect: Dialect,
  migrations = MIGRATIONS,
  cluster?: Cluster,
): Promise<void> {
  await tx.schema
    .createTable("facts")
    .ifNotExists()
    .addColumn("name", "text", primary)
    .addColumn("value", "text", required)
    .execute();
  const version = await requireVersion(tx, migrations);
  if (version === migrations.length) return;
  await cluster?.requireAloneAt(tx, version);
  for (const migration of migrations.slice(version)) await migration(tx as Kysely<unknown>, COLUMN_TYPES[dialect]);
  await writeFact(tx, "version", String(migrations.length));
}

/** Gives the database's version. Throws a Refusal if that is a later one. */
export async function requireVersion(db: Database, migrations = MIGRATIONS): Promise<number> {
  const version = Number((await readFact(db, "version")) ?? 0);
  if (version <= migrations.length) return version;
  throw new Refusal(`the database has version ${version}, but this Jobwright knows only up to ${migrations.length}`, {
    fix: "Use the later Jobwright that wrote it, or restore a backup from before the upgrade.",
  });
}
