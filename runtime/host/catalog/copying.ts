// Which documents a copy takes, and whether its names are free.
import { type Copying, DOCUMENT_KINDS, type Key, type Kind, faultInName, nameOfCopy } from "../../documents/index.js";
import type { CopyRequest } from "../../protocol/index.js";
import { type Database, documentsNamed, listDocuments } from "../../store/index.js";
import type { Rights } from "../access/index.js";
import { Rejection, badValue } from "../rejection.js";
import { describe, missing } from "./precondition.js";

const MOST_COPIED = 20_000;

/**
 * A folder's copy goes on using the original's plug-ins and credentials. Were they copied, a kept secret could be sent
 * elsewhere by changing a copy that it is bound to.
 */
function goesWithFolder({ name, setter }: Kind): boolean {
  return name !== "plugin" && (setter === undefined || setter.group === "job");
}

/** Throws InvalidInput or a Rejection. */
export async function copyingOf(db: Database, key: Key, request: CopyRequest, rights: Rights): Promise<Copying> {
  const { name: to, keepSecrets = false, enabled = false } = request;
  const fault = faultInName(to);
  if (fault) throw badValue("name", fault);
  if (faultInName(key.name)) throw missing(key);
  const heads = await documentsNamed(db, [key]);
  for (const kind of key.kind === "folder" ? DOCUMENT_KINDS.filter(goesWithFolder) : [])
    heads.push(...(await listDocuments(db, kind.name, { folder: key.name, limit: MOST_COPIED + 1 })));
  const originals = heads.map(({ kind, name }) => ({ kind, name })).filter((each) => rights.may("read", each));
  if (originals.length === 0) throw missing(key);
  for (const original of originals) if (original.kind === "queue") rights.require("read-variables", original);
  if (heads.length > MOST_COPIED)
    throw new Rejection("too-large", `A copy takes at most ${MOST_COPIED} documents. Copy the folders within it.`);

  const copying = { of: "copy", originals, from: key.name, to, keepSecrets, enabled } as const;
  const copies = originals.map(({ kind, name }) => ({ kind, name: nameOfCopy(name, copying) }));
  if (copies.some((copy) => !rights.may("write", copy)))
    throw new Rejection("forbidden", `This needs the write permission on the ${describe({ ...key, name: to })}.`);
  const [taken] = await documentsNamed(db, copies);
  if (taken) throw nameTaken(taken);
  // The jobs that are there would come under the copy's schedule, and be disabled with it.
  if (key.kind === "folder" && (await listDocuments(db, "job", { folder: to, limit: 1 })).length > 0)
    throw new Rejection("conflict", `The folder "${to}" has jobs already.`);
  return copying;
}

export function nameTaken(key: Key): Rejection {
  return new Rejection("conflict", `There is already a ${describe(key)}.`.replace(/ a (?=[aeiou])/, " an "));
}
