// Deleting a document, and what stands in the way of that.
import { listWords } from "../../definitions/index.js";
import { type Key, idOf } from "../../documents/index.js";
import {
  type Database,
  type Scope,
  addAmendments,
  documentsNamed,
  isQueueInUse,
  recordEvent,
  relatedDocuments,
  removeDocuments,
  runsInLine,
} from "../../store/index.js";
import { outdatePlans } from "../allocation/staleness.js";
import { Rejection } from "../rejection.js";
import { topics } from "../scheduling/topics.js";
import { type Precondition, describe, missing, unmet } from "./precondition.js";
import { factsOf } from "./revisions.js";

const MOST_USERS_NAMED = 20;

export function readOnly(key: Key): Rejection {
  return new Rejection("conflict", `The ${describe(key)} is read-only. Clear that first, and change nothing with it.`);
}

/** `leaving` are users that the same commit changes so that they no longer name it. No hidden user is named. */
export async function obstacleToRemoval(
  db: Database,
  key: Key,
  precondition: Precondition,
  scope: Scope | undefined,
  leaving: readonly Key[] = [],
): Promise<Rejection | undefined> {
  const [head] = await documentsNamed(db, [key]);
  if (!head) return missing(key);
  const rejection = unmet(precondition, key, head.number) ?? (factsOf(head).readOnly ? readOnly(key) : undefined);
  if (rejection) return rejection;
  // They would wait for ever, or start on the very document that was taken out of use.
  if ((await runsInLine(db, topics.enabled(key), 1)).length > 0)
    return new Rejection("conflict", `Runs are waiting for the ${describe(key)} to be enabled. Abort them first.`);
  if (key.kind === "queue" && (await isQueueInUse(db, key.name)))
    return new Rejection(
      "conflict",
      `The ${describe(key)} has runs that have not ended. Wait for them, or abort them.`,
    );
  const gone = new Set(leaving.map(idOf));
  const usersIn = async (within: Scope | undefined): Promise<Key[]> => {
    const page = { limit: gone.size + MOST_USERS_NAMED + 1, scope: within };
    return (await relatedDocuments(db, key, "users", page)).filter((user) => !gone.has(idOf(user)));
  };
  const users = await usersIn(undefined);
  if (users.length === 0) return undefined;
  const named = (scope ? await usersIn(scope) : users)
    .slice(0, MOST_USERS_NAMED)
    .map((user) => `the ${describe(user)}`);
  if (named.length < users.length) named.push(named.length === 0 ? "other documents" : "others");
  return new Rejection("conflict", `The ${describe(key)} is used by ${listWords(named, "and")}.`);
}

/** With the catalog locked. */
export async function removeDocument(tx: Database, key: Key, actor: string, at: number): Promise<void> {
  const [head] = await documentsNamed(tx, [key]);
  await removeDocuments(tx, [key]);
  await addAmendments(tx, [key], at);
  await outdatePlans(tx, [key], at);
  const data = { kind: key.kind, name: key.name, revision: head?.number };
  await recordEvent(tx, { at, type: "document.deleted", subject: idOf(key), actor, data });
}
