import {
  FORMAT,
  type Place,
  type PluginDefinition,
  checkDocument,
  incompletePluginSchema,
  pluginSchema,
  suggest,
  tidyProblems,
} from "../../definitions/index.js";
import type { Plugin } from "../plugin.js";
import type { SoapUse, StepContext } from "./action.js";
import { compileAttributes } from "./attributes.js";
import { Compiler } from "./compiler.js";
import { compileDependency } from "./dependencies.js";
import { namesUnder } from "./names.js";
import { compileConnectionTest, compileLoad } from "./operations.js";
import { type Presets, type RestParts, compileRestParts } from "./rest.js";
import { compileStep, compileSteps } from "./step.js";

export interface Compilation {
  /** It can be run only if the document's source has no errors. */
  readonly plugin?: Plugin;
  readonly soapUses: readonly SoapUse[];
}

/** Checks and compiles a plug-in. Every problem goes to the document's source. `isJob`: it wraps a job's `command`. */
export function compilePlugin(document: Place, { isJob = false } = {}): Compilation {
  if (isSomethingElse(document)) return { soapUses: [] };
  const definition = checkDocument(document, pluginSchema) ?? checkDocument(document, incompletePluginSchema);
  if (!definition) return { soapUses: [] };
  const compiler = new Compiler(document, definition.substitution === "text", isJob);
  if (compiler.pastes) {
    document.at("substitution").warn("values are pasted into commands and requests unescaped", {
      fix: "Whoever sets a value can run code. Remove this line once the plug-in works without it.",
    });
  }
  const context: StepContext = { compiler, presets: compilePresets(definition, document, compiler), soapUses: [] };
  const [pre, post] = (["pre", "post"] as const).map(
    (role) => definition[role] && compileStep(definition[role], role, role, document.at(role), context),
  );
  const outer = { pre, post, document };
  const attributes = compileAttributes(definition, document, compiler);
  const { name, title = name, description, connectionTest, dependencies = [] } = definition;

  const plugin: Plugin = {
    text: document.source.text,
    name,
    title,
    description,
    pastes: compiler.pastes,
    attributes,
    dependencies: dependencies.map((rule, index) =>
      compileDependency(rule, document.at("dependencies", index), { attributes, document, compiler }),
    ),
    parameters: compiler.parameters,
    show: compileShow(definition, document.at("show"), compiler),
    steps: [pre ?? [], compileSteps(definition.steps, document.at("steps"), context), post ?? []].flat(),
    connectionTest:
      connectionTest && compileConnectionTest(connectionTest, document.at("connectionTest"), outer, context),
    loads: new Map(
      Object.entries(definition.attributes ?? {}).flatMap(([attribute, { load }]) =>
        load ? [[attribute, compileLoad(load, document.at("attributes", attribute, "load"), outer, context)]] : [],
      ),
    ),
    runsCommands: compiler.runsCommands,
    variableUses: compiler.variableUses,
    valueChecks: compiler.valueChecks,
    // Last, when everything above has had its say.
    warnings: tidyProblems(document.source.problems).filter(({ severity }) => severity === "warning"),
  };
  return { plugin, soapUses: context.soapUses };
}

/** Our keys mean nothing in another kind of document or a later format, so only that is reported. */
function isSomethingElse(document: Place): boolean {
  const written = new Map(document.entries().map(([key, { node }]) => [key, node.value]));
  const [kind, format] = [written.get("kind"), written.get("format")];
  if (typeof kind === "string" && kind.toLowerCase() !== "plugin") {
    document.at("kind").error(`this document is of kind "${kind}", but a plug-in is needed`);
    return true;
  }
  if (typeof format !== "string" || !/^\d+$/.test(format) || Number(format) <= FORMAT) return false;
  document.at("format").error(`format ${format} needs a later Jobwright`, { fix: `This one reads format ${FORMAT}.` });
  return true;
}

function compilePresets({ presets = {} }: PluginDefinition, document: Place, compiler: Compiler): Presets {
  // What was taken out for a fault may have been the URL or the method, and its users are not to blame.
  const standIn = { url: [], method: () => undefined };
  const compiled = new Map<string, RestParts>(
    namesUnder(document, "presets").map((name) => [name, { ...standIn, headers: new Map(), query: new Map() }]),
  );
  for (const [name, preset] of Object.entries(presets)) {
    const place = document.at("presets", name);
    compiled.set(name, { ...(place.node.removed && standIn), ...compileRestParts(preset, place, compiler) });
  }
  return compiled;
}

function compileShow({ show = {} }: PluginDefinition, place: Place, { parameters }: Compiler): Map<string, string> {
  for (const name of Object.keys(show)) {
    if (!parameters.has(name))
      place.at(name).key.warn(`no rule keeps "${name}", so it is never shown`, { fix: suggest(name, parameters) });
  }
  return new Map(Object.entries(show).map(([name, label]) => [name, label || name]));
}
