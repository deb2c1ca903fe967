// The new day's start comes at the very moment at which the last day's runs are given up, or are in their last round.
// It waits for those, since to skip it would lose a whole day.
import { hasEnded } from "../../protocol/index.js";
import { endOfRounds, expiryOf } from "../../scheduler/index.js";
import { type Database, membersOf, readRun } from "../../store/index.js";
import { openRow } from "../runs/record.js";
import type { Vault } from "../vault.js";
import { pathInto } from "./bare-run.js";

export async function isLeftOver(db: Database, vault: Vault, id: string, now: number): Promise<boolean> {
  const row = await readRun(db, id);
  if (row?.held !== null) return false;
  const { terms, order } = openRow(row, vault).input;
  if (!terms) return false;
  if ((order?.round ?? 1) > 1) return endOfRounds(terms.window) <= now;
  if (row.startedAt === null) return expiryOf(terms.window) <= now;
  if (row.folder === null && !terms.everyMember) return false;
  for (const member of await membersOf(db, pathInto(row)))
    if (!hasEnded(member) && member.aside === null && !(await isLeftOver(db, vault, member.id, now))) return false;
  return true;
}
