// The levels of variables that a run's documents give.
import { accountSchema, folderOf, queueSchema, variablesSchema } from "../../documents/index.js";
import type { Level, Scheduled } from "../../scheduler/index.js";
import { type Opened, dataOf } from "./revisions.js";

/** Of a queue, an account, or of a `variables` document. */
export function levelOf(revision: Opened): Level {
  const { kind, name } = revision;
  if (kind === "queue")
    return { origin: { kind, name }, variables: queueSchema.parse(dataOf(revision)).variables ?? {} };
  if (kind === "account")
    return { origin: { kind, name }, variables: accountSchema.parse(dataOf(revision)).variables ?? {} };
  const { values } = variablesSchema.parse(dataOf(revision));
  return { origin: { kind: "variables", name }, variables: values, folder: folderOf(name) };
}

/** In the order in which they are looked up. */
export function inOrder(
  first: readonly Level[],
  job: Scheduled | undefined,
  folders: readonly Scheduled[],
  sets: readonly Level[],
): Level[] {
  const own: Level[] = job?.variables ? [{ origin: { kind: "job", name: job.name }, variables: job.variables }] : [];
  const ofFolders = folders.flatMap(({ name, variables }): Level[] =>
    variables ? [{ origin: { kind: "folder", name }, variables, folder: name }] : [],
  );
  // These folders all lie within one another, so the longer name is the inner one.
  const outward = [...ofFolders, ...sets].sort((a, b) => (b.folder?.length ?? 0) - (a.folder?.length ?? 0));
  return [...first, ...own, ...outward];
}
