// The methods of JavaScript's strings and lists that filters use. `match` is not here: it takes a pattern, not a value.
import { equal } from "./compare.js";
import { JsonNumber, scalarText, sizeOf, type JsonValue } from "./value.js";

export interface Method {
  readonly takesArgument: boolean;
  /** An operand that is missing is null. */
  apply(operand: JsonValue, argument: JsonValue | undefined): JsonValue | undefined;
}

export const LENGTH: Method = { takesArgument: false, apply: sizeOf };

export const METHODS: ReadonlyMap<string, Method> = new Map<string, Method>([
  ["startsWith", textTest((text, part) => text.startsWith(part))],
  ["endsWith", textTest((text, part) => text.endsWith(part))],
  ["includes", { takesArgument: true, apply: (whole, part) => indexOf(whole, part) >= 0 }],
  ["indexOf", { takesArgument: true, apply: (whole, part) => new JsonNumber(String(indexOf(whole, part))) }],
  ["toLowerCase", textChange((text) => text.toLowerCase())],
  ["toUpperCase", textChange((text) => text.toUpperCase())],
  ["trim", textChange((text) => text.trim())],
]);

function textTest(test: (text: string, part: string) => boolean): Method {
  return {
    takesArgument: true,
    apply(operand, argument) {
      const [text, part] = [scalarText(operand), scalarText(argument)];
      return text !== undefined && part !== undefined && test(text, part);
    },
  };
}

function textChange(change: (text: string) => string): Method {
  return {
    takesArgument: false,
    apply(operand) {
      const text = scalarText(operand);
      return text === undefined ? undefined : change(text);
    },
  };
}

/** In a text it counts characters, as `length` does. */
function indexOf(whole: JsonValue, part: JsonValue | undefined): number {
  if (part === undefined) return -1;
  if (Array.isArray(whole)) return whole.findIndex((item) => equal(item, part));
  const [text, wanted] = [scalarText(whole), scalarText(part)];
  if (text === undefined || wanted === undefined) return -1;
  const index = text.indexOf(wanted);
  return index < 0 ? -1 : Array.from(text.slice(0, index)).length;
}
