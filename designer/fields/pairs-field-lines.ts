// A map of texts as `name=value` lines, and back.
import { Refusal, isMap } from "../../runtime/definitions/index.js";
import type { Data, Path, YamlText } from "../text/index.js";

/** Each name with its values, in order. */
export type Pairs = ReadonlyMap<string, readonly string[]>;

/** A line is cut at its first `=` or `: `, and failing those at its first colon. Throws a Refusal. */
export function parseLines(text: string, repeats: boolean): Pairs {
  const pairs = new Map<string, string[]>();
  for (const [index, line] of text.split(/\r\n|\r|\n/).entries()) {
    if (line.trim() === "") continue;
    const outsideNames = line.replace(/\{\{[^{}]*\}\}/g, (name) => "_".repeat(name.length));
    const cut = (/=|:\s/.exec(outsideNames) ?? /:(?!\/\/)/.exec(outsideNames))?.index ?? 0;
    const name = line.slice(0, cut).trim();
    if (name === "") throw new Refusal(`line ${index + 1} needs the form name=value`);
    const values = pairs.get(name) ?? [];
    if (values.length > 0 && !repeats) throw new Refusal(`line ${index + 1} repeats "${name}"`);
    pairs.set(name, [...values, line.slice(cut + 1).trim()]);
  }
  return pairs;
}

/** Undefined if lines cannot say exactly what is at `path`, as for a value with a line break. */
export function printLines(doc: YamlText, path: Path, repeats: boolean): string | undefined {
  const data = doc.get(path) ?? undefined;
  if (data === undefined) return "";
  if (!isMap(data)) return undefined;
  const pairs = doc.keysAt(path).map((name) => [name, valuesOf(data[name])] as const);
  const text = pairs.flatMap(([name, values]) => values.map((value) => `${name}=${value ?? ""}`)).join("\n");
  try {
    return JSON.stringify([...parseLines(text, repeats)]) === JSON.stringify(pairs) ? text : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Touches only the entries that differ, so that the others keep their comments and quoting. */
export function writePairs(before: YamlText, path: Path, pairs: Pairs): YamlText {
  let doc = before;
  for (const [index, [name, values]] of [...pairs].entries()) {
    const names = doc.keysAt(path);
    const replaced = names[index];
    if (!names.includes(name) && replaced !== undefined && !pairs.has(replaced))
      doc = doc.renameKey([...path, replaced], name);
    if (JSON.stringify(valuesOf(doc.get([...path, name]))) !== JSON.stringify(values))
      doc = doc.set([...path, name], values.length === 1 ? values[0] : values);
  }
  for (const name of doc.keysAt(path)) if (!pairs.has(name)) doc = doc.set([...path, name], undefined);
  for (const [index, name] of [...pairs.keys()].entries()) {
    const from = doc.keysAt(path).indexOf(name);
    if (from !== index) doc = doc.move(path, from, index);
  }
  return doc;
}

/** What is not a text is undefined. */
function valuesOf(data: Data | undefined): (string | undefined)[] {
  if (data === undefined) return [];
  const items = Array.isArray(data) ? data : [data];
  return items.map((item) => (item === null ? "" : typeof item === "string" ? item : undefined));
}
