// A three-way merge of a plug-in and its files. What only one side changed is taken; the rest is for the user to pick.
import { type MergeRegion, diff3Merge } from "node-diff3";
import type { Sources } from "../names/index.js";
import { sharedEnds } from "./line-diff.js";
import { isDisputed, lineUp, unmarked } from "./line-up.js";

/** About a second of node-diff3, which is slow where many lines are alike. */
const MOST_WORK = 1e9;
const CONTEXT = 3;

type Lines = readonly string[];
export type Choice = "mine" | "theirs" | "both";

export interface Conflict {
  /** Undefined for the plug-in's own text. */
  readonly path?: string;
  /** Where it starts in my text, from 1. */
  readonly line: number;
  /** My lines just before it. */
  readonly context: Lines;
  /** Undefined on the side that removed the whole file. */
  readonly mine?: Lines;
  readonly theirs?: Lines;
  /** One can follow the other, as when each added a step. */
  readonly canKeepBoth?: boolean;
}

type Piece = Lines | Conflict;

export interface Merge {
  readonly conflicts: readonly Conflict[];
  /** Each conflict needs a choice. */
  resolve(choices: ReadonlyMap<Conflict, Choice>): Sources;
}

/** Without a base, the two were written apart, and each file in which they differ is one conflict. */
export function merge(base: Sources | undefined, mine: Sources, theirs: Sources): Merge {
  const text = mergeFile(undefined, base?.text, mine.text, theirs.text);
  const versions = [base, mine, theirs].map((sources) => new Map(Object.entries(sources?.files ?? {})));
  const paths = [...new Set(versions.flatMap((files) => [...files.keys()]))].sort();
  const files = paths.map((path) => [path, mergeFile(path, ...versions.map((each) => each.get(path)))] as const);
  return {
    conflicts: [text, ...files.map(([, pieces]) => pieces)].flatMap((pieces) => pieces.filter(isConflict)),
    resolve: (choices) => ({
      text: join(text, choices) ?? "",
      files: Object.fromEntries(
        files.flatMap(([path, pieces]) => {
          const content = join(pieces, choices);
          return content === undefined ? [] : [[path, content]];
        }),
      ),
    }),
  };
}

function isConflict(piece: Piece): piece is Conflict {
  return "line" in piece;
}

/** Undefined if the file is gone. */
function join(pieces: readonly Piece[], choices: ReadonlyMap<Conflict, Choice>): string | undefined {
  const lines = pieces.flatMap((piece) => {
    if (!isConflict(piece)) return piece;
    const choice = choices.get(piece);
    if (!choice) throw new Error("A conflict has no choice.");
    return choice === "both" ? [...(piece.theirs ?? []), ...(piece.mine ?? [])] : (piece[choice] ?? []);
  });
  return lines.length === 0 ? undefined : lines.join("\n");
}

function mergeFile(path: string | undefined, base?: string, mine?: string, theirs?: string): Piece[] {
  if (mine === theirs || theirs === base) return [mine?.split("\n") ?? []];
  if (mine === base) return [theirs?.split("\n") ?? []];
  if (base === undefined || mine === undefined || theirs === undefined)
    return [{ path, line: 1, context: [], mine: mine?.split("\n"), theirs: theirs?.split("\n") }];

  const marked = path === undefined || /\.(ya?ml|json)$/i.test(path) ? lineUp([base, mine, theirs]) : undefined;
  const [old = [], a = [], b = []] = marked ?? [base, mine, theirs].map((text) => text.split("\n"));
  const plain = (lines: Lines): Lines => (marked ? lines.map(unmarked) : lines);
  const [head, tail] = sharedEnds(old, a, b);
  const middle = (lines: Lines): string[] => lines.slice(head, lines.length - tail);
  const conflict = (index: number, ours: Lines, others: Lines): Conflict => {
    const at = head + index;
    const context = plain(a.slice(Math.max(0, at - CONTEXT), at));
    return { path, line: at + 1, context, mine: plain(ours), theirs: plain(others) };
  };
  // To diff3, changes to neighbouring lines are one conflict, such as a title and the description below it.
  const narrow = ({ o, a: ours, b: others, aIndex }: NonNullable<MergeRegion<string>["conflict"]>): Piece[] => {
    if (haveSameKeys(o, ours) && haveSameKeys(o, others)) {
      return o.map((line, index) => {
        const [own = "", other = ""] = [ours[index], others[index]];
        if (own === line) return plain([other]);
        return other === line || other === own ? plain([own]) : conflict(aIndex + index, [own], [other]);
      });
    }
    const [own, other] = [plain(ours), plain(others)];
    if (own.length === other.length && own.every((line, index) => line === other[index])) return [own];
    // One has added to the end of a step, and the other a step after it.
    if (marked && o.length === 0 && canFollow(own, other) !== canFollow(other, own))
      return canFollow(own, other) ? [other, own] : [own, other];
    const canKeepBoth = own.length > 0 && other.length > 0 && !ours.some(isDisputed);
    return [{ ...conflict(aIndex, ours, others), canKeepBoth: canKeepBoth && (!marked || canFollow(own, other)) }];
  };
  const isBeyondLines =
    workOf(middle(old), middle(a)) + workOf(middle(old), middle(b)) > MOST_WORK ||
    (!marked && (hasMovedLines(old, a) || hasMovedLines(old, b)));
  const merged = isBeyondLines
    ? [conflict(0, middle(a), middle(b))]
    : diff3Merge(middle(a), middle(old), middle(b)).flatMap(({ ok = [], conflict: both }) =>
        both ? narrow(both) : [plain(ok)],
      );
  return [plain(old.slice(0, head)), ...merged, plain(old.slice(old.length - tail))];
}

/** Whether `lines` stay in their own part of the YAML when they come after `earlier`. */
function canFollow(lines: Lines, earlier: Lines): boolean {
  const depthsOf = (some: Lines): number[] => some.map((line) => line.search(/\S/)).filter((depth) => depth >= 0);
  const [first = 0] = depthsOf(lines);
  return depthsOf(earlier).every((depth) => depth >= first);
}

/** Judged by the lines that each text has just once. */
function hasMovedLines(base: Lines, other: Lines): boolean {
  function singles(lines: Lines): string[] {
    const counts = countsOf(lines);
    return lines.filter((line) => counts.get(line) === 1);
  }
  const places = new Map(singles(base).map((line, index) => [line, index]));
  const order = singles(other).flatMap((line) => places.get(line) ?? []);
  return order.some((place, index) => place < (order[index - 1] ?? 0));
}

function countsOf(lines: Lines): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of lines) counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}

function workOf(base: Lines, other: Lines): number {
  const counts = countsOf(other);
  return base.reduce((sum, line) => sum + (counts.get(line) ?? 0), 0) * base.length;
}

/** Whether only values were changed. A line that has moved would be paired with the wrong one. */
function haveSameKeys(base: Lines, other: Lines): boolean {
  const keyOf = (line = ""): string | undefined => line.split(":", 1)[0];
  return base.length === other.length && base.every((line, index) => keyOf(line) === keyOf(other[index]));
}
