import { Refusal } from "../../definitions/index.js";
import type { Piece } from "../../expressions/index.js";
import { ExpressionParser } from "./parse-expression.js";
import { PathScanner } from "./path-scanner.js";
import type { Path, Segment, Selector } from "./path.js";

const NAME = /(?:[\w$@#:-]|[^\p{ASCII}\s])+/uy;
/** A dash is part of a name, except where it can only be a minus: `@.total-@.used`, `@.length-1`. */
const NAME_IN_EXPRESSION = /(?:[\w$@#:]|(?<!\.length)-(?![@$(\s])|-(?=[a-zA-Z])|[^\p{ASCII}\s])+/uy;
const METHOD_CALL = /\.(?!length\()\w+\(/y;
const QUOTE_THE_NAME = "Write a name with spaces or signs in brackets and quotes, as in $['unit price'].";

const PARENT: Segment = { kind: "parent" };
const OWN_NAME: Segment = { kind: "name" };

/** The words that jsonpath-plus has for the surroundings of an item, each as the path that it stands for. */
const SURROUNDINGS: readonly (readonly [word: RegExp, path: Path])[] = [
  [/@property\b/y, { isRelative: true, segments: [OWN_NAME] }],
  [/@parentProperty\b/y, { isRelative: true, segments: [PARENT, OWN_NAME] }],
  [/@parent\b/y, { isRelative: true, segments: [PARENT, PARENT] }],
  [/@root\b/y, { isRelative: false, segments: [] }],
];

export function parsePath(pieces: readonly Piece[]): Path {
  const scanner = new PathScanner(pieces);
  scanner.skipSpace();
  const path = readPath(scanner) ?? scanner.refuse('"$" or "@"', "Start at the root, as in $.name.");
  scanner.skipSpace();
  if (!scanner.done) scanner.refuse('"." or "["', QUOTE_THE_NAME);
  return path;
}

function readPath(scanner: PathScanner): Path | undefined {
  const start = readStart(scanner);
  if (start === undefined) return undefined;
  const segments = [...start.segments];
  for (let segment; (segment = readSegment(scanner));) segments.push(segment);
  return { isRelative: start.isRelative, segments };
}

function readStart(scanner: PathScanner): Path | undefined {
  if (scanner.inExpression) for (const [word, path] of SURROUNDINGS) if (scanner.take(word)) return path;
  const sign = scanner.take(/[$@]/y);
  return sign === undefined ? undefined : { isRelative: sign === "@", segments: [] };
}

function readSegment(scanner: PathScanner): Segment | undefined {
  if (scanner.take("^")) return PARENT;
  if (scanner.take("~")) return OWN_NAME;
  if (scanner.inExpression && scanner.peek(METHOD_CALL)) return undefined;
  if (scanner.token("..")) {
    const selector = readBrackets(scanner) ?? readName(scanner);
    // Every list and string has a length, but one who searches for the name means the members.
    return { kind: "descendants", selector: selector.kind === "length" ? { kind: "key", key: "length" } : selector };
  }
  return scanner.take(".") ? (readBrackets(scanner) ?? readName(scanner)) : readBrackets(scanner);
}

function readName(scanner: PathScanner): Selector {
  if (scanner.take("*")) return { kind: "wildcard" };
  if (scanner.take("length()")) return { kind: "size" };
  const start = scanner.position;
  const key =
    scanner.run(scanner.inExpression ? NAME_IN_EXPRESSION : NAME) ??
    scanner.refuse("a name", scanner.done ? undefined : QUOTE_THE_NAME);
  const written = scanner.written(start);
  if (scanner.peek("(")) {
    throw new Refusal(`a step of a JSONPath cannot call ${written}()`, {
      culprit: written,
      fix: "Only length() can end a path. Call a method in a filter, as in [?(@.name.startsWith('a'))].",
    });
  }
  return written === "length" ? { kind: "length" } : { kind: "key", key };
}

function readBrackets(scanner: PathScanner): Selector | undefined {
  if (!scanner.take("[")) return undefined;
  const first = readSelector(scanner);
  const selectors = [first];
  while (scanner.token(",")) selectors.push(readSelector(scanner));
  scanner.close("]");
  return selectors.length === 1 ? first : { kind: "union", selectors };
}

function readSelector(scanner: PathScanner): Selector {
  if (scanner.token("*")) return { kind: "wildcard" };
  if (scanner.take("?")) return { kind: "filter", condition: new ExpressionParser(scanner, readPath).condition() };
  if (scanner.peek("(")) return { kind: "computed", key: new ExpressionParser(scanner, readPath).value() };
  const name = scanner.string();
  if (name !== undefined) return { kind: "key", key: name };

  const start = scanner.position;
  const index = scanner.run(/[-\d]+/y);
  const isSlice = scanner.peek(/\s*:/y) !== undefined;
  if (index === undefined && !isSlice) {
    scanner.refuse("an index or a quoted name", "Write [0], ['name'], [*], [1:3] or [?(@.id == 1)].");
  }
  // A value alone may as well name a member, so only what the author typed must be a number.
  if (!isSlice && index !== undefined && index !== scanner.written(start)) return { kind: "key", key: index };
  scanner.position = start;
  const from = readInteger(scanner);
  if (!scanner.token(":")) return { kind: "key", key: index ?? "" };
  const end = readInteger(scanner);
  const step = scanner.token(":") ? readInteger(scanner) : undefined;
  return { kind: "slice", start: from, end, step: step ?? 1 };
}

function readInteger(scanner: PathScanner): number | undefined {
  scanner.skipSpace();
  const start = scanner.position;
  const text = scanner.run(/[-\d]+/y);
  if (text === undefined) return undefined;
  if (/^-?\d+$/.test(text)) return Number(text);
  const culprit = scanner.written(start);
  throw new Refusal(`"${culprit}" in the JSONPath is not a whole number`, {
    culprit,
    fix: "Count items from 0, or from -1 for the last; a range is written [1:3].",
  });
}
