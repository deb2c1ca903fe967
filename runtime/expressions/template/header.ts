// How a value stays text in an HTTP header.
import { Refusal } from "../../definitions/index.js";
import { type Piece, plainText } from "./piece.js";

/** What HTTP allows as a method, or as the name of a header or a cookie. */
export function isHttpToken(text: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(text);
}

export function encodeHeader(name: string, pieces: readonly Piece[]): string {
  const text = plainText(pieces);
  if (/[\r\n]/.test(text)) throw new Refusal(`the header ${name} cannot hold a line break`);
  if (/(?!\t)\p{Cc}/u.test(text)) throw new Refusal(`the header ${name} cannot hold a control character`);
  return text;
}

/** A value that is part of a cookie cannot start another. One that is the whole header can hold several. */
export function encodeCookie(pieces: readonly Piece[]): string {
  for (const piece of pieces) {
    if (pieces.length > 1 && typeof piece !== "string" && piece.text.includes(";")) {
      throw new Refusal(`${piece.source} holds a semicolon, which would start another cookie`);
    }
  }
  return encodeHeader("Cookie", pieces);
}
