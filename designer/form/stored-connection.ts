import { isMap } from "../../runtime/definitions/index.js";
import { MASK } from "../../runtime/expressions/index.js";
import type { StoredDocument } from "../../runtime/protocol/index.js";
import { asData, mapOf, textOf } from "../draft/data.js";
import { type Form } from "./compile.js";
import type { Entered, Value } from "./fields.js";

/** A value that the host reads when a run needs it. */
export interface Indirect {
  readonly from: "env" | "file";
  readonly source: string;
}

export type ConnectionValue = Value | Indirect;

export function isIndirect(value: ConnectionValue | undefined): value is Indirect {
  return isMap(value);
}

export function writtenValues(connection: Partial<StoredDocument> | undefined): [string, unknown][] {
  return isMap(connection?.values) ? Object.entries(connection.values) : [];
}

export function readsFromHost(connection: Partial<StoredDocument>): boolean {
  return writtenValues(connection).some(([, value]) => isMap(value));
}

/** A document can spell an attribute in any letter case. */
export function attributeNamed(key: string, { attributes }: Form): string | undefined {
  return attributes.has(key) ? key : [...attributes.keys()].find((name) => name.toLowerCase() === key.toLowerCase());
}

/** By attribute. A stored secret is the mask. */
export function valuesOf(connection: Partial<StoredDocument> | undefined, form: Form): Map<string, ConnectionValue> {
  const values = new Map<string, ConnectionValue>();
  for (const [key, json] of writtenValues(connection)) {
    const [name, data] = [attributeNamed(key, form), asData(json)];
    if (name === undefined || data === null) continue;
    const from = typeof mapOf(data).env === "string" ? "env" : "file";
    if (isMap(data)) values.set(name, { from, source: textOf(mapOf(data)[from]) });
    else values.set(name, typeof data === "string" ? data : data.map(textOf));
  }
  return values;
}

/** The values that a form can see, and the names of those that it cannot. */
export function splitValues(values: ReadonlyMap<string, ConnectionValue>): {
  entered: Entered;
  elsewhere: Set<string>;
} {
  const entered = new Map<string, Value>();
  const elsewhere = new Set<string>();
  for (const [name, value] of values) {
    if (isIndirect(value) || value === MASK) elsewhere.add(name);
    else entered.set(name, value);
  }
  return { entered, elsewhere };
}
