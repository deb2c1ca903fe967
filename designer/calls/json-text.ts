// What is typed as JSON. Nothing is repaired: what is not JSON is refused, with what to do.
import { Refusal } from "../../runtime/definitions/index.js";
import { isJsonLiteral } from "../../runtime/expressions/index.js";
import { JsonText, type Written } from "../text/index.js";

export function jsonBodyOf(text: string): JsonText {
  if (text.trim() === "") throw new Refusal("the body is empty", { fix: "Type JSON, or choose None." });
  const bare = /\{\{([^{}"\s]+?)(\|json)?\}\}/.exec(text.replace(/"(\\.|[^"\\])*("|$)/g, '""'))?.[1];
  if (bare === undefined) return new JsonText(text);
  throw new Refusal(`{{${bare}}} needs quotes`, {
    fix: `Write "{{${bare}}}" for text, or "{{${bare}|json}}" for a number, a list or an object.`,
  });
}

/** A value of the table that is not text. */
export function jsonCellOf(text: string): Written {
  if (isJsonName(text)) return text;
  if (isJsonLiteral(text)) return new JsonText(text);
  throw new Refusal("this must be a number, true, false, null or {{name|json}}");
}

export function isJsonName(text: string): boolean {
  return /^\{\{[^{}]+\|json\}\}$/.test(text);
}

/** Changes only a text that is one name. */
export function withJsonFilter(text: string, wanted: boolean): string {
  return text.replace(/^\{\{([^{}]+?)(\|json)?\}\}$/, wanted ? "{{$1|json}}" : "{{$1}}");
}
