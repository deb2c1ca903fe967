// Holds what jobs and folders say of one another against all the others, written or stored.
import { type Scheduled, describeSubject, isInFolder, mentionsIn, mentionsInNeeds } from "../../scheduler/index.js";
import type { Member } from "../kind.js";
import { folderKind } from "../kinds/folder.js";
import { resourceKind } from "../kinds/resource.js";
import { idOf } from "../names.js";
import { type Overlay, keyOf } from "../world.js";
import { checkNeedCycles } from "./need-cycles.js";
import { checkStartLoops, startedBy } from "./start-loops.js";
import { type Runnable, foldersOf, isSubject, runnableOf } from "./subjects.js";

/** `affected` are the stored documents that refer to a written one. */
export async function checkFlow(
  documents: readonly Member[],
  affected: readonly Member[],
  world: Overlay,
): Promise<void> {
  const runnables = (members: readonly Member[]): Runnable[] =>
    members.flatMap((member) => (world.find(keyOf(member)) === member && runnableOf(member, world)) || []);
  const written = runnables(documents);
  for (const user of runnables(affected)) checkLoweredCounts(user, world);
  const linked = written.filter(({ own }) => own.needs ?? own.triggers ?? own.on ?? own.confirm);
  const differing = (...keys: (keyof Scheduled)[]): Runnable[] =>
    written.filter((each) => {
      const json = world.storedAs(each)?.content.json ?? "";
      // Reading a stored document is slow, and most have none of these keys.
      const stored = keys.some((key) => json.includes(`"${key}":`)) ? world.storedMember(each) : undefined;
      const before = stored?.definition as Scheduled | undefined;
      return keys.some((key) => JSON.stringify(each.own[key]) !== JSON.stringify(before?.[key]));
    });
  const [waiters, starters] = [differing("needs"), differing("triggers", "on", "confirm")];
  if (linked.length + waiters.length + starters.length === 0) return;

  const canLeadBack = await mentioned([...waiters, ...starters], linked, world);
  await checkNeedCycles(waiters.filter(canLeadBack), written, world);
  await checkStartLoops(starters.filter(canLeadBack), written, world);
  await checkNamesAlone(linked, world);
}

/** A job that nothing names, and that starts nothing, closes no cycle. So adding to the end of a long chain is cheap. */
async function mentioned(
  changed: readonly Runnable[],
  written: readonly Runnable[],
  world: Overlay,
): Promise<(runnable: Runnable) => boolean> {
  const keys = new Map(
    changed
      .flatMap((each) => [each, ...foldersOf(each)])
      .map(({ kind, name }) => [idOf({ kind, name }), { kind, name }]),
  );
  const users = (await world.load({ using: [...keys.values()] })).filter(isSubject);
  const definitions = [...users.map((user) => world.find(user)?.definition), ...written.map(({ own }) => own)];
  const names = new Set(definitions.flatMap((own) => (own ? mentionsIn(own as Scheduled).map(idOf) : [])));
  return (each) =>
    each.kind === "folder" ||
    startedBy(each.own).length > 0 ||
    [each, ...foldersOf(each)].some((key) => names.has(idOf(key)));
}

/** A name alone looks only into the same folder run. */
async function checkNamesAlone(written: readonly Runnable[], world: Overlay): Promise<void> {
  const needy = written.filter(({ own }) => own.needs !== undefined);
  await world.loadNamed(needy.flatMap(foldersOf));
  for (const each of needy) {
    const folders = foldersOf(each);
    const missing = folders.map(({ name }) => world.get(folderKind, name)?.definition?.missing).findLast(Boolean);
    for (const { name, path, isShort } of missing === "wait" ? [] : mentionsInNeeds(each.own.needs)) {
      const shared = folders.filter((folder) => isInFolder(name, folder.name));
      // Away from the host, a folder that is not among the files may still be there.
      if (!isShort || shared.some((folder) => world.offline || world.exists(folder))) continue;
      const latest = `write {job: ${JSON.stringify(name)}, instance: latest-since-last-run}`;
      const [nearest] = shared.slice(-1);
      each.place.at(...path).warn(`this need always holds, since "${name}" is never in the same folder run`, {
        fix: nearest
          ? `Add a document of kind folder for "${nearest.name}" and start that, or ${latest}.`
          : `To wait for a run of it, ${latest}. Or put both in one folder.`,
      });
    }
  }
}

/** One that is written is warned of where it has `uses`. */
function checkLoweredCounts(user: Runnable, world: Overlay): void {
  for (const [name, wanted] of Object.entries(user.own.uses ?? {})) {
    const resource = world.isWritten({ kind: resourceKind.name, name }) ? world.get(resourceKind, name) : undefined;
    if ((wanted === "exclusive" ? 1 : wanted) > (resource?.definition?.count ?? Infinity))
      resource?.place
        .at("count")
        .warn(`${describeSubject(user)} uses more than this, so it would wait until that is raised`);
  }
}
