import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Refusal } from "../definitions/index.js";
import {
  type Database,
  type Moved,
  type Saved,
  disclaimMachines,
  loadBackup,
  moveToPostgres,
  readBackupHeader,
  recordEvent,
  saveBackup,
  writeFact,
} from "../store/index.js";
import { KEY_FILE, type KeySource, vaultFor, writeKeyFile } from "./key.js";
import { COMMANDS_FOLDER } from "./settings.js";

/** Why a restore holds a run. */
export const RESTORED = "it was unfinished in the restored backup, and may have gone on since";

const RESTORE_PAUSE = "This host was restored from a backup";

/** The hold for a run that the host starts by itself, given why the host is paused. */
export function holdAfterRestore(paused: string | undefined): string | undefined {
  return paused?.startsWith(RESTORE_PAUSE) ? RESTORED : undefined;
}

export interface DataPlace {
  /** The data folder. */
  readonly folder: string;
  /** A PostgreSQL URL. */
  readonly database?: string;
}

export interface RestoreTarget extends DataPlace, KeySource {
  /** `secretKey` came from a key file, and is to become the data folder's. */
  readonly keepKey?: boolean;
}

/** Writes all data but the key to a new file. A host may be running. Throws a Refusal. */
export function backUp({ folder, database }: DataPlace, file: string): Promise<Saved> {
  return saveBackup({ folder, database }, file);
}

/** All or nothing, into a place without data. `takenAt` is an ISO time, and `held` counts runs. Throws a Refusal. */
export async function restore(file: string, where: RestoreTarget): Promise<{ takenAt: string; held: number }> {
  const { folder, database, secretKey, keepKey } = where;
  const { takenAt, key } = await readBackupHeader(file);
  const keyFile = join(folder, KEY_FILE);
  if (key !== undefined) checkKey(key, where);
  let made: string | undefined;
  try {
    return await loadBackup(file, { folder, database }, async (tx) => {
      const held = await pause(tx, takenAt);
      // In a new folder, no command of the backup's time can seem never to have started.
      rmSync(join(folder, COMMANDS_FOLDER), { recursive: true, force: true });
      // Before the commit, so that the data is never without its key.
      if (keepKey && secretKey !== undefined) {
        if (!existsSync(keyFile)) {
          await writeKeyFile(folder, secretKey.trim());
          made = keyFile;
        } else if (key !== undefined) checkKey(key, { folder }, "Move that file away, or name a new folder.");
      }
      return { takenAt, held };
    });
  } catch (error) {
    if (made) rmSync(made, { force: true });
    throw error;
  }
}

/** Unlike a restore it holds nothing, since nothing can have gone on meanwhile. Throws a Refusal. */
export function move({ folder, database }: Required<DataPlace>): Promise<Moved> {
  return moveToPostgres(folder, database, async (tx, rows) => {
    const data = { rows };
    await recordEvent(tx, { at: Date.now(), type: "host.moved", subject: "host", actor: "command:move", data });
  });
}

function checkKey(fact: string, where: RestoreTarget, fix?: string): void {
  try {
    vaultFor(fact, where);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const message = where.keepKey ? error.message.replace("JOBWRIGHT_SECRET_KEY", "the given key file") : error.message;
    fix ??= `Give the ${KEY_FILE} of the backup's host with --key-file, or set its JOBWRIGHT_SECRET_KEY.`;
    throw new Refusal(message, { fix: `${fix} Nothing was changed.` });
  }
}

/** The world has moved on since the backup, so nothing may run before a person has looked. */
async function pause(tx: Database, takenAt: string): Promise<number> {
  const why = `${RESTORE_PAUSE} taken at ${takenAt}; "jobwright resume" lets it go on.`;
  await writeFact(tx, "paused", why);
  const { numUpdatedRows } = await tx
    .updateTable("runs")
    .set({ held: RESTORED, status: "waiting", reason: `On hold: ${RESTORED}` })
    .where("endedAt", "is", null)
    .where("held", "is", null)
    .executeTakeFirstOrThrow();
  await tx.deleteFrom("workers").execute();
  await disclaimMachines(tx, Date.now());
  await tx.deleteFrom("logins").execute();
  await tx.deleteFrom("errands").execute();
  for (const fact of ["setup", "history", "movedTo", "movedFrom"] as const) await writeFact(tx, fact, undefined);
  const held = Number(numUpdatedRows);
  const data = { takenAt, held };
  await recordEvent(tx, { at: Date.now(), type: "host.restored", subject: "host", actor: "command:restore", data });
  return held;
}
