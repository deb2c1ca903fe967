// The difference between two texts, as rows to show. Its time is bounded, whatever the texts are.
import { diffArrays, diffWordsWithSpace } from "diff";
import type { Sources } from "../names/index.js";

const CONTEXT = 3;
const PATIENCE = 300;
const LONGEST_MARKED = 1000;

export interface Line {
  readonly kind: "same" | "removed" | "added";
  readonly text: string;
  /** Its numbers in the two texts. */
  readonly before?: number;
  readonly after?: number;
  /** The line that took its place, or whose place it took. */
  readonly partner?: string;
}

export type Row = Line | { readonly kind: "fold"; readonly lines: readonly Line[] };

export interface FileChange {
  readonly path: string;
  readonly before?: string;
  readonly after?: string;
}

/** The plug-in's own text comes first. */
export function changedFiles(before: Sources | undefined, after: Sources): FileChange[] {
  const [old, next] = [new Map(Object.entries(before?.files ?? {})), new Map(Object.entries(after.files))];
  const paths = [...new Set([...old.keys(), ...next.keys()])].sort();
  return [
    { path: "plugin.yaml", before: before?.text, after: after.text },
    ...paths.map((path) => ({ path, before: old.get(path), after: next.get(path) })),
  ].filter((change) => change.before !== change.after);
}

/** How many lines all of `texts` share at their start, and then at their end. */
export function sharedEnds(first: readonly string[], ...others: (readonly string[])[]): [number, number] {
  const shortest = Math.min(first.length, ...others.map(({ length }) => length));
  let [head, tail] = [0, 0];
  while (head < shortest && others.every((other) => other[head] === first[head])) head++;
  while (head + tail < shortest && others.every((other) => other.at(-1 - tail) === first.at(-1 - tail))) tail++;
  return [head, tail];
}

/** Line ends are not compared. If comparing takes too long, all between the first and last change counts as replaced. */
export function diffLines(beforeText: string, afterText: string): Line[] {
  const [old, next] = [linesOf(beforeText), linesOf(afterText)];
  const [head, tail] = sharedEnds(old, next);
  const [gone, come] = [old.slice(head, old.length - tail), next.slice(head, next.length - tail)];
  const found = gone.length > 0 && come.length > 0 ? diffArrays(gone, come, { timeout: PATIENCE }) : undefined;
  const runs: { value: string[]; added?: boolean; removed?: boolean }[] = [
    { value: old.slice(0, head) },
    ...(found ?? [
      { value: gone, removed: true },
      { value: come, added: true },
    ]),
    { value: old.slice(old.length - tail) },
  ];
  let [before, after] = [0, 0];
  return runs.flatMap(({ value, added, removed }, index) => {
    const other = runs[removed ? index + 1 : index - 1];
    const partners = other?.added || other?.removed ? other.value : [];
    return value.map((text, at): Line => {
      if (removed) return { kind: "removed", text, before: ++before, partner: partners[at] };
      if (added) return { kind: "added", text, after: ++after, partner: partners[at] };
      return { kind: "same", text, before: ++before, after: ++after };
    });
  });
}

function linesOf(text: string): string[] {
  return text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/);
}

/** Puts away the lines that are far from any change. */
export function fold(lines: readonly Line[]): Row[] {
  const rows: Row[][] = [];
  for (let start = 0, end = 0; start < lines.length; start = end) {
    const isSame = lines[start]?.kind === "same";
    while (end < lines.length && (lines[end]?.kind === "same") === isSame) end++;
    const [from, to] = [start === 0 ? 0 : start + CONTEXT, end === lines.length ? end : end - CONTEXT];
    if (!isSame || to - from < 2) rows.push(lines.slice(start, end));
    else rows.push(lines.slice(start, from), [{ kind: "fold", lines: lines.slice(from, to) }], lines.slice(to, end));
  }
  return rows.flat();
}

/** A line in pieces. Nothing is marked in one that has little in common with its partner. */
export function wordsOf({ kind, text, partner }: Line): { text: string; changed: boolean }[] {
  const plain = [{ text, changed: false }];
  if (partner === undefined || Math.max(text.length, partner.length) > LONGEST_MARKED) return plain;
  const [old, next] = kind === "removed" ? [text, partner] : [partner, text];
  const parts = diffWordsWithSpace(old, next, { maxEditLength: 60 });
  if (!parts?.some(({ added, removed, value }) => !added && !removed && /[\p{L}\p{N}]/u.test(value))) return plain;
  return parts
    .filter((part) => !part[kind === "removed" ? "added" : "removed"])
    .map(({ value, added, removed }) => ({ text: value, changed: added || removed }));
}
