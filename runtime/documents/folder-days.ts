// Within a folder that has a schedule, a schedule only narrows that one's days. So it can leave none.
import { DAY, type Day, type Schedule, requireZone } from "../calendar/index.js";
import { Refusal } from "../definitions/index.js";
import { type Scheduled, Timing, businessDayAt, startOf } from "../scheduler/index.js";
import type { Member, World } from "./kind.js";
import { foldersAround } from "./names.js";
import { almanacOf } from "./schedules.js";

/** Days of the week fall on the same dates again after 28 years. */
const REACH = 28 * 366;
/** The host's own is not known here, so both extremes are tried. */
const NEW_DAYS = [0, DAY - 1000];

/** Many jobs share their schedules. */
const verdicts = new WeakMap<World, Map<string, boolean>>();

/** Only a warning, since the folder can be started by hand for any date. */
export function checkDaysInFolders({ name, definition, place }: Member<Scheduled>, world: World): void {
  const { today } = world;
  if (definition?.schedule === undefined || today === undefined) return;
  const folders = foldersAround(name).flatMap(
    (each) => (world.find({ kind: "folder", name: each })?.definition as Scheduled | undefined) ?? [],
  );
  const starter = folders.find(({ schedule }) => schedule !== undefined);
  if (!starter) return;
  const levels = [...folders, definition];
  const key = JSON.stringify(levels.map(({ schedule, zone, newDay }) => [schedule, zone, newDay]));
  const known = verdicts.get(world) ?? new Map<string, boolean>();
  verdicts.set(world, known);
  if (!known.has(key))
    known.set(
      key,
      NEW_DAYS.every((newDay) => isLeftOut(levels, newDay, world, today)),
    );
  if (!known.get(key)) return;
  place
    .at("schedule")
    .warn(`this never starts: no run of the folder "${starter.name}" has a business date that it allows`, {
      fix: "In a folder with a schedule, it runs only on the days that both choose.",
    });
}

/** False if a schedule is not valid or has no days to come, which is reported where that is written. */
function isLeftOut(levels: readonly Scheduled[], newDay: number, world: World, today: Day): boolean {
  let timing: Timing;
  try {
    timing = Timing.of(levels, { almanac: almanacOf(world), zone: "UTC", newDay });
    for (const { zone } of levels) requireZone(zone ?? "UTC");
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
  const { starter } = timing;
  if (!starter?.schedule) return false;
  const inner: Schedule[] = [];
  for (let level = timing; level !== starter; level = level.outer ?? starter)
    if (level.schedule) inner.push(level.schedule);
  if ([starter.schedule, ...inner].some((schedule) => schedule.nextDay(today - 1) === undefined)) return false;
  for (let day = today; day < today + REACH; day++) {
    const start = starter.schedule.next(startOf(day, starter) - 1);
    if (start === undefined) break;
    const date = (day = Math.max(day, businessDayAt(start, starter)));
    if (inner.every((schedule) => schedule.includes(date))) return false;
  }
  return true;
}
