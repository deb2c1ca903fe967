import { InvalidInput, Refusal, decodeFile } from "../../definitions/index.js";
import type { DocumentSource } from "../../documents/index.js";
import { bundleSchema } from "../../protocol/index.js";
import { badValue } from "../rejection.js";

/** Far more than its sources and their files need, and few enough to parse at once. */
const MOST_VALUES = 200_000;

/** Throws InvalidInput. */
export function sourcesOfBundle(bytes: Uint8Array): DocumentSource[] {
  const { data, error } = bundleSchema.safeParse(parse(bytes));
  if (error) {
    const pathOf = (path: readonly PropertyKey[]): string => path.map(String).join(".") || "body";
    const fix = "A bundle is {sources: [{name, text, files}]}.";
    throw new InvalidInput(
      error.issues.map(({ path, message }) => ({ severity: "error", path: pathOf(path), message, fix })),
    );
  }
  if (data.sources.length === 0) throw badValue("sources", "the bundle holds no source");
  return data.sources.map(({ name, text, files }) => ({ name, content: text, files }));
}

function parse(bytes: Uint8Array): unknown {
  try {
    const text = decodeFile(bytes);
    if (isCrowded(text)) throw new Refusal("this holds too many values for a bundle");
    return JSON.parse(text);
  } catch (error) {
    // The parser's message quotes the body, which can hold a secret.
    throw badValue("body", error instanceof Refusal ? error.message : "this is not valid JSON");
  }
}

function isCrowded(json: string): boolean {
  for (let at = 0, count = 0, quoted = false; at < json.length; at++) {
    const character = json[at];
    if (character === '"') quoted = !quoted;
    else if (quoted) at += character === "\\" ? 1 : 0;
    else if ((character === "[" || character === "{" || character === ",") && ++count > MOST_VALUES) return true;
  }
  return false;
}
