// Attributes with a closed set of values.
import type { AttributeDefinition } from "../../../definitions/index.js";
import { errorsOf } from "../../plugin/check.js";
import { unless } from "../../plugin/data.js";
import type { Fields } from "../source/fields.js";

export interface Option {
  readonly value: string;
  readonly label: string;
}

export function optionsOf(source: Fields): Option[] {
  return source.list("options").map((option) => {
    option.ignore(["uid"]);
    const value = option.text("value");
    if (value.includes("{{")) option.warn("value", "the braces in an option's value stay as they are");
    return { value, label: option.text("name") || value };
  });
}

export function translateSelect(source: Fields, written: string): AttributeDefinition {
  const options = optionsOf(source);
  const index = source.setting("defaultValueIndex");
  const named = options.find(({ value }) => value === written) ?? options.find(({ label }) => label === written);
  const chosen = (written === "" ? undefined : named) ?? (index === "" ? undefined : options[Number(index)]);
  if (written !== "" && !named) {
    const instead = chosen ? "the one that defaultValueIndex names is used" : "there is none";
    source.warn("defaultValue", `the default is not one of the options, so ${instead}`);
  }
  const settings = {
    options: options.map((option) => (option.label === option.value ? option.value : option)),
    default: chosen?.value || undefined,
    hideOptions: source.flag("editableDropdown") || undefined,
  };
  if (
    errorsOf({ attributes: { choice: { type: "select", ...settings } } }).length === 0 &&
    !settings.default?.includes("{{")
  )
    return settings;
  source.warn("defaultValue", "the default would be read as an expression, so there is none");
  return { ...settings, default: undefined };
}

export function translateToggle(source: Fields, written: string): AttributeDefinition {
  const isOn = source.flag("defaultChecked", written !== "" && written === source.text("checkedValue"));
  return {
    default: isOn ? "true" : undefined,
    checked: unless("true", source.template("checkedValue")),
    unchecked: unless("false", source.template("uncheckedValue")),
  };
}
