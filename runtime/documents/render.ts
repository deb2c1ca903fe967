// Writes a tree as JSON or YAML that reads back with the same meaning. A scalar is text everywhere but in a request's
// body, where one without quotes is a number, a boolean or null. So only there is a number kept that a reader of JSON
// would round; elsewhere it becomes a string.
import type { TreeNode } from "../definitions/index.js";

type Path = readonly string[];

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** What a scalar is in JSON, if it is no string. */
function literalOf({ value, plain }: TreeNode, path: Path): string | undefined {
  if (typeof value !== "string") return "null";
  if (!plain) return undefined;
  if (value === "true" || value === "false") return value;
  const body = bodyAround(path);
  if (JSON_NUMBER.test(value)) return body === "json" || String(Number(value)) === value ? value : undefined;
  if (body === "args") return value === "null" ? value : undefined;
  if (body !== "json") return undefined;
  if (/^(~|null|Null|NULL)$/.test(value)) return "null";
  return /^(True|TRUE|False|FALSE)$/.test(value) ? value.toLowerCase() : undefined;
}

function bodyAround(path: Path): string | undefined {
  if (path[0] === "presets") return path[2] === "json" ? "json" : undefined;
  return path.find(
    (key, at) => (key === "json" && path[at - 1] === "rest") || (key === "args" && path[at - 1] === "soap"),
  );
}

/** Two documents that mean the same differ here at most in the order of their keys. */
export function renderJson(node: TreeNode, path: Path = []): string {
  const { value } = node;
  if (Array.isArray(value)) return `[${value.map((item) => renderJson(item, path)).join(",")}]`;
  if (!(value instanceof Map)) return literalOf(node, path) ?? JSON.stringify(value);
  const members = Array.from(value, ([key, child]) => `${JSON.stringify(key)}:${renderJson(child, [...path, key])}`);
  return `{${members.join(",")}}`;
}

export function renderYaml(node: TreeNode): string {
  return `${yamlOf(node, [], "").trimStart()}\n`;
}

/** What follows a key's colon or an item's dash. */
function yamlOf(node: TreeNode, path: Path, indent: string): string {
  const { value } = node;
  const inner = `${indent}  `;
  if (value instanceof Map) {
    const lines = Array.from(
      value,
      ([key, child]) => `\n${indent}${keyOf(key, indent)}:${yamlOf(child, [...path, key], inner)}`,
    );
    return lines.join("") || " {}";
  }
  if (Array.isArray(value)) {
    const lines = value.map((item) => `\n${indent}-${yamlOf(item, path, inner).replace(/^\n */, " ")}`);
    return lines.join("") || " []";
  }
  if (value === null) return "";
  const literal = literalOf(node, path);
  if (literal !== undefined) return ` ${literal}`;
  if (!fitsBlock(value)) return ` ${scalarOf(value)}`;
  const lines = value.replace(/\n$/, "").split("\n");
  return ` ${value.endsWith("\n") ? "|" : "|-"}${lines.map((line) => `\n${line && indent}${line}`).join("")}`;
}

const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/gu;
const LONGEST_IMPLICIT_KEY = 1000;

function fitsBlock(text: string): boolean {
  if (!text.includes("\n") || /^\s|\s\n$|[ \t]$/.test(text) || /\n[ \t]+\n/.test(text)) return false;
  return text.replace(/[\n\t]/g, "").search(UNPRINTABLE) < 0;
}

function keyOf(key: string, indent: string): string {
  const written = scalarOf(key);
  return written.length > LONGEST_IMPLICIT_KEY ? `? ${written}\n${indent}` : written;
}

function scalarOf(text: string): string {
  const isBare =
    /^[\p{L}_/$]/u.test(text) &&
    !/[\s:]$|:\s|\s#/.test(text) &&
    !/^(true|false|null)$/i.test(text) &&
    text.search(UNPRINTABLE) < 0;
  if (isBare) return text;
  return JSON.stringify(text).replace(UNPRINTABLE, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
