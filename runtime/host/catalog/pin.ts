import { type InvalidInput, suggest } from "../../definitions/index.js";
import { type Key, faultInName, foldersAround } from "../../documents/index.js";
import { type Database, type RevisionHead, documentNames, documentsForRun, listDocuments } from "../../store/index.js";
import { badValue } from "../rejection.js";
import type { Pins, Wanted } from "./pinned.js";
import { describe } from "./precondition.js";
import { factsOf } from "./revisions.js";
import { MOST_SUGGESTED } from "./shelf.js";

/** Throws InvalidInput. */
export async function currentPins(db: Database, wanted: Wanted): Promise<Pins> {
  if ("folder" in wanted) return folderPins(db, wanted.folder);
  const names = "job" in wanted ? { job: wanted.job } : { plugin: wanted.plugin, connection: wanted.connection };
  const keys = Object.entries<string | undefined>(names).flatMap(([kind, name]): Key[] =>
    name === undefined ? [] : [{ kind, name }],
  );
  for (const { kind, name } of keys) {
    const fault = faultInName(name);
    if (fault) throw badValue(kind, fault);
  }
  const heads = await documentsForRun(db, keys, foldersAround("job" in wanted ? wanted.job : ""));
  for (const key of keys) {
    if (!heads.some(({ kind, name }) => kind === key.kind && name === key.name)) throw await unknown(db, key);
  }
  const connection = heads.find(({ kind }) => kind === "connection");
  if (connection && names.plugin !== undefined) checkIsFor(connection.name, factsOf(connection).plugin, names.plugin);
  const pins = surroundingsIn(heads);
  for (const { kind, id } of heads) if (kind === "job" || kind === "plugin" || kind === "connection") pins[kind] = id;
  return pins;
}

async function folderPins(db: Database, folder: string): Promise<Pins> {
  const fault = faultInName(folder);
  if (fault) throw badValue("folder", fault);
  const heads = await documentsForRun(db, [], [...foldersAround(folder), folder]);
  const isDeclared = heads.some(({ kind, name }) => kind === "folder" && name === folder);
  if (!isDeclared && (await listDocuments(db, "job", { folder, limit: 1 })).length === 0)
    throw await unknown(db, { kind: "folder", name: folder });
  return { ...surroundingsIn(heads), folder };
}

function surroundingsIn(heads: readonly RevisionHead[]): Pins {
  const depthOf = ({ name }: Key): number => name.split("/").length;
  const inward = (kind: string): RevisionHead[] =>
    heads.filter((head) => head.kind === kind).sort((a, b) => depthOf(a) - depthOf(b) || a.id - b.id);
  const folders = inward("folder");
  const nearest = [...folders, ...inward("job")].map((head) => factsOf(head).account).findLast(Boolean);
  const account = heads.find(({ kind, name }) => kind === "account" && name === nearest);
  return {
    variables: inward("variables").map(({ id }) => id),
    ...(folders.length > 0 && { folders: folders.map(({ id }) => id) }),
    ...(account && { account: account.id }),
  };
}

export function checkIsFor(connection: string, owner: string | undefined, plugin: string): void {
  if (owner === plugin) return;
  const message = `the connection "${connection}" is for the plug-in "${owner ?? ""}", not for "${plugin}"`;
  throw badValue("connection", message);
}

async function unknown(db: Database, key: Key): Promise<InvalidInput> {
  return badValue(
    key.kind,
    `there is no ${describe(key)}`,
    suggest(key.name, await documentNames(db, key.kind, MOST_SUGGESTED)),
  );
}
