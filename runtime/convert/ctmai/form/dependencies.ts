import type { DependencyDefinition, FieldState } from "../../../definitions/index.js";
import type { Fields, Vocabulary } from "../source/fields.js";
import { INERT } from "../source/inert-keys.js";
import { STATES } from "./attribute.js";
import { optionsOf } from "./choices.js";
import type { Form, FormField } from "./form.js";

const OPERATORS: Vocabulary<"equals" | "notEquals"> = {
  known: { Equals: "equals" },
  likely: { NotEquals: "notEquals", NotEqual: "notEquals", NotEqualTo: "notEquals", eq: "equals", ne: "notEquals" },
};

export function translateDependencies(app: Fields, form: Form): DependencyDefinition[] {
  return [...app.list("dependencyConditions"), ...app.list("cpDependencyConditions")].flatMap((source) => {
    const [condition, actions] = [source.child("onCondition"), source.list("doList")];
    for (const part of [source, condition, ...actions]) part.ignore(INERT.dependency);
    const decider = condition.name("onName");
    source.subject = `dependency on "${decider}"`;

    const operator = condition.word("onOp", OPERATORS) ?? "equals";
    const value = valueOf(form.get(decider), condition);
    const set = actions.flatMap((action) => stateChange(action, decider, form));
    if (value !== undefined && source.obstacles.length === 0) {
      const when = { [decider]: operator === "equals" ? value : { notEquals: value } };
      return set.length === 0 ? [] : [{ when, set: Object.fromEntries(set) }];
    }
    // We refuse a value for a hidden attribute, so one that nothing shows any more could never be set.
    for (const [name, state] of set) if (state === "visible") delete form.get(name)?.definition.state;
    source.warn(undefined, "it is left out, and the attributes that it would show are always visible");
    return [];
  });
}

/** The export names an option as users see it. */
function valueOf(field: FormField | undefined, condition: Fields): string | undefined {
  const shown = condition.text("onValue");
  if (field?.definition.type === "select") {
    const options = optionsOf(field.source);
    const option = options.find(({ label }) => label === shown) ?? options.find(({ value }) => value === shown);
    if (option) return option.value;
  } else if (field?.definition.type === "toggle") {
    if (/^(checked|true)$/i.test(shown) || shown === field.source.text("checkedValue")) return "true";
    if (/^(unchecked|false)$/i.test(shown) || shown === field.source.text("uncheckedValue")) return "false";
  } else {
    condition.refuse("onName", "it does not name a select or a toggle");
    return undefined;
  }
  condition.refuse("onValue", `${JSON.stringify(shown)} is not one of the attribute's choices`);
  return undefined;
}

function stateChange(action: Fields, decider: string, form: Form): [string, FieldState][] {
  const name = action.name("doName");
  const state = action.word("doVisibility", STATES, "it changes nothing");
  if (form.has(name) && name !== decider) return state ? [[name, state]] : [];
  action.warn("doName", `"${name}" is not another attribute, so it is left out`);
  return [];
}
