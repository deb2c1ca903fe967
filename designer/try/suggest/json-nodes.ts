import { type Element, readJson } from "../../../runtime/rules/index.js";
import { escapeUnit } from "../../rules/evaluate.js";
import { type ReplyNode, idOf, once } from "./reply-node.js";
import { innerXml } from "./xml-nodes.js";

type Position = Pick<ReplyNode, "parent" | "id" | "label" | "name" | "step" | "everyStep" | "foundBy">;

/** Throws a Refusal if `text` is not JSON. */
export function jsonTree(text: string): ReplyNode {
  return nodeOf(readJson(text), { id: "0", label: "reply", step: "$", foundBy: ["$"] });
}

function nodeOf(element: Element | undefined, position: Position): ReplyNode {
  const json = element?.json ?? "null";
  const kinds = { "{": "object", "[": "list", '"': "string", n: "null" } as const;
  const kind = (kinds as Partial<Record<string, ReplyNode["kind"]>>)[json.charAt(0)] ?? "literal";
  const isFilled = (kind === "object" || kind === "list") && json.length > 2;
  const keys = isFilled ? (element?.select(["@.*~"]) ?? []) : [];
  const text = kind === "null" ? undefined : element?.text;
  const inner = innerXml(text ?? "", position);
  const child = once((index) => {
    if (inner) return inner({ parent: node, id: idOf(node, index) });
    const key = keys[index]?.text ?? "";
    const own = stepOf(key);
    const [found] = element?.select(["@['", { source: "", text: key }, "']"]) ?? [];
    const place = { parent: node, id: idOf(node, index), label: key };
    return kind === "list"
      ? nodeOf(found, { ...place, step: `[${key}]`, everyStep: "[*]", foundBy: ["[*]", own] })
      : nodeOf(found, { ...place, name: key, step: own, foundBy: [own] });
  });
  const node: ReplyNode = { ...position, kind, text, size: inner ? 1 : keys.length, child };
  return node;
}

function stepOf(key: string): string {
  // `.length` would also measure a list or a text.
  if (/^[\p{L}_][\p{L}\p{N}_-]*$/u.test(key) && key !== "length") return `.${key}`;
  return `['${key.replace(/['\\]/g, "\\$&").replace(/(?<=\{)\{|[\p{Cc}\p{Cs}\u2028\u2029\ufeff]/gu, escapeUnit)}']`;
}
