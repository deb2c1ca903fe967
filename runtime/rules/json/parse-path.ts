import { Refusal } from "../../definitions/index.js";
import type { Piece } from "../../expressions/index.js";
import { FilterParser } from "./parse-filter.js";
import { PathScanner } from "./path-scanner.js";
import type { Path, Segment, Selector } from "./path.js";

const NAME = /(?:[\w$@#:-]|[^\p{ASCII}\s])+/uy;
const QUOTE_THE_NAME = "Write a name with spaces or signs in brackets and quotes, as in $['unit price'].";

export function parsePath(pieces: readonly Piece[]): Path {
  const scanner = new PathScanner(pieces);
  scanner.skipSpace();
  const path = readPath(scanner) ?? scanner.refuse('"$" or "@"', "Start at the root, as in $.name.");
  scanner.skipSpace();
  if (!scanner.done) scanner.refuse('"." or "["', QUOTE_THE_NAME);
  return path;
}

function readPath(scanner: PathScanner): Path | undefined {
  const start = scanner.take(/[$@]/y);
  if (start === undefined) return undefined;
  const segments: Segment[] = [];
  for (let segment; (segment = readSegment(scanner));) segments.push(segment);
  return { isRelative: start === "@", segments };
}

function readSegment(scanner: PathScanner): Segment | undefined {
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
  const key = scanner.run(NAME) ?? scanner.refuse("a name", scanner.done ? undefined : QUOTE_THE_NAME);
  const written = scanner.written(start);
  if (scanner.peek("(")) {
    throw new Refusal(`JSONPath has no function ${written}()`, {
      culprit: written,
      fix: "Only length() is known. To search a text in a filter, write @.name =~ /text/.",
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
  if (scanner.take("?")) return { kind: "filter", condition: new FilterParser(scanner, readPath).condition() };
  const name = scanner.string();
  if (name !== undefined) return { kind: "key", key: name };

  const start = scanner.position;
  const index = scanner.run(/[-\d]+/y);
  const isSlice = scanner.peek(/\s*:/y) !== undefined;
  if (index === undefined && !isSlice) {
    const fix = scanner.peek("(") ? "Write [-1] for the last item, and [?(…)] for a filter." : undefined;
    scanner.refuse("an index or a quoted name", fix ?? "Write [0], ['name'], [*], [1:3] or [?(@.id == 1)].");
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
