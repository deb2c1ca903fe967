import type { AttributeDefinition, AttributeType, FieldState, PluginDefinition } from "../../../definitions/index.js";
import { errorsOf } from "../../plugin/check.js";
import { compact, namesIn, unless } from "../../plugin/data.js";
import type { Fields, Vocabulary } from "../source/fields.js";
import { INERT } from "../source/inert-keys.js";
import { reportNamedSecret } from "../source/secrets.js";
import { translateSelect, translateToggle } from "./choices.js";
import { translateLoad } from "./load.js";

const TYPES: Vocabulary<AttributeType> = {
  known: {
    textbox: "text",
    textarea: "textarea",
    password: "password",
    select: "select",
    checkbox: "toggle",
    textLoadBtn: "lookup",
    label: "label",
  },
  likely: { list: "list", file: "file", loadTextFile: "file", loadFile: "file" },
};

const CHARACTERS: Vocabulary<NonNullable<AttributeDefinition["allow"]>> = {
  known: { all: "all", numbers: "numbers" },
  likely: { alphanumeric: "alphanumeric", letters: "letters" },
};

export const STATES: Vocabulary<FieldState> = { known: { visible: "visible", hidden: "hidden", readonly: "readonly" } };

export function translateAttribute(
  source: Fields,
  section: "connection" | "attributes",
  outer: Pick<PluginDefinition, "pre" | "post">,
): AttributeDefinition {
  source.ignore([...INERT.attribute, "isDummy"]);
  const declared = source.word("type", TYPES, "it is taken as text") ?? "text";
  const load = declared === "lookup" ? translateLoad(source, section, outer) : undefined;
  const lacksChoices = declared === "select" && source.list("options").length === 0;
  if (lacksChoices) source.warn("options", "it has no options, so it is taken as text");
  const type = lacksChoices || (declared === "lookup" && !load) ? "text" : declared;
  const allow = source.word("validValues", CHARACTERS, "any character is allowed");
  return compact({
    label: unless(source.name("name"), source.setting("label")) || undefined,
    description: source.setting("description") || undefined,
    type: unless("text", type),
    ...valueSettings(source, type, unless("all", allow)),
    required: (source.flag("isMandatory") && type !== "label" && type !== "toggle") || undefined,
    state: unless("visible", source.word("defaultVisibility", STATES, "it is visible")),
    resolveOnRerun: source.flag("resolveOnRerun") || undefined,
    env: variableOf(source),
    addToPath: source.flag("addToPath") || undefined,
    load,
  });
}

function valueSettings(source: Fields, type: AttributeType, allow: AttributeDefinition["allow"]): AttributeDefinition {
  if (type === "label") return {};
  const stored = source.encodedText("defaultValue", "defaultValue_base64");
  // In a field that cannot hold JSON, these mean "not set".
  const isUnset = /^(\{\}|\[\])$/.test(stored) && (allow !== undefined || type === "select" || type === "password");
  const written = isUnset ? "" : stored;
  // What is reported about a template quotes from it.
  const template = (key: string, text = source.text(key)): string | undefined =>
    (type === "password" ? source.names.rewrite(text) : source.template(key, text)) || undefined;
  if (type === "toggle") return translateToggle(source, written);
  if (type === "file") return { default: template("defaultValue", written) };

  const format = { whenEmpty: template("when_value_empty"), prefix: template("prefix"), suffix: template("suffix") };
  if (type === "select") return { ...translateSelect(source, written), ...format };
  if (type === "password" && (written !== "" || format.whenEmpty !== undefined)) {
    source.warn("defaultValue", "the plug-in's file holds this password's default", "Move it to the connection.");
  } else {
    reportNamedSecret(source, "defaultValue", source.setting("name"), written);
    reportNamedSecret(source, "when_value_empty", source.setting("name"), format.whenEmpty ?? "");
  }
  if (/\$\{|@\w+\(|@@DT/.test(written)) {
    source.warn("defaultValue", "what looks like a ${variable} or an @function in its default is resolved as one");
  }
  return withUsableDefault(source, {
    default: template("defaultValue", written),
    ...format,
    separator: type === "list" ? unless(" ", source.text("separator")) || undefined : undefined,
    allow,
    exclude: (source.flag("isInExcludedChars") && source.text("excludedChars")) || undefined,
  });
}

/** Jobs have run with the default, so it outranks a check that it fails. */
function withUsableDefault(source: Fields, settings: AttributeDefinition): AttributeDefinition {
  const { default: text, prefix = "", suffix = "" } = settings;
  if (typeof text !== "string") return settings;
  const refuses = (check: AttributeDefinition): boolean =>
    errorsOf({ attributes: { "the-attribute": { default: text, ...check } } }).length > 0;
  if (refuses({})) {
    source.warn(
      "defaultValue",
      "the default is no valid expression, so it is used as it is whenever the value is empty",
    );
    return { ...settings, default: undefined, whenEmpty: prefix + text + suffix };
  }
  const checks = namesIn(text).length > 0 ? [] : (["allow", "exclude"] as const);
  const broken = checks.filter((key) => settings[key] !== undefined && refuses({ [key]: settings[key] }));
  for (const key of broken) {
    source.warn(
      key === "allow" ? "validValues" : "excludedChars",
      "this check is left out, because the default fails it",
    );
  }
  return { ...settings, ...Object.fromEntries(broken.map((key) => [key, undefined])) };
}

function variableOf(source: Fields): string | undefined {
  if (!source.flag("useEnvVar")) return undefined;
  const env = source.setting("envVarName") || source.setting("name");
  const [error] = errorsOf({ attributes: { value: { env } } });
  if (error === undefined) return env;
  source.warn("envVarName", `${error}, so commands do not get it`);
  return undefined;
}
