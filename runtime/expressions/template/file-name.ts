import { Refusal } from "../../definitions/index.js";
import { type Piece, plainText } from "./piece.js";

/** A file's name within a folder. The author can name sub-folders; a value cannot, and nothing leads outside. */
export function checkFileName(pieces: readonly Piece[]): string {
  for (const piece of pieces) {
    if (typeof piece !== "string" && /[/\\]/.test(piece.text)) {
      throw new Refusal(`${piece.source} holds a slash, but can only be part of a file's name`);
    }
  }
  const name = plainText(pieces);
  if (/\p{Cc}/u.test(name)) throw new Refusal("a file's name cannot hold a line break or another control character");
  const segments = name.split(/[/\\]/);
  if (/^([/\\]|[a-z]:)/i.test(name) || segments.includes("..")) {
    throw new Refusal(`"${name}" leads out of the run's folder`);
  }
  if (/^\.?$/.test(segments.at(-1) ?? "")) throw new Refusal(`"${name}" is not a file's name`);
  return name;
}
