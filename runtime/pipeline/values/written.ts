// A value in a job's `with`. Of all templates it knows only those of variables and of the account.
import { type Template, fillText, mapText, parseTemplate } from "../../expressions/index.js";
import type { Surroundings } from "../job.js";
import { resolveAuthored, surroundingValue } from "../scope.js";

/** Throws a Refusal. */
export function writtenTemplate(text: string): Template {
  return text.includes("{{") ? parseTemplate(text, ["var", "account"]) : [text];
}

/** Throws a Refusal. */
export function resolveWritten(text: string, surroundings: Surroundings): string {
  return fillText(
    mapText(writtenTemplate(text), (part) => resolveAuthored(part, surroundings)),
    {
      pastes: false,
      lookup(placeholder) {
        const value = surroundingValue(placeholder, surroundings);
        return value === undefined ? undefined : { text: value };
      },
    },
  );
}
