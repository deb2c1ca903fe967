// The expressions in a job's own command. They are its author's text, so their values go in as written,
// except for those that arrived at run time.
import type { Place } from "../../definitions/index.js";
import { type Piece, type Template, checkExpressions, fill, parseTemplate } from "../../expressions/index.js";
import { type JobScope, authoredPieces } from "../scope.js";

/** Between the two signs of a shell's `${name%%pattern}`, so that the pattern is never taken for a variable. */
const SHELL_TRIM = /(?<=\$\{\w{1,100}(?:\[[^\]\n]{1,100}\])?%)(?=%)/;

export function fillAuthored(template: Template, scope: JobScope): Piece[] {
  return template.flatMap((part) =>
    typeof part === "string" ? textsOf(part).flatMap((text) => authoredPieces(text, scope.job)) : fill([part], scope),
  );
}

/** The parts of an author's text that are each resolved alone. */
export function textsOf(text: string): string[] {
  return text.split(SHELL_TRIM);
}

export function checkAuthored(text: string, place: Place): void {
  const texts = place.attempt(() => parseTemplate(text))?.filter((part) => typeof part === "string") ?? [];
  for (const piece of texts.flatMap(textsOf)) {
    const refusal = checkExpressions(piece);
    if (refusal) place.refuse(refusal);
  }
}
