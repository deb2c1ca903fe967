// Who has a run. A claim names its holder, and is told from every other by the version at which it was made.
import { type Expression, type ExpressionBuilder, sql } from "kysely";
import type { Database, Tables } from "../tables.js";

/** The `wakeAt` of a run that a process is driving, has in line for a slot, or has been handed. */
export const CLAIMED = -1;

/** Whoever changes a run's row counts this up, so that no record in memory writes over the change. */
export const NEXT_VERSION = sql<number>`version + 1`;

export interface Claim {
  readonly id: string;
  readonly holder: string | null;
}

/** One statement finds and claims the runs that are due: each for its own worker if that is up, and else for `taker`. */
export async function claimDue(tx: Database, now: number, limit: number, taker: string): Promise<Claim[]> {
  const due = tx
    .selectFrom("runs")
    .select("id")
    .where("wakeAt", ">=", 0)
    .where("wakeAt", "<=", now)
    .orderBy("wakeAt")
    .limit(limit);
  const claimed = await tx
    .updateTable("runs")
    .set((eb) => ({
      wakeAt: CLAIMED,
      version: NEXT_VERSION,
      claim: NEXT_VERSION,
      holder: eb.fn.coalesce(ifUp(eb, "runs.worker"), eb.val(taker)),
    }))
    .where("id", "in", due)
    .returning(["id", "holder"])
    .execute();
  return claimed.sort((a, b) => (a.id < b.id ? -1 : 1));
}

export async function nextWakeAt(db: Database): Promise<number | undefined> {
  const query = db.selectFrom("runs").select("wakeAt").where("wakeAt", ">=", 0).orderBy("wakeAt").limit(1);
  return (await query.executeTakeFirst())?.wakeAt ?? undefined;
}

export async function runsClaimedBy(db: Database, holder: string): Promise<string[]> {
  const query = db.selectFrom("runs").select("id").where("wakeAt", "=", CLAIMED).where("holder", "=", holder);
  return (await query.orderBy("id").execute()).map(({ id }) => id);
}

/** What is claimed by a process that is not up becomes due before all else. */
export async function releaseOrphans(tx: Database): Promise<void> {
  await tx
    .updateTable("runs")
    .set({ wakeAt: 0, holder: null, claim: null, version: NEXT_VERSION })
    .where("wakeAt", "=", CLAIMED)
    .where((eb) => eb(ifUp(eb, "runs.holder"), "is", null))
    .execute();
}

function ifUp(eb: ExpressionBuilder<Tables, "runs">, name: "runs.worker" | "runs.holder"): Expression<string | null> {
  return eb.selectFrom("workers").select("name").whereRef("name", "=", name).where("state", "=", "up").$asScalar();
}
