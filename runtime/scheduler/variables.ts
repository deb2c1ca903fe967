// Variables as an author writes them: on an account, a trigger, a job, a folder or the server.
import * as z from "zod";
import { type Place, field } from "../definitions/index.js";
import { checkExpressions } from "../expressions/index.js";

const { flag, keys, optional, text, textOrEmpty } = field;

const variableSchema = keys({
  value: optional(text, "Its text, which can hold expressions. Default: empty."),
  locked: optional(flag, "Nothing that is looked up before it can override it."),
  required: optional(flag, "It must be overridden before a run starts."),
  resolveOnRerun: optional(flag, "Each further attempt of a run resolves it again."),
  description: optional(text, "What it is for."),
});

export const variablesField = z.record(z.string(), z.union([textOrEmpty, variableSchema]));
export type VariablesValue = z.output<typeof variablesField>;
export type VariableDefinition = z.output<typeof variableSchema> & { readonly value: string };

/** In its long form. */
export function definitionOf(written: VariablesValue[string]): VariableDefinition {
  return typeof written === "string" ? { value: written } : { ...written, value: written.value ?? "" };
}

export function isVariableName(name: string): boolean {
  return /^[^\p{Cc}\p{Cs}{}]{1,200}$/u.test(name) && name.trim() === name;
}

/** All that needs no other document. */
export function checkVariables(variables: VariablesValue | undefined, place: Place): void {
  for (const [name, written] of Object.entries(variables ?? {})) {
    const { value, locked, required } = definitionOf(written);
    if (!isVariableName(name)) place.at(name).key.error(`"${name}" cannot be the name of a variable`);
    if (locked && required) place.at(name, "required").key.error(`"${name}" cannot be both locked and required`);
    const refusal = checkExpressions(value);
    if (refusal) place.at(name, "value").refuse(refusal);
  }
}
