import { FORMAT, type PluginDefinition } from "../../definitions/index.js";
import { compact, keptIn, unless } from "../plugin/data.js";
import { translateForm } from "./form/form.js";
import type { Fields } from "./source/fields.js";
import { INERT } from "./source/inert-keys.js";
import { translateConnectionTest, translateJob } from "./steps/sequence.js";

export function translatePlugin(root: Fields): PluginDefinition {
  const app = root.child("app");
  app.ignore(INERT.app);
  const type = executionTypeOf(app);
  const job = translateJob(type);
  type.ignore(["opsCP"]);
  const connectionTest = app.flag("isCpTestEnabled") ? translateConnectionTest(type) : undefined;
  const form = translateForm(app, type, job);

  const title = app.setting("displayName");
  const name = app.setting("name") || title || "imported";
  if (app.setting("name") === "") app.warn("name", `the plug-in has no name, so it is called "${name}"`);
  return compact({
    format: String(FORMAT),
    name,
    title: unless(name, title) || undefined,
    description: app.setting("desc") || undefined,
    substitution: "text",
    ...form,
    show: translateShow(type, new Set(keptIn(job))),
    connectionTest,
    ...job,
  });
}

function executionTypeOf(app: Fields): Fields {
  const types = app.list("executionTypes");
  const chosen = types.find((type) => type.setting("executionTypeName") === "default") ?? types[0];
  for (const other of types.filter((type) => type !== chosen)) {
    other.ignore();
    other.warn(undefined, "only one execution type is translated, and this is another");
  }
  return chosen ?? app.child("executionTypes");
}

/** The export's list is stale, so only those that something keeps are shown. */
function translateShow(type: Fields, kept: ReadonlySet<string>): Record<string, string> {
  const position = (parameter: Fields): number => Number(parameter.setting("index") || NaN);
  const shown = type
    .list("params")
    .filter((parameter) => parameter.setting("group") === "output" && parameter.flag("showInActive"))
    .filter((parameter) => kept.has(parameter.name("name")));
  const placed = shown.filter((each) => position(each) >= 0).sort((a, b) => position(a) - position(b));
  return Object.fromEntries(
    [...new Set([...placed, ...shown])].map((each) => [each.name("name"), each.setting("label") || each.name("name")]),
  );
}
