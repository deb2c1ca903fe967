// A form needs only a plug-in's attributes and dependencies. Compiled alone, they are quick, and no fault elsewhere matters.
import { isMap, readDocument } from "../../runtime/definitions/index.js";
import { type Plugin, compilePlugin, decidersOf } from "../../runtime/pipeline/index.js";
import { mapOf } from "../draft/data.js";
import type { Data } from "../text/index.js";

/** A plug-in of which only `attributes` and `dependencies` count. */
export type Form = Plugin;

export const SECTIONS = ["connection", "attributes"] as const;
export type SectionKey = (typeof SECTIONS)[number];

/** Equal texts give equal forms. `namesIn` gives the order written, which an object loses for names that are numbers. */
export function formSource(plugin: Data | undefined, namesIn?: (section: SectionKey) => readonly string[]): string {
  const sections = SECTIONS.map((section) => {
    const attributes = mapOf(mapOf(plugin)[section]);
    const names = namesIn && isMap(mapOf(plugin)[section]) ? namesIn(section) : Object.keys(attributes);
    const entries = names.map(
      (name) => `${JSON.stringify(name)}: ${JSON.stringify({ ...mapOf(attributes[name]), load: undefined })}`,
    );
    return `"${section}": {${entries.join(",\n")}}`;
  });
  return `{${sections.join(",\n")},\n"dependencies": ${JSON.stringify(mapOf(plugin).dependencies ?? [])}}`;
}

/** What is wrong in the source is left out. */
export function compileForm(source: string): Form {
  const { document } = readDocument(source, "plug-in", { file: "form.json" });
  const plugin = document && compilePlugin(document).plugin;
  if (!plugin) return compileForm("{}");
  // A rule that has lost its conditions would always hold.
  return { ...plugin, dependencies: plugin.dependencies.filter(({ when }) => when.length > 0) };
}

/** A connection is stored before any job's values are known, so what those decide is open, and not required. */
export function connectionPart(form: Form): Form {
  const own = [...form.attributes].filter(([, { group }]) => group === "connection");
  const isSettled = (name: string): boolean =>
    decidersOf(name, form).every((decider) => form.attributes.get(decider)?.group === "connection");
  return {
    ...form,
    attributes: new Map(
      own.map(([name, each]) => [name, isSettled(name) ? each : { ...each, state: "visible", required: false }]),
    ),
    dependencies: form.dependencies.map(({ when, set }) => ({
      when,
      set: new Map([...set].filter(([name]) => isSettled(name))),
    })),
  };
}
