import { bindScript, unsafeSpots } from "../../../runtime/expressions/shell/index.js";

/** The pieces of `template`, with `value` at every {{v}}. A list is a value with words. */
export function pieces(template, value = "") {
  const insertion = Array.isArray(value)
    ? { source: "{{v}}", text: value.join(","), words: value }
    : { source: "{{v}}", text: value };
  return template.split("{{v}}").flatMap((text, index) => (index === 0 ? [text] : [insertion, text]));
}

/** The bound script with short variable names, and the values in their order. */
export function bound(shell, template, value) {
  const { script, env } = bindScript(pieces(template, value), shell);
  return { script: script.replaceAll("JOBWRIGHT_VALUE_", "V"), values: Object.values(env) };
}

export function problems(shell, template) {
  return unsafeSpots(pieces(template), shell).map((refusal) => refusal.message);
}
