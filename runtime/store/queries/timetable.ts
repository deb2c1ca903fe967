import type { Generated, Selectable } from "kysely";
import type { Bookmark, Subject } from "../../scheduler/index.js";
import { prepared } from "../prepared.js";
import type { Database } from "../tables.js";

export interface TimetableTables {
  timetable: Subject & { nextAt: number | null; lastAt: number | null; oncePerDay: number };
  /** Changes to documents that the timetable, the triggers and the resources have yet to follow. */
  amendments: AmendmentTable;
}

interface AmendmentTable {
  id: Generated<number>;
  kind: string;
  name: string;
  at: number;
  /** 1 if it also changes what other documents mean. */
  spreads: number;
}
export type Amendment = Selectable<AmendmentTable>;

const FOLLOWED = ["job", "resource", "queue", "folder", "schedule", "calendar"];
const SPREADING = ["folder", "schedule", "calendar"];
const BATCH = 500;

/** In the commit that changes or deletes these documents. */
export async function addAmendments(
  tx: Database,
  keys: readonly { kind: string; name: string }[],
  at: number,
): Promise<void> {
  const rows = keys
    .filter(({ kind }) => FOLLOWED.includes(kind))
    .map(({ kind, name }) => ({ kind, name, at, spreads: Number(SPREADING.includes(kind)) }));
  for (let start = 0; start < rows.length; start += BATCH)
    await tx
      .insertInto("amendments")
      .values(rows.slice(start, start + BATCH))
      .execute();
}

export function firstAmendments(db: Database, spreads: boolean, limit: number): Promise<Amendment[]> {
  return db
    .selectFrom("amendments")
    .selectAll()
    .where("spreads", "=", Number(spreads))
    .orderBy("id")
    .limit(limit)
    .execute();
}

/** Gives the ids of those that no other host had removed. */
export async function removeAmendments(tx: Database, amendments: readonly Amendment[]): Promise<Set<number>> {
  const ids = amendments.map(({ id }) => id);
  const removed = await tx.deleteFrom("amendments").where("id", "in", ids).returning("id").execute();
  return new Set(removed.map(({ id }) => id));
}

/** Passes it on: to all that lies in a folder, or to what uses a schedule or a calendar. */
export async function spreadAmendment(tx: Database, { id, kind, name, at }: Amendment): Promise<void> {
  const spread = tx.updateTable("amendments").set({ spreads: 0 }).where("id", "=", id).where("spreads", "=", 1);
  if ((await spread.executeTakeFirst()).numUpdatedRows === 0n) return;
  if (kind !== "folder") {
    const users = tx.selectFrom("documentUses").select(["kind", "name"]).distinct();
    return addAmendments(tx, await users.where("usedKind", "=", kind).where("usedName", "=", name).execute(), at);
  }
  const below = tx
    .selectFrom("documents")
    .select((eb) => ["kind", "name", eb.lit(at).as("at"), eb.lit(0).as("spreads")])
    .where("kind", "in", ["job", "folder"])
    .where("name", ">", `${name}/`)
    .where("name", "<", `${name}0`);
  await tx.insertInto("amendments").columns(["kind", "name", "at", "spreads"]).expression(below).execute();
}

const bookmark = prepared((db, { kind, name }: Subject) =>
  db
    .selectFrom("timetable")
    .select(["nextAt", "lastAt", "oncePerDay"])
    .where("kind", "=", kind)
    .where("name", "=", name),
);

export async function readBookmark(db: Database, subject: Subject): Promise<Bookmark | undefined> {
  const [row] = (await bookmark(db, subject)).rows;
  return row && { ...row, oncePerDay: row.oncePerDay === 1 };
}

const remove = prepared((db, { kind, name }: Subject) =>
  db.deleteFrom("timetable").where("kind", "=", kind).where("name", "=", name),
);
const upsert = prepared((db, { kind, name, nextAt, lastAt, oncePerDay }: TimetableTables["timetable"]) =>
  db
    .insertInto("timetable")
    .values({ kind, name, nextAt, lastAt, oncePerDay })
    .onConflict((conflict) => conflict.columns(["kind", "name"]).doUpdateSet({ nextAt, lastAt, oncePerDay })),
);

export async function writeBookmark(tx: Database, { kind, name }: Subject, mark: Bookmark): Promise<void> {
  if (mark.nextAt === null && mark.lastAt === null) await remove(tx, { kind, name });
  else await upsert(tx, { kind, name, nextAt: mark.nextAt, lastAt: mark.lastAt, oncePerDay: Number(mark.oncePerDay) });
}

const move = prepared((db, row: TimetableTables["timetable"] & { from: number }) =>
  db
    .updateTable("timetable")
    .set({ nextAt: row.nextAt, lastAt: row.lastAt, oncePerDay: row.oncePerDay })
    .where("kind", "=", row.kind)
    .where("name", "=", row.name)
    .where("nextAt", "=", row.from),
);

/** False unless it still stands at `from`. Whoever moves it makes the runs. */
export async function moveBookmark(
  tx: Database,
  { kind, name }: Subject,
  from: number,
  to: Bookmark,
): Promise<boolean> {
  return (await move(tx, { kind, name, from, ...to, oncePerDay: Number(to.oncePerDay) })).numAffectedRows === 1n;
}

const earliest = prepared((db, { limit }: { limit: number }) =>
  db
    .selectFrom("timetable as t")
    .select(["kind", "name", "nextAt"])
    .where("nextAt", "is not", null)
    .where((eb) =>
      eb.not(
        eb.exists(
          eb
            .selectFrom("amendments as a")
            .select("id")
            .whereRef("a.kind", "=", "t.kind")
            .whereRef("a.name", "=", "t.name"),
        ),
      ),
    )
    .orderBy("nextAt")
    .limit(limit)
    .$narrowType<{ nextAt: number }>(),
);

/** Not those that have an amendment to follow first. */
export async function earliestStarts(db: Database, limit: number): Promise<(Subject & { nextAt: number })[]> {
  return (await earliest(db, { limit })).rows;
}
