import { Refusal } from "../../../runtime/definitions/index.js";

/** A path or a pattern in which each `${value}` is an insertion, written `{{v}}`. */
export function filled(strings, ...values) {
  return strings.raw
    .flatMap((text, index) => (index < values.length ? [text, { source: "{{v}}", text: values[index] }] : [text]))
    .filter((piece) => piece !== "");
}

export const piecesOf = (path) => (typeof path === "string" ? [path] : path);

export const texts = (element, path) => element.select(piecesOf(path)).map((hit) => hit.text);

/** The refusal that `action` throws, if it throws. Any other error fails the test. */
export function refusalOf(action) {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
