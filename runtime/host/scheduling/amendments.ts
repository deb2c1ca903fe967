// Brings the timetable, the triggers and the resources in step with the documents. An apply notes what it changed in its
// own commit, and each note goes in the commit that follows it, so a crash in between loses none.
import {
  type Subject,
  type Timing,
  isWatched,
  keyOfTrigger,
  rescheduled,
  topicOfTrigger,
} from "../../scheduler/index.js";
import {
  type Amendment,
  type Database,
  announce,
  firstAmendments,
  readBookmark,
  removeAmendments,
  replaceTriggers,
  setResource,
  spreadAmendment,
  wakeAll,
  wakeFirst,
  writeBookmark,
} from "../../store/index.js";
import { describeBug } from "../bug.js";
import { amendExpectations } from "../expectations/plans.js";
import { followQueues } from "../queues/follow.js";
import type { Engine } from "../runs/engine.js";
import { lines, topics } from "./topics.js";

const AMENDMENTS_A_STEP = 200;

/** One step. Tells whether there was anything to follow. */
export async function followAmendments({ store, catalog, log, clock }: Engine): Promise<boolean> {
  // These come first: until they have spread, a start could follow an outdated calendar.
  for (let some; (some = await store.read((db) => firstAmendments(db, true, AMENDMENTS_A_STEP))).length > 0;)
    await Promise.all(some.map((amendment) => store.write((tx) => spreadAmendment(tx, amendment))));
  const amendments = await store.read((db) => firstAmendments(db, false, AMENDMENTS_A_STEP));
  if (amendments.length === 0) return false;

  // Another connection can see a commit before its maker hears of it.
  catalog.refresh();
  const subjects = amendments.filter(
    (each): each is Amendment & Subject => each.kind === "job" || each.kind === "folder",
  );
  const resources = amendments.filter(({ kind }) => kind === "resource");
  const counts = await catalog.blueprints.counts(resources.map(({ name }) => name));
  const queues = await catalog.blueprints.queues(
    amendments.flatMap(({ kind, name }) => (kind === "queue" ? name : [])),
  );
  const { zone } = await catalog.blueprints.site();
  const timings = (await catalog.blueprints.timings(subjects)).map((open) => {
    try {
      return open?.();
    } catch (error) {
      log.error(describeBug(error), "A schedule cannot be read");
      return undefined;
    }
  });
  await store.write(async (tx) => {
    // Another host may have followed some meanwhile, and by later revisions.
    const ours = await removeAmendments(tx, amendments);
    for (const [index, subject] of subjects.entries())
      if (ours.has(subject.id)) await followSubject(tx, subject, timings[index]);
    for (const { name } of resources.filter(({ id }) => ours.has(id))) {
      await setResource(tx, name, counts.get(name));
      await wakeAll(tx, topics.size(name));
      await wakeFirst(tx, lines.resource(name));
    }
    const ourQueues = new Set(
      amendments.flatMap(({ id, kind, name }) => (kind === "queue" && ours.has(id) ? name : [])),
    );
    await followQueues(tx, new Map([...queues].filter(([name]) => ourQueues.has(name))), zone, clock.now());
    if (store.cluster) announce(tx, "timetable");
  });
  return true;
}

async function followSubject(
  tx: Database,
  { kind, name, at }: Amendment & Subject,
  timing: Timing | undefined,
): Promise<void> {
  const subject = { kind, name };
  const old = await readBookmark(tx, subject);
  const schedule = timing && timing.starter === timing && timing.isLive ? timing.schedule : undefined;
  const none = { nextAt: null, lastAt: null, oncePerDay: false };
  if (old ?? schedule) await writeBookmark(tx, subject, timing ? rescheduled(old, schedule, timing, at) : none);
  const triggers = (timing?.own.triggers ?? []).map((trigger) => {
    const isOn = trigger.enabled !== false && timing?.isLive;
    return {
      key: keyOfTrigger(trigger),
      topic: isOn ? topicOfTrigger(trigger) : null,
      definition: JSON.stringify(trigger),
      dueAt: isOn && isWatched(trigger) ? at : null,
    };
  });
  await replaceTriggers(tx, subject, triggers);
  await amendExpectations(tx, subject, timing, at);
}
