import { type Limits, type TreeNode, readDocuments } from "../definitions/index.js";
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
  const { source, documents } = readDocuments(edited, { file: "", limits });
  const [again] = documents;
  const isSame =
    again && documents.length === 1 && source.problems.length === 0 && renderJson(again.node) === renderJson(node);
  return isSame ? edited : renderYaml(node);
}
