import { type InvalidInput, suggest } from "../../definitions/index.js";
import { type Key, faultInName, foldersAround } from "../../documents/index.js";
import { type Database, type RevisionHead, documentNames, documentsForRun } from "../../store/index.js";
import { badValue } from "../rejection.js";
import type { Pins, Wanted } from "./pinned.js";
import { describe } from "./precondition.js";
import { factsOf } from "./revisions.js";
import { MOST_SUGGESTED } from "./shelf.js";

/** Throws InvalidInput. */
export async function currentPins(db: Database, wanted: Wanted): Promise<Pins> {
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
  const ofKind = (kind: string): RevisionHead[] => heads.filter((head) => head.kind === kind);
  const [connection] = ofKind("connection");
  if (connection && names.plugin !== undefined) checkIsFor(connection.name, factsOf(connection).plugin, names.plugin);
  const depthOf = ({ name }: Key): number => name.split("/").length;
  const pins: Pins = {
    variables: ofKind("variables")
      .sort((a, b) => depthOf(a) - depthOf(b) || a.id - b.id)
      .map(({ id }) => id),
  };
  for (const { kind, id } of heads) if (kind === "job" || kind === "plugin" || kind === "connection") pins[kind] = id;
  return pins;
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
