// What this host knows of its linked servers. All times are on this host's clock.
import { type ExpressionBuilder, sql } from "kysely";
import type { Subject } from "../../scheduler/index.js";
import type { Database, RunRow, Tables } from "../tables.js";
import { type RunSearch, type SeenRun, latestAmong } from "./sightings.js";

export interface LinkRow {
  server: string;
  /** What happened there before this starts nothing here. */
  linkedAt: number;
  /** How far its feed has been followed. */
  cursor: string | null;
  clockAhead: number;
  /** All that happened there before this is known. */
  currentAt: number | null;
  failure: string | null;
  failingSince: number | null;
}

export interface RemoteSubject extends Subject {
  readonly server: string;
}

/** `missing` is as `copied`, for one that the server did not have then. */
export type MirrorState = "wanted" | "copied" | "missing";
export type LinkedRun = Pick<RunRow, "id" | "status" | "cycle" | "startedAt" | "endedAt">;

export interface LinkTables {
  links: LinkRow;
  /** The jobs and folders that a run has needed. Only their runs are copied. */
  linkedSubjects: RemoteSubject & { state: MirrorState };
  linkedRuns: RemoteSubject & LinkedRun;
}

const isOf =
  ({ server, kind, name }: RemoteSubject) =>
  (eb: ExpressionBuilder<Tables, "linkedSubjects" | "linkedRuns">) =>
    eb.and({ server, kind, name });

export function allLinks(db: Database): Promise<LinkRow[]> {
  return db.selectFrom("links").selectAll().orderBy("server").execute();
}

export function readLink(db: Database, server: string): Promise<LinkRow | undefined> {
  return db.selectFrom("links").selectAll().where("server", "=", server).executeTakeFirst();
}

export async function addLink(tx: Database, server: string, linkedAt: number): Promise<void> {
  await tx
    .insertInto("links")
    .values({ server, linkedAt, clockAhead: 0 })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function removeLink(tx: Database, server: string): Promise<void> {
  for (const table of ["links", "linkedSubjects", "linkedRuns"] as const)
    await tx.deleteFrom(table).where("server", "=", server).execute();
}

/** False if the link is gone, or its cursor is no longer that of `from`. */
export async function moveLink(tx: Database, from: LinkRow, changes: Partial<LinkRow>): Promise<boolean> {
  const { numUpdatedRows } = await tx
    .updateTable("links")
    .set(changes)
    .where("server", "=", from.server)
    .where("linkedAt", "=", from.linkedAt)
    .where("cursor", from.cursor === null ? "is" : "=", from.cursor)
    .executeTakeFirstOrThrow();
  return numUpdatedRows === 1n;
}

export async function mirrorStateOf(db: Database, subject: RemoteSubject): Promise<MirrorState | undefined> {
  return (await db.selectFrom("linkedSubjects").select("state").where(isOf(subject)).executeTakeFirst())?.state;
}

export async function setMirrorState(
  tx: Database,
  { server, kind, name }: RemoteSubject,
  state: MirrorState,
): Promise<void> {
  await tx
    .insertInto("linkedSubjects")
    .values({ server, kind, name, state })
    .onConflict((conflict) => conflict.columns(["server", "kind", "name"]).doUpdateSet({ state }))
    .execute();
}

export function wantedSubjects(db: Database, server: string, limit: number): Promise<RemoteSubject[]> {
  const subjects = db.selectFrom("linkedSubjects").select(["server", "kind", "name"]);
  return subjects.where("server", "=", server).where("state", "=", "wanted").limit(limit).execute();
}

/** Each subject's runs are then copied anew. */
export async function emptyMirror(tx: Database, server: string): Promise<void> {
  await tx.deleteFrom("linkedRuns").where("server", "=", server).execute();
  await tx.updateTable("linkedSubjects").set({ state: "wanted" }).where("server", "=", server).execute();
}

export async function mirrorRuns(
  tx: Database,
  { server, kind, name }: RemoteSubject,
  runs: readonly LinkedRun[],
): Promise<void> {
  if (runs.length === 0) return;
  await tx
    .insertInto("linkedRuns")
    .values(runs.map((run) => ({ server, kind, name, ...run })))
    .onConflict((conflict) =>
      conflict.columns(["server", "id"]).doUpdateSet((eb) => ({
        status: eb.ref("excluded.status"),
        cycle: eb.ref("excluded.cycle"),
        startedAt: eb.ref("excluded.startedAt"),
        endedAt: eb.ref("excluded.endedAt"),
      })),
    )
    .execute();
}

/** Only those with the status of a later run, so that the last success and the last failure stay. */
export async function pruneMirror(
  tx: Database,
  subject: RemoteSubject,
  { status, endedAt }: LinkedRun,
  endedBefore: number,
): Promise<void> {
  if (endedAt === null) return;
  const old = tx.deleteFrom("linkedRuns").where(isOf(subject)).where("status", "=", status);
  await old.where("endedAt", "<", Math.min(endedAt, endedBefore)).execute();
}

export function latestLinkedRun(db: Database, subject: RemoteSubject, search: RunSearch): Promise<SeenRun | undefined> {
  const runs = db
    .selectFrom("linkedRuns")
    .select(["id", "status", "startedAt", "endedAt", sql`null`.as("aside"), sql`'trigger'`.as("cause")])
    .where(isOf(subject))
    .limit(1);
  // It has all the columns that a search of another job's runs looks at.
  return latestAmong(runs as unknown as Parameters<typeof latestAmong>[0], search);
}
