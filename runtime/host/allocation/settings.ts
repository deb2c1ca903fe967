// Whether and when the installation plans. It is stored, so that all hosts and workers agree.
import { type Day, HOUR, parseTime } from "../../calendar/index.js";
import { type BusinessClock, startOf, timeOn } from "../../scheduler/index.js";
import { type Database, readFact } from "../../store/index.js";

export interface PlanSettings {
  readonly enabled: boolean;
  /** Null for an hour before the new day. */
  readonly at: string | null;
}

export async function readPlanSettings(db: Database): Promise<PlanSettings> {
  const stored = await readFact(db, "allocation");
  return stored === undefined ? { enabled: true, at: null } : (JSON.parse(stored) as PlanSettings);
}

export function timeOfPlanning({ at }: PlanSettings, { newDay }: BusinessClock): number {
  return parseTime(at ?? "") ?? (newDay + 23 * HOUR) % (24 * HOUR);
}

/** The last such time of day before that day begins, or as it begins. */
export function whenPlanned(day: Day, settings: PlanSettings, clock: BusinessClock): number {
  const time = timeOfPlanning(settings, clock);
  return time === clock.newDay ? startOf(day, clock) : timeOn(day - 1, time, clock);
}
