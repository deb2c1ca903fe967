import { type Place, listWords, suggest } from "../definitions/index.js";
import type { Kind } from "./kind.js";
import { DOCUMENT_KINDS, RESERVED_KINDS, kindNamed } from "./kinds/index.js";
import { pluginKind } from "./kinds/plugin.js";
import { type Key, faultInName } from "./names.js";
import { entriesOf, textAt, treeOf } from "./tree.js";

/** A document's kind and name. The name is empty if it has been, or will be, reported. */
export function identify(place: Place, expected?: Key): { kind: Kind; name: string } | undefined {
  if (!(place.node.value instanceof Map)) {
    place.error('a document must be a map, with keys such as "kind" and "name"');
    return undefined;
  }
  if (expected) fillIn(place, expected);
  const kind = kindOf(place);
  if (!kind) return undefined;
  if (expected && kind.name !== expected.kind) {
    place.at("kind").error(`this document is of kind "${kind.name}", but the address is for kind "${expected.kind}"`);
    return undefined;
  }
  const name = textAt(place.node, "name") ?? "";
  const fault = name === "" ? undefined : faultInName(name);
  if (fault) place.at("name").error(fault);
  else if (expected && name !== expected.name)
    place.at("name").error(`the name differs from "${expected.name}" in the address`);
  return { kind, name: fault ? "" : name };
}

function fillIn({ node }: Place, { kind, name }: Key): void {
  const entries = entriesOf(node);
  const lacking = Object.entries(kind === pluginKind.name ? { name } : { kind, name }).filter(
    ([key]) => !entries.has(key),
  );
  const at = { start: node.start, end: node.start + 1 };
  if (lacking.length > 0)
    node.value = new Map([...lacking.map(([key, text]) => [key, treeOf(text, at)] as const), ...entries]);
}

function kindOf(place: Place): Kind | undefined {
  const entries = entriesOf(place.node);
  const value = entries.get("kind")?.value ?? null;
  const names = DOCUMENT_KINDS.map(({ name }) => name);
  const choices = `Use ${listWords(names, "or")}.`;
  if (value === null) {
    const isOther = ["plugin", "values", "with", "command", "password", "token"].some((key) => entries.has(key));
    if (!isOther || entries.has("steps") || entries.has("format")) return pluginKind;
    place.error('this document needs "kind"', { fix: `${choices} A document without one is a plug-in.` });
  } else if (typeof value !== "string") {
    place.at("kind").error('"kind" must be text', { fix: choices });
  } else if (RESERVED_KINDS.includes(value.toLowerCase())) {
    place.at("kind").error(`this Jobwright has no documents of kind "${value}" yet`, { fix: choices });
  } else {
    const kind = kindNamed(value.toLowerCase());
    if (kind) return kind;
    // A line that is indented too far joins the value, and can hold a secret.
    const word = /^[\w-]+$/.test(value) ? `"${value}"` : "this";
    place.at("kind").error(`${word} is not a kind of document`, { fix: suggest(value, names) });
  }
  return undefined;
}
