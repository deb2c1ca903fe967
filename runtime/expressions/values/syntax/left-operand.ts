import { type Argument, type Part, trimEnd } from "./tree.js";

/**
 * A sign counts only where it cannot be a hyphen: at the very start, or after a space or `=`. A decimal is taken
 * whole, to be refused rather than have its last digits summed.
 */
const NUMBER_AT_END = /(?:(?<=[\s=])[+-])?(?<!\d)(?:\d+\.(?=\d))?\d*$/;
const LONGER_THAN_ANY_NUMBER = 32;

/**
 * Removes the number that `parts` end in, as the left side of `%%PLUS` or `%%MINUS`. It may be made of digits and
 * expressions, as in `20%%OYEAR`, and text before it stays, as in `day=%%DAY`.
 */
export function takeLeftOperand(parts: Part[]): Argument | undefined {
  trimEnd(parts);
  const textBefore = parts.findLastIndex((part) => typeof part === "string" && /\D/.test(part));
  const operand = parts.splice(textBefore + 1);
  const text = parts[textBefore];
  if (typeof text === "string") {
    const tail = (textBefore === 0 ? " " : "") + text.slice(-LONGER_THAN_ANY_NUMBER);
    const number = NUMBER_AT_END.exec(tail)?.[0] ?? "";
    parts[textBefore] = text.slice(0, text.length - number.length);
    operand.unshift(number);
  }
  const source = operand.map((part) => (typeof part === "string" ? part : part.source)).join("");
  return source === "" ? undefined : { parts: operand, source };
}
