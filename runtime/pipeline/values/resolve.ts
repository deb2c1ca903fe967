import {
  InvalidInput,
  NAME_PATTERN,
  type Place,
  type Problem,
  Refusal,
  nearest,
  suggest,
} from "../../definitions/index.js";
import { UnsetName, fillText, mapText } from "../../expressions/index.js";
import type { Surroundings, Values } from "../job.js";
import type { Attribute, Plugin } from "../plugin.js";
import { JobScope, resolveAuthored } from "../scope.js";
import { acceptDefault, acceptValue } from "./accept.js";
import { inOrderOfUse, namesUsedBy } from "./order.js";
import { decidersOf, fieldStates } from "./states.js";

/** A value handed in at run time. It is plain text: nothing in it is expanded. */
export interface GivenValue {
  readonly name: string;
  readonly value: string | readonly string[];
  /** The only kind of attribute that it may set. */
  readonly group?: Attribute["group"];
  /** Where it was written, if in a file. */
  readonly place?: Place;
}

const FILE_VARIABLE = new RegExp(String.raw`\{\{(${NAME_PATTERN}):([^{}\n]+)\}\}`, "gu");

/**
 * Every attribute's value: the last one given, else its default. Throws InvalidInput with all that is wrong.
 * A load operation or a connection test comes before the form is filled in, so it needs only the `connection`.
 * With `pathOf`, a problem is placed in a request, and not in the plug-in's file.
 */
export function resolveValues(
  plugin: Plugin,
  given: readonly GivenValue[],
  surroundings: Surroundings,
  needs: "all" | "connection" = "all",
  pathOf?: (name: string) => string,
): Values {
  const problems: Problem[] = [];
  const values: Record<string, string | readonly string[]> = {};
  const scope = (): JobScope => new JobScope({ ...surroundings, plugin, values });
  const byName = new Map<string, GivenValue>();
  const refused = new Set<string>();
  const isNeeded = (group: Attribute["group"]): boolean => needs === "all" || group === "connection";

  /** A problem shows where the value was written; failing that, at the attribute. */
  function attempt(name: string, place: Place | undefined, action: () => void): void {
    try {
      if (!refused.has(name)) action();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { message, fix } = error;
      const position = plugin.attributes.get(name)?.position;
      const where = pathOf ? { path: pathOf(name) } : position;
      problems.push(place?.problem("error", message, { fix }) ?? { severity: "error", message, fix, ...where });
      refused.add(name);
    }
  }

  for (const item of given)
    attempt(item.name, item.place?.key, () => byName.set(attributeFor(item, plugin).name, item));
  // A name with a slip in it has been reported, so the attribute that it meant is not also missing.
  const meant = new Set(Array.from(refused, (name) => nearest(name, plugin.attributes.keys())));

  const defaultOf = (attribute: Attribute): ReturnType<typeof acceptValue> => {
    const texts = attribute.default.map((template) =>
      fillText(
        mapText(template, (text) => resolveAuthored(text, surroundings)),
        scope(),
      ),
    );
    return acceptDefault(attribute, texts);
  };
  for (const attribute of inOrderOfUse(plugin.attributes)) {
    const { name, group } = attribute;
    const item = byName.get(name);
    if (!item && (meant.has(name) || namesUsedBy(attribute).some((used) => refused.has(used)))) refused.add(name);
    attempt(name, item?.place, () => {
      if (item) values[name] = acceptValue(attribute, item.value);
      else values[name] = isNeeded(group) ? defaultOf(attribute) : orEmpty(() => defaultOf(attribute));
    });
  }

  const usesRefused = (text: string): boolean => [...refused].some((name) => text.includes(`{{${name}:`));
  const states = fieldStates(plugin, values);
  for (const attribute of plugin.attributes.values()) {
    const { name, group, type, required, label } = attribute;
    const [item, state, value = ""] = [byName.get(name), states.get(name), values[name]];
    // The state is not known if a value that decides it was refused.
    if (refused.size > 0 && decidersOf(name, plugin).some((decider) => refused.has(decider))) continue;
    attempt(name, item?.place, () => {
      if (item && state !== "visible" && JSON.stringify(value) !== JSON.stringify(defaultOf(attribute))) {
        throw new Refusal(`"${name}" is ${state === "hidden" ? "hidden" : "read-only"}, so it cannot be set`, {
          fix: whoDecides(name, plugin),
        });
      }
      if (required && value.length === 0 && state === "visible" && isNeeded(group)) {
        throw new Refusal(`"${name}"${label === name ? "" : ` (${label})`} is required, but has no value`);
      }
      if (type === "file" && !usesRefused(String(value))) values[name] = fillLoadedFile(String(value), scope());
    });
  }
  for (const { names, check } of needs === "all" ? plugin.valueChecks : []) {
    // A message would quote the value, and nothing masks it yet.
    if (names.some((name) => refused.has(name) || plugin.attributes.get(name)?.secret)) continue;
    const name = names.find((each) => byName.has(each)) ?? names[0] ?? "";
    attempt(name, byName.get(name)?.place, () => checkSetting(name, () => check(scope())));
  }
  if (problems.length > 0) throw new InvalidInput(problems);
  return values;
}

function checkSetting(name: string, check: () => unknown): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // An attribute's own texts can name a runtime parameter, which comes later.
    if (!(error instanceof UnsetName))
      throw new Refusal(`"${name}" cannot be used: ${error.message}`, { fix: error.fix });
  }
}

function orEmpty<T>(action: () => T): T | "" {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) return "";
    throw error;
  }
}

/** The attribute that a value is for. Throws a Refusal if there is none. */
export function attributeFor(
  { name, group }: Omit<GivenValue, "value">,
  { attributes, name: plugin }: Plugin,
): Attribute {
  const alike = (): Attribute[] =>
    [...attributes.values()].filter((each) => each.name.toLowerCase() === name.toLowerCase());
  const attribute = attributes.get(name) ?? (alike().length === 1 ? alike()[0] : undefined);
  if (!attribute) {
    const names = [...attributes.values()].filter((each) => !group || each.group === group).map((each) => each.name);
    throw new Refusal(`"${name}" is not an attribute of ${plugin}`, { fix: suggest(name, names) });
  }
  if (group && attribute.group !== group) {
    throw new Refusal(`"${name}" is a ${attribute.group} attribute, so the ${group} cannot set it`);
  }
  return attribute;
}

function whoDecides(name: string, plugin: Plugin): string | undefined {
  const deciders = decidersOf(name, plugin);
  return deciders.length > 0 ? `That depends on the value of "${deciders.join('" and "')}".` : undefined;
}

/** A loaded file can name members of a text area's JSON. Any other braces in it are its own. */
function fillLoadedFile(text: string, scope: JobScope): string {
  return text.replace(FILE_VARIABLE, (source, name: string, member: string) =>
    scope.job.plugin.attributes.get(name)?.type === "textarea"
      ? fillText([{ source, space: "job", name, member, filters: [] }], scope)
      : source,
  );
}
