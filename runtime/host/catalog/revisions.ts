// The content of every revision is sealed, whatever its kind: a plug-in can later call secret what a job set long ago.
import { type Data, toData } from "../../definitions/index.js";
import { type Content, type Facts, type Head, type Key, idOf, treeOf } from "../../documents/index.js";
import { type RevisionHead, type RevisionRow, type Sealed, readRevisions } from "../../store/index.js";
import type { Services } from "../services.js";
import type { Vault } from "../vault.js";

export interface Opened extends RevisionHead {
  readonly content: Content;
}

function placeOf(key: Key, number: number): string {
  return `revision/${number}/${idOf(key)}`;
}

export function sealContent(vault: Vault, key: Key, number: number, content: Content): Sealed {
  return vault.seal(content, placeOf(key, number));
}

export function factsOf({ facts }: RevisionHead): Facts {
  return JSON.parse(facts) as Facts;
}

export function headOf(row: RevisionHead): Head {
  const { id, kind, name, number, size } = row;
  return { id, kind, name, number, size, facts: factsOf(row) };
}

/** For its kind's schema. Under `section`, a value with nothing after its key counts as not written. */
export function dataOf({ content }: Opened, section?: string): Data {
  const node = treeOf(JSON.parse(content.json));
  const values = section === undefined || !(node.value instanceof Map) ? undefined : node.value.get(section);
  if (values?.value instanceof Map) values.value = new Map([...values.value].filter(([, { value }]) => value !== null));
  return toData(node);
}

/** In the order of `ids`. */
export async function openRevisions({ store, vault }: Services, ids: readonly number[]): Promise<Opened[]> {
  const rows = new Map(
    (await store.read((db) => readRevisions(db, ids))).map((row): [number, RevisionRow] => [row.id, row]),
  );
  return ids.map((id) => {
    const row = rows.get(id);
    if (!row) throw new Error(`There is no revision with the id ${id}`);
    return { ...row, content: vault.open(row.content, placeOf(row, row.number)) as Content };
  });
}

export async function openRevision(services: Services, id: number): Promise<Opened> {
  return (await openRevisions(services, [id]))[0] as Opened;
}
