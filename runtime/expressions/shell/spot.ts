/** Stands for a value in the text that a scanner reads. No script can hold this character itself. */
export const HOLE = "\0";

export interface Objection {
  /** Continues a sentence that starts with the placeholder. */
  readonly problem: string;
  readonly fix: string;
}

/** Gives the text that is to travel in the environment, or objects to the value. */
export type Guard = (value: string, spot: Spot) => string | Objection;

export type Reference = (variable: string) => string;

/** What a scanner found out about one hole. What follows the hole can add to it. */
export interface Spot {
  /** Undefined in a comment, where the value is not needed. */
  readonly refer: Reference | undefined;
  /** Whether a letter, a digit or an expansion comes right before it. */
  readonly continuesWord: boolean;
  /** Joins the references to a value's words, where each is to be an argument of its own. */
  spread?: (references: readonly string[]) => string;
  guard?: Guard;
  /** Why no value can be referred to here. */
  unsafe?: Objection;
}

/** A comment or a label, by its place in the text that was scanned. */
export interface Remark {
  readonly start: number;
  readonly end: number;
  /** Whether it stands between two whole commands of the script itself. */
  readonly topLevel: boolean;
}

/** A script that is ready for its references, with one spot for each hole, in order. */
export interface Scan {
  readonly text: string;
  readonly spots: readonly Spot[];
  readonly remarks: readonly Remark[];
}

export function countHoles(text: string): number {
  return text.split(HOLE).length - 1;
}

export function forbid(spots: readonly Spot[], objection: Objection): void {
  for (const spot of spots) spot.unsafe ??= objection;
}

/** The innermost construct is read first and knows best, so a guard that is there already stays. */
export function guard(spots: readonly Spot[], check: Guard): void {
  for (const spot of spots) spot.guard ??= check;
}

export const IN_VARIABLE_NAME: Objection = {
  problem: "is part of a variable's name, where the shell expands nothing",
  fix: "Write the name out.",
};
