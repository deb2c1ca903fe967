// Rules for a value of a JSON or XML reply, and for a header.
import { Refusal, type TestDefinition } from "../../../runtime/definitions/index.js";
import { MASK } from "../../../runtime/expressions/index.js";
import { type Reading, jsonItems } from "../../../runtime/rules/index.js";
import { type Headers, isInert, readingOf, runnerOf } from "../../rules/evaluate.js";
import { type Choice, type Extraction, type Marks, keepRule } from "./choice.js";
import { jsonTree } from "./json-nodes.js";
import { escapePattern } from "./pattern.js";
import { type ReplyNode, lineageOf } from "./reply-node.js";
import { xmlTree } from "./xml-nodes.js";

const LONGEST_COMPARED = 200;

/** Undefined unless `text` is a JSON object or list, or XML. */
export function treeOf(text: string): ReplyNode | undefined {
  const first = /\S/.exec(text)?.[0] ?? "";
  try {
    if (first === "<") return xmlTree(text);
    return first === "{" || first === "[" ? jsonTree(text) : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export function chooseNode(node: ReplyNode, reading: Reading): Choice {
  const lineage = lineageOf(node);
  const words = lineage.flatMap(({ name }) => name ?? []).reverse();
  const { text } = node;
  if (text === undefined) {
    const obstacle =
      node.kind === "null"
        ? "This value is null, which rules count as missing. Pick it in a reply in which it is set."
        : "This element holds others. Pick one of those.";
    return { text: "", words, obstacle };
  }
  const extraction = extractionOf(lineage);
  const hits = hitsOf(extraction, reading);
  if (hits.length !== 1 || hits[0] !== text) return { text, words, obstacle: "No path leads to just this value." };
  const marks: Marks = { count: 1, hasNode: (other) => other.id === node.id };
  const isScalar = node.kind === "string" || node.kind === "literal";
  const when = isScalar ? testOf(extraction, text, reading) : undefined;
  const item = lineage.findLast(({ everyStep }) => everyStep !== undefined);
  return {
    text,
    words,
    one: { extraction, value: text, marks },
    every:
      item && everyOf(extractionOf(lineage, item), text, reading, { hasNode: (other) => isPeer(other, node, item) }),
    test: when && { when, marks },
  };
}

export function chooseHeader(headers: Headers, index: number): Choice {
  const [name = "", text = ""] = headers[index] ?? [];
  const reading = readingOf("", headers);
  const from = `header.${name.toLowerCase()}`;
  const peers = [...headers.keys()].filter((each) => headers[each]?.[0].toLowerCase() === name.toLowerCase());
  const marks = { count: 1, headers: [index] };
  // A cookie is told from the others by its name, and its settings are no part of its value.
  const [, cookie, content = ""] = (from === "header.set-cookie" ? /^([^=;]+)=([^;]*)/.exec(text) : null) ?? [];
  const extraction = cookie === undefined ? { from } : { from, regex: `^${escapePattern(cookie)}=([^;]*)` };
  const value = cookie === undefined ? text : content;
  const isFound = runnerOf(keepRule({ extraction }))(reading)?.kept === value;
  const when = cookie === undefined ? testOf({ from }, text, reading) : undefined;
  return {
    text: value,
    words: [cookie ?? name.toLowerCase().replace(/^x-/, "")],
    one: isFound ? { extraction, value, marks } : undefined,
    every: peers.length > 1 ? everyOf({ from }, text, reading, { headers: peers }) : undefined,
    test: when && { when, marks },
    obstacle: "No rule reads just this header.",
  };
}

/** With `item`, the path takes all of its list in its place. */
function extractionOf(lineage: readonly ReplyNode[], item?: ReplyNode): Extraction {
  const steps = lineage.map((node) => (node === item ? node.everyStep : node.step));
  const inner = lineage.findIndex(({ isInner }) => isInner);
  if (inner < 0) return { from: steps.join("") };
  return { from: steps.slice(0, inner).join(""), cdata: steps.slice(inner).join("") };
}

function hitsOf(extraction: Extraction, reading: Reading): string[] {
  return jsonItems(runnerOf(keepRule({ extraction }, { all: true }))(reading)?.kept ?? "") ?? [];
}

function everyOf(extraction: Extraction, text: string, reading: Reading, marks: Omit<Marks, "count">): Choice["every"] {
  const value = runnerOf(keepRule({ extraction }, { all: true }))(reading)?.kept ?? "";
  const hits = jsonItems(value) ?? [];
  return hits.includes(text) ? { extraction, value, marks: { ...marks, count: hits.length } } : undefined;
}

/** Whether `other` is to some item of the list what `node` is to `item`. */
function isPeer(other: ReplyNode, node: ReplyNode, item: ReplyNode): boolean {
  if (other.kind === "null") return false;
  if (node === item) return other.parent === item.parent && other.foundBy.includes(item.everyStep ?? "");
  if (!other.parent || !node.parent || other.isInner !== node.isInner) return false;
  return other.foundBy.includes(node.step) && isPeer(other.parent, node.parent, item);
}

function testOf({ from, cdata }: Extraction, text: string, reading: Reading): TestDefinition | undefined {
  if (text.includes(MASK) || text.length > LONGEST_COMPARED) return undefined;
  const operator = isInert(text) ? { equals: text } : { matches: `^${escapePattern(text)}$` };
  const when = { [from]: cdata === undefined ? (operator.equals ?? operator) : { cdata, ...operator } };
  return runnerOf({ when, then: "fail" })(reading)?.matched ? when : undefined;
}
