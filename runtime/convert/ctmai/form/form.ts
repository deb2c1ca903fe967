// The attributes of the connection and of the job, as a whole.
import type { AttributeDefinition, PluginDefinition } from "../../../definitions/index.js";
import { namesIn } from "../../plugin/data.js";
import type { Fields } from "../source/fields.js";
import { PROFILE_FIELD } from "../source/names.js";
import { translateAttribute } from "./attribute.js";
import { translateDependencies } from "./dependencies.js";

export interface FormField {
  readonly section: "connection" | "attributes";
  readonly source: Fields;
  readonly definition: AttributeDefinition;
}

/** By our spelling of their names. */
export type Form = ReadonlyMap<string, FormField>;

const GROUPS = { known: { con: "connection", form: "attributes", output: "parameters" } } as const;

const TEMPLATED = ["default", "whenEmpty", "prefix", "suffix", "checked", "unchecked"] as const;

/** Comes after the steps, because they decide whether the profile field is needed. */
export function translateForm(
  app: Fields,
  type: Fields,
  outer: Pick<PluginDefinition, "pre" | "post">,
): Pick<PluginDefinition, "connection" | "attributes" | "dependencies"> {
  const form = new Map<string, FormField>();
  for (const source of type.list("params")) {
    const section = source.word("group", GROUPS, "it is taken as a job attribute") ?? "attributes";
    if (section === "parameters") {
      source.ignore();
      continue;
    }
    const name = source.name("name");
    source.subject = name ? `attribute "${name}"` : undefined;
    if (name === "" || form.has(name)) {
      source.ignore();
      source.warn("name", `this attribute is left out, because ${name ? "an earlier one has its" : "it has no"} name`);
    } else {
      form.set(name, { section, source, definition: translateAttribute(source, section, outer) });
    }
  }
  handleBuiltIns(form, type.names.used);
  breakCircles(form);
  const dependencies = translateDependencies(app, form);
  for (const [name, { source, definition }] of form) {
    const states = [definition.state, ...dependencies.map(({ set }) => set[name])];
    const state = states.find((each) => each === "hidden" || each === "readonly");
    if (state && definition.type !== "label") {
      const message = `while it is ${state === "hidden" ? "hidden" : "read-only"}, any value but its default is refused`;
      source.warn("defaultVisibility", message, "If your jobs set it all the same, make it visible.");
    }
  }
  const section = (wanted: FormField["section"]): Record<string, AttributeDefinition> =>
    Object.fromEntries(
      [...form].flatMap(([name, field]) => (field.section === wanted ? [[name, field.definition]] : [])),
    );
  return { connection: section("connection"), attributes: section("attributes"), dependencies };
}

function handleBuiltIns(form: Map<string, FormField>, used: ReadonlySet<string>): void {
  if (!used.has(PROFILE_FIELD)) form.delete(PROFILE_FIELD);
  // An exported job picks its profile elsewhere, and never sets this field.
  delete form.get(PROFILE_FIELD)?.definition.required;
  form
    .get(PROFILE_FIELD)
    ?.source.warn("name", "it is not filled in with the connection's name, and is empty unless the job sets it");
  form
    .get("AI_RUNAS")
    ?.source.warn(
      "name",
      "it is not applied: commands run as the user that Jobwright runs as",
      "Use sudo in the script.",
    );
}

/** Our attributes cannot be made from one another in a circle. */
function breakCircles(form: Form): void {
  const leadsTo = (goal: string, text: unknown): boolean => {
    const reached = new Set(namesIn(text));
    for (const name of reached) {
      const { definition = {} } = form.get(name) ?? {};
      for (const used of namesIn(TEMPLATED.map((key) => definition[key]))) reached.add(used);
    }
    return reached.has(goal);
  };
  for (const [name, { source, definition }] of form) {
    for (const key of TEMPLATED.filter((each) => leadsTo(name, definition[each]))) {
      Reflect.deleteProperty(definition, key);
      source.warn(undefined, `its "${key}" is left out, because it is made from the attribute itself`);
    }
  }
}
