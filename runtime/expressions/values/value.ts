import { type Piece, plainText } from "../template/piece.js";
import type { Moment } from "./time/moment.js";

/**
 * What an expression yields. A date stays a moment until it has to be text, so that a function that receives it
 * knows which 01:30 is meant on the night the clocks go back.
 */
export type Value = string | Moment;

/** A moment is written as yyyy-MM-dd HH:mm:ss in every locale. */
export function textOf(value: Value): string {
  if (typeof value === "string") return value;
  return value.toPlainDateTime().toString({ smallestUnit: "second" }).replace("T", " ");
}

/** A variable's value once it is worked out, as plain JSON. What arrived at run time is a piece of its own. */
export interface Resolved {
  readonly pieces: readonly Piece[];
  /** If it is a moment: in milliseconds since the epoch. */
  readonly at?: number;
}

/** A value that arrived at run time. */
export function arrived(name: string, text: string): Resolved {
  return { pieces: [{ source: `\${${name}}`, text }] };
}

export function hasArrived({ pieces }: Resolved): boolean {
  return pieces.some((piece) => typeof piece !== "string");
}

export function resolvedText({ pieces }: Resolved): string {
  return plainText(pieces);
}
