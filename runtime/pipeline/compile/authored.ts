// The expressions in a job's own command. They are its author's text, so their values go in as written.
import type { Place } from "../../definitions/index.js";
import { type Template, checkExpressions, mapText, parseTemplate } from "../../expressions/index.js";
import type { Surroundings } from "../job.js";
import { resolveAuthored } from "../scope.js";

/** Between the two signs of a shell's `${name%%pattern}`, so that the pattern is never taken for a variable. */
const SHELL_TRIM = /(?<=\$\{\w{1,100}(?:\[[^\]\n]{1,100}\])?%)(?=%)/;

export function resolveInScript(template: Template, surroundings: Surroundings): Template {
  return mapText(template, (text) =>
    text
      .split(SHELL_TRIM)
      .map((piece) => resolveAuthored(piece, surroundings))
      .join(""),
  );
}

export function checkAuthored(text: string, place: Place): void {
  const texts = place.attempt(() => parseTemplate(text))?.filter((part) => typeof part === "string") ?? [];
  for (const piece of texts.flatMap((each) => each.split(SHELL_TRIM))) {
    const refusal = checkExpressions(piece);
    if (refusal) place.refuse(refusal);
  }
}
