// Holds the keys that jobs and folders share against the other documents.
import { itemsOf } from "../../calendar/index.js";
import type { Scheduled } from "../../scheduler/index.js";
import { checkDaysInFolders } from "../folder-days.js";
import type { Member, World } from "../kind.js";
import { foldersAround } from "../names.js";
import { resourceKind } from "./resource.js";
import { checkScheduleIn } from "./schedule.js";

export function checkSchedulingIn(document: Member<Scheduled>, world: World): void {
  const { definition, place } = document;
  checkDaysInFolders(document, world);
  if (definition?.schedule !== undefined) checkScheduleIn(world, definition.schedule, place.at("schedule"));
  if (definition?.sla?.days !== undefined) checkScheduleIn(world, definition.sla.days, place.at("sla", "days"));
  for (const [{ days }, path] of itemsOf(definition?.expect?.triggered, "expect", "triggered"))
    if (days !== undefined) checkScheduleIn(world, days, place.at(...path, "days"));
  const needsQueue = {
    requires: Object.keys(definition?.requires ?? {}).length > 0,
    everyMember: definition?.everyMember,
  };
  for (const [key, isSet] of Object.entries(needsQueue))
    if (isSet && document.kind.name === "job" && !hasQueue(document, world))
      place.at(key).key.warn(`"${key}" needs a queue, so its runs fail unless their submission names one`, {
        fix: 'Give it, or a folder around it, a "queue".',
      });
  for (const [name, wanted] of Object.entries(definition?.uses ?? {})) {
    const count = world.get(resourceKind, name)?.definition?.count;
    // Only a warning: a count is lowered on purpose, to keep jobs from starting.
    if (count !== undefined && (wanted === "exclusive" ? 1 : wanted) > count)
      place
        .at("uses", name)
        .warn(`the resource "${name}" has a count of ${count}, so this would wait until that is raised`);
  }
}

function hasQueue({ name, definition }: Member<Scheduled>, world: World): boolean {
  const folders = foldersAround(name).map((folder) => world.find({ kind: "folder", name: folder })?.definition);
  return world.offline || [definition, ...(folders as (Scheduled | undefined)[])].some((level) => level?.queue);
}
