import {
  type Place,
  type PluginDefinition,
  checkDocument,
  pluginSchema,
  suggest,
  tidyProblems,
} from "../../definitions/index.js";
import type { Plugin } from "../plugin.js";
import type { SoapUse, StepContext } from "./action.js";
import { compileAttributes, compileDependency } from "./attributes.js";
import { Compiler } from "./compiler.js";
import { compileConnectionTest, compileLoad } from "./operations.js";
import { compileRestParts } from "./rest.js";
import { compileStep, compileSteps } from "./step.js";

export interface Compilation {
  /** It can be run only if the document's source has no errors. */
  readonly plugin?: Plugin;
  readonly soapUses: readonly SoapUse[];
}

/** Checks and compiles a plug-in. Every problem goes to the document's source. */
export function compilePlugin(document: Place): Compilation {
  const definition = checkDocument(document, pluginSchema);
  if (!definition) return { soapUses: [] };
  const compiler = new Compiler(document, definition.substitution === "text");
  if (compiler.pastes) {
    document.at("substitution").warn("values are pasted into commands and requests unescaped", {
      fix: "Whoever sets a value can run code. Remove this line once the plug-in works without it.",
    });
  }
  const presets = new Map(
    Object.entries(definition.presets ?? {}).map(([name, preset]) => [
      name,
      compileRestParts(preset, document.at("presets", name), compiler),
    ]),
  );
  const context: StepContext = { compiler, presets, soapUses: [] };
  const [pre, post] = (["pre", "post"] as const).map(
    (role) => definition[role] && compileStep(definition[role], role, role, document.at(role), context),
  );
  const attributes = compileAttributes(definition, document, compiler);
  const { name, title = name, description, connectionTest, dependencies = [] } = definition;

  const plugin: Plugin = {
    name,
    title,
    description,
    pastes: compiler.pastes,
    attributes,
    dependencies: dependencies.map((rule, index) =>
      compileDependency(rule, document.at("dependencies", index), attributes),
    ),
    show: compileShow(definition, document.at("show"), compiler),
    steps: [pre ?? [], compileSteps(definition.steps, document.at("steps"), context), post ?? []].flat(),
    connectionTest:
      connectionTest && compileConnectionTest(connectionTest, document.at("connectionTest"), { pre, post }, context),
    loads: new Map(
      Object.entries(definition.attributes ?? {}).flatMap(([attribute, { load }]) =>
        load
          ? [[attribute, compileLoad(load, document.at("attributes", attribute, "load"), { pre, post }, context)]]
          : [],
      ),
    ),
    // Last, when everything above has had its say.
    warnings: tidyProblems(document.source.problems).filter(({ severity }) => severity === "warning"),
  };
  return { plugin, soapUses: context.soapUses };
}

function compileShow({ show = {} }: PluginDefinition, place: Place, { parameters }: Compiler): Map<string, string> {
  for (const name of Object.keys(show)) {
    if (!parameters.has(name))
      place.at(name).key.warn(`no rule keeps "${name}", so it is never shown`, { fix: suggest(name, parameters) });
  }
  return new Map(Object.entries(show).map(([name, label]) => [name, label || name]));
}
