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
