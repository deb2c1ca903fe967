// Where a stored document sets variables, and where it uses them.
import { isMap } from "../definitions/index.js";
import { variablesIn } from "../expressions/index.js";

export interface VariableMention {
  readonly variable: string;
  readonly how: "set" | "used";
  /** Such as `triggers.0.variables`. */
  readonly path: string;
}

const SECTIONS = /^(?:variables|triggers\.\d+\.variables|on\.\d+\.set|on\.\d+\.start(?:\.\d+)?\.variables)$/;
/** Elsewhere only `{{var.name}}` names a variable. */
const WITH_EXPRESSIONS =
  /^(?:variables|values|with|command|characteristics\.[^.]+\.command|triggers\.\d+\.variables|(?:attributes|connection)\.[^.]+\.default)(?:\.|$)/;
const WATCHED = /^triggers\.\d+\.(?:file(?:\.path)?$|monitor\.(?:ping|url|command))/;
const NAMED_OUTRIGHT = /^needs\b.*\.variable$/;

/** `data` is the document as parsed JSON. */
export function mentionsOfVariables(
  kind: string,
  data: unknown,
  isVariable: (name: string) => boolean,
): VariableMention[] {
  const found: VariableMention[] = [];
  function visit(value: unknown, path: string): void {
    if (typeof value === "string") {
      const text = WITH_EXPRESSIONS.test(path) || WATCHED.test(path) ? value : value.replace(/[$@%]/g, " ");
      const names = NAMED_OUTRIGHT.test(path) ? [value].filter(isVariable) : variablesIn(text, isVariable);
      for (const variable of names) found.push({ variable, how: "used", path });
      return;
    }
    const isSection = SECTIONS.test(path) || (kind === "variables" && path === "values");
    for (const [key, item] of isMap(value) || Array.isArray(value) ? Object.entries(value) : []) {
      if (isSection && isVariable(key)) found.push({ variable: key, how: "set", path });
      if (isSection || key !== "description") visit(item, path === "" ? key : `${path}.${key}`);
    }
  }
  visit(data, "");
  return found;
}
