import { type Limits, type TreeNode, decodeFile, readDocuments } from "../definitions/index.js";
import { partsOf } from "./parts.js";
import { renderJson, renderYaml } from "./render.js";
import { entriesOf } from "./tree.js";

/** A document's YAML, after keys at its top were added or taken out. Its comments stay, unless the edit fails. */
export function editedText(
  text: string,
  before: ReadonlyMap<string, TreeNode>,
  node: TreeNode,
  limits: Limits,
): string {
  const after = entriesOf(node);
  if (after === before) return text;
  const added = new Map([...after].filter(([key]) => !before.has(key)));
  let edited = text;
  for (const [name, { key, end }] of [...before].reverse()) {
    if (after.has(name) || !key) continue;
    const lineEnd = edited.indexOf("\n", Math.max(end, key.end) - 1);
    edited = edited.slice(0, key.start) + (lineEnd < 0 ? "" : edited.slice(lineEnd + 1));
  }
  if (added.size > 0) edited = renderYaml({ ...node, value: added }) + edited;
  return spells(edited, node, limits) ? edited : renderYaml(node);
}

/** Whether `text` holds just this document. */
export function spells(text: string, node: TreeNode, limits: Limits): boolean {
  const { source, documents } = readDocuments(text, { file: "", limits });
  const [again, ...others] = documents;
  if (!again || others.length > 0 || source.problems.length > 0) return false;
  return renderJson(again.node) === renderJson(node);
}

/** A text that was kept verbatim, as it would have been kept otherwise. */
export function tidied(text: string): string {
  const [part] = partsOf(decodeFile(text));
  return (part?.text ?? text).trim();
}
