import { lengthWithoutLineEnd } from "../engine.js";

/** Whether something that has no width holds at a position of a text that is searched up to `end`. */
export type Anchor = (text: string, at: number, end: number) => boolean;

export const textStart: Anchor = (_, at) => at === 0;
const textEnd: Anchor = (_, at, end) => at === end;
const lineStart: Anchor = (text, at) => at === 0 || text[at - 1] === "\n";
const lineEnd: Anchor = (text, at, end) => at === end || text[at] === "\n";
const wordBoundary: Anchor = (text, at) => isWord(text.charAt(at - 1)) !== isWord(text.charAt(at));

export function anchorOf(token: string, isMultiline: boolean): Anchor | undefined {
  switch (token) {
    case "^":
      return isMultiline ? lineStart : textStart;
    case "$":
      return isMultiline ? lineEnd : textEnd;
    case "\\A":
      return textStart;
    case "\\Z":
    case "\\z":
      return textEnd;
    case "\\b":
      return wordBoundary;
    case "\\B":
      return (text, at, end) => !wordBoundary(text, at, end);
    default:
      return undefined;
  }
}

export function orBeforeFinalLineEnd(anchor: Anchor): Anchor {
  return (text, at, end) => anchor(text, at, end) || (at >= text.length - 2 && at === lengthWithoutLineEnd(text));
}

function isWord(character: string): boolean {
  return /\w/.test(character);
}
