import type { Expression, SqlBool } from "kysely";
import type { Database } from "../tables.js";

export interface OldRun {
  readonly id: string;
  readonly version: number;
  readonly outputSize: number;
  /** It ended before the time asked for, owes no callback, and is neither its job's last run nor its last success. */
  readonly expired: boolean;
}

/** The runs with ids between the two, in order. */
export async function oldRuns(
  db: Database,
  after: string,
  before: string,
  endedBefore: number,
  limit: number,
): Promise<OldRun[]> {
  const rows = await db
    .selectFrom("runs")
    .select((eb) => {
      const owed = eb
        .selectFrom("callbacks")
        .select("runId")
        .whereRef("runId", "=", "runs.id")
        .where("dueAt", "is not", null);
      const hasSuccessor = (kind: "job" | "folder"): Expression<SqlBool> =>
        eb.exists(
          eb
            .selectFrom("runs as later")
            .select("later.id")
            .whereRef(`later.${kind}`, "=", `runs.${kind}`)
            .whereRef("later.id", ">", "runs.id")
            .where("later.part", "is", null)
            .where("later.endedAt", "is not", null)
            .where((each) => each.or([each("later.status", "=", "ok"), each("runs.status", "!=", "ok")]))
            .where((each) => each.or([each("later.status", "!=", "skipped"), each("runs.status", "=", "skipped")])),
        );
      const isNameless = eb.and([eb("job", "is", null), eb("folder", "is", null)]);
      const superseded = eb.or([isNameless, hasSuccessor("job"), hasSuccessor("folder")]);
      const expired = eb.and([eb("endedAt", "<", endedBefore), superseded, eb.not(eb.exists(owed))]);
      return ["id", "version", "outputSize", expired.as("expired")] as const;
    })
    .where("id", ">", after)
    .where("id", "<", before)
    .orderBy("id")
    .limit(limit)
    .execute();
  return rows.map((row) => ({ ...row, expired: Boolean(row.expired) }));
}

/** False if it has changed, as by a restart. What people did to it stays in the audit trail. */
export async function removeRun(tx: Database, { id, version }: OldRun): Promise<boolean> {
  const { numDeletedRows } = await tx
    .deleteFrom("runs")
    .where("id", "=", id)
    .where("version", "=", version)
    .executeTakeFirst();
  if (numDeletedRows === 0n) return false;
  await tx.deleteFrom("output").where("runId", "=", id).execute();
  await tx.deleteFrom("failures").where("runId", "=", id).execute();
  await tx.deleteFrom("callbacks").where("runId", "=", id).execute();
  await tx.deleteFrom("runVariables").where("scope", "=", id).execute();
  await tx.deleteFrom("events").where("subject", "=", id).where("actor", "is", null).execute();
  return true;
}
