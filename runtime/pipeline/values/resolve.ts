import { InvalidInput, NAME_PATTERN, type Place, type Problem, Refusal, suggest } from "../../definitions/index.js";
import { fillText, mapText } from "../../expressions/index.js";
import type { Surroundings, Values } from "../job.js";
import type { Attribute, Plugin } from "../plugin.js";
import { JobScope, resolveAuthored } from "../scope.js";
import { acceptValue } from "./accept.js";
import { inOrderOfUse } from "./order.js";
import { fieldStates } from "./states.js";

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
 */
export function resolveValues(
  plugin: Plugin,
  given: readonly GivenValue[],
  surroundings: Surroundings,
  needs: "all" | "connection" = "all",
): Values {
  const problems: Problem[] = [];
  const values: Record<string, string | readonly string[]> = {};
  const scope = (): JobScope => new JobScope({ ...surroundings, plugin, values });
  const byName = new Map<string, GivenValue>();
  const refused = new Set<string>();

  /** A problem shows where the value was written; failing that, at the attribute. */
  function attempt(name: string, place: Place | undefined, action: () => void): void {
    try {
      if (!refused.has(name)) action();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { message, fix } = error;
      const position = plugin.attributes.get(name)?.position;
      problems.push(place?.problem("error", message, { fix }) ?? { severity: "error", message, fix, ...position });
      refused.add(name);
    }
  }

  for (const item of given)
    attempt(item.name, item.place?.key, () => byName.set(attributeFor(item, plugin).name, item));

  const defaultOf = (attribute: Attribute): ReturnType<typeof acceptValue> => {
    const texts = attribute.default.map((template) =>
      fillText(
        mapText(template, (text) => resolveAuthored(text, surroundings)),
        scope(),
      ),
    );
    return acceptValue(attribute, texts);
  };
  for (const attribute of inOrderOfUse(plugin.attributes)) {
    const item = byName.get(attribute.name);
    attempt(attribute.name, item?.place, () => {
      values[attribute.name] = item ? acceptValue(attribute, item.value) : defaultOf(attribute);
    });
  }

  const states = fieldStates(plugin, values);
  for (const attribute of plugin.attributes.values()) {
    const { name, group, type, required, label } = attribute;
    const [item, state, value = ""] = [byName.get(name), states.get(name), values[name]];
    attempt(name, item?.place, () => {
      if (item && state !== "visible" && value.length > 0 && String(value) !== String(defaultOf(attribute))) {
        throw new Refusal(`"${name}" is ${state === "hidden" ? "hidden" : "read-only"}, so it cannot be set`, {
          fix: whoDecides(name, plugin),
        });
      }
      if (required && value.length === 0 && state === "visible" && (needs === "all" || group === "connection")) {
        throw new Refusal(`"${name}"${label === name ? "" : ` (${label})`} is required, but has no value`);
      }
      if (type === "file") values[name] = fillLoadedFile(String(value), scope());
    });
  }
  if (problems.length > 0) throw new InvalidInput(problems);
  return values;
}

function attributeFor({ name, group }: GivenValue, { attributes, name: plugin }: Plugin): Attribute {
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

function whoDecides(name: string, { dependencies }: Plugin): string | undefined {
  const deciders = new Set(
    dependencies.filter(({ set }) => set.has(name)).flatMap(({ when }) => when.map((w) => w.name)),
  );
  return deciders.size > 0 ? `That depends on the value of "${[...deciders].join('" and "')}".` : undefined;
}

/** A loaded file can name members of a text area's JSON. Any other braces in it are its own. */
function fillLoadedFile(text: string, scope: JobScope): string {
  return text.replace(FILE_VARIABLE, (source, name: string, member: string) =>
    scope.job.plugin.attributes.get(name)?.type === "textarea"
      ? fillText([{ source, space: "job", name, member, filters: [] }], scope)
      : source,
  );
}
