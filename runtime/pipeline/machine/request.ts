// What the driver of a pipeline needs to know about a call, besides the call itself.
import { textFits } from "../../rules/index.js";
import type { Call } from "../call.js";
import type { Action } from "../plugin.js";
import type { JobScope } from "../scope.js";

export function isRepeatable(action: Action, call: Call): boolean {
  return action.repeatable ?? (call.kind === "rest" && (call.method === "GET" || call.method === "HEAD"));
}

export function lineFilter({ append: { filter } }: Action, scope: JobScope): ((line: string) => boolean) | undefined {
  if (!filter) return undefined;
  // A name that is not set fails the step here, before the call is made.
  for (const check of filter.checks) check("", scope);
  return (line) => textFits(filter, line, scope);
}
