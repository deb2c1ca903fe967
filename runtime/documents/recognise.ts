import { type Limits, readDocuments } from "../definitions/index.js";
import { partsOf } from "./parts.js";
import { entriesOf, textAt } from "./tree.js";

/** Whether a file holds a document whose `kind` is not a plug-in's. What has an `apiVersion` is another program's. */
export function holdsOtherKinds(text: string, limits: Limits): boolean {
  for (const part of partsOf(text)) {
    if (!part.text.includes("kind") || /^apiVersion:/m.test(part.text)) continue;
    const { documents } = readDocuments(part.text, { file: "", limits });
    const kinds = documents
      .flatMap((document) => [document, ...document.items()])
      .flatMap(({ node }) => (entriesOf(node).has("apiVersion") ? [] : (textAt(node, "kind") ?? [])));
    // Where the syntax is broken, a line at the margin or near the start must do.
    const guessed =
      documents.length > 0 ? undefined : /(?:\n|^[\s[{-]*)["']?kind["']? *: *["']?([\w-]+)/.exec(part.text)?.[1];
    if ([...kinds, guessed ?? "plugin"].some((kind) => kind.toLowerCase() !== "plugin")) return true;
  }
  return false;
}
