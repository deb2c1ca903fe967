// The keys of a cut, in words.
import { mapOf, textOf } from "../draft/data.js";
import type { Data } from "../text/index.js";

export interface Bound {
  readonly key: string;
  readonly label: string;
  /** In a sentence, the words before its value. */
  readonly lead: string;
  /** What it counts. Without it, it takes a text. */
  readonly unit?: "character" | "word";
}

export const STARTS: readonly Bound[] = [
  { key: "after", label: "after the text", lead: "after" },
  { key: "startAt", label: "at the text", lead: "from" },
  { key: "skipChars", label: "after so many characters", lead: "after the first", unit: "character" },
  { key: "skipWords", label: "after so many words", lead: "after the first", unit: "word" },
  { key: "lastChars", label: "so many characters from the end", lead: "from the last", unit: "character" },
  { key: "lastWords", label: "so many words from the end", lead: "from the last", unit: "word" },
];

export const ENDS: readonly Bound[] = [
  { key: "before", label: "before the text", lead: "up to" },
  { key: "through", label: "with the text", lead: "through" },
  { key: "chars", label: "after so many characters", lead: "for", unit: "character" },
  { key: "words", label: "after so many words", lead: "for", unit: "word" },
];

export const CUT_KEYS = {
  regex: ["regex"],
  part: [...STARTS, ...ENDS].map(({ key }) => key),
  column: ["column", "separator"],
};
export type CutKind = keyof typeof CUT_KEYS;

/** A valid extraction has at most one. */
export function cutsOf(extraction: Data | undefined): CutKind[] {
  const map = mapOf(extraction);
  return (Object.keys(CUT_KEYS) as CutKind[]).filter((kind) => CUT_KEYS[kind].some((key) => map[key] !== undefined));
}

/** Its selector, in the short form or the long one. */
export function fromOf(extraction: Data | undefined): string {
  return textOf(extraction) || textOf(mapOf(extraction).from);
}
