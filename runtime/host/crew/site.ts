// All processes of an installation must agree on which day it is. The hosts say, and the workers follow.
import { formatTime } from "../../calendar/index.js";
import { Refusal } from "../../definitions/index.js";
import { machineZone } from "../../runner/index.js";
import { type Database, announce, readFact, workersUp, writeFact } from "../../store/index.js";
import type { Services } from "../services.js";
import type { HostSettings } from "../settings.js";

export interface DayRules {
  readonly zone: string;
  readonly newDay: number;
}

function ownRules({ zone, newDay }: HostSettings): DayRules {
  return { zone: zone ?? machineZone(), newDay: newDay ?? 0 };
}

export async function dayRulesOf({ settings, store }: Services): Promise<DayRules> {
  const stored = settings.role === "worker" ? await store.read((db) => readFact(db, "day")) : undefined;
  return stored === undefined ? ownRules(settings) : (JSON.parse(stored) as DayRules);
}

/** For a host that has just signed in. Throws a Refusal if another that is up counts days otherwise. */
export async function declareDayRules(tx: Database, settings: HostSettings, name: string): Promise<void> {
  const [own, stored] = [JSON.stringify(ownRules(settings)), await readFact(tx, "day")];
  if (own === stored) return;
  const other = (await workersUp(tx)).find((row) => row.role === "host" && row.name !== name);
  if (other && stored !== undefined) {
    const { zone, newDay } = JSON.parse(stored) as DayRules;
    throw new Refusal(`the host "${other.name}" runs with --zone ${zone} and --new-day ${formatTime(newDay)}`, {
      fix: "Give this host the same. To change them, stop all hosts first.",
    });
  }
  await writeFact(tx, "day", own);
  announce(tx, "documents");
}
