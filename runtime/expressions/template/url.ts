// How a value stays text in a URL or a form.
import { Refusal } from "../../definitions/index.js";
import type { Piece } from "./piece.js";

export function percentEncode(text: string): string {
  const encoded = encodeURIComponent(text.replace(/\p{Surrogate}/gu, "\uFFFD"));
  return encoded.replace(/[!'()]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Encodes only what cannot be sent as it is, so text that is already encoded does not change. */
function makeSendable(text: string): string {
  return text.replace(/[^\w.~:/?[\]@!$&'()*+,;=%-]+|%(?![\da-fA-F]{2})/g, percentEncode);
}

/** Text for a query or a form: each value is percent-encoded once. */
export function encodeField(pieces: readonly Piece[]): string {
  let text = "";
  for (const piece of pieces) text += typeof piece === "string" ? piece : percentEncode(piece.text);
  return makeSendable(text);
}

/** A path, which can end in a query. A value cannot add, drop or climb a segment. */
export function encodePath(pieces: readonly Piece[]): string {
  let before = "";
  for (const [index, piece] of pieces.entries()) {
    if (typeof piece !== "string" && /^\.{0,2}$/.test(piece.text) && !before.includes("?")) {
      const segment =
        before.slice(before.lastIndexOf("/") + 1) + (encodeField(pieces.slice(index)).split(/[/?]/)[0] ?? "");
      if (segment === "") throw new Refusal(`${piece.source} is empty, which would leave a segment out of the path`);
      if (/^\.{1,2}$/.test(segment))
        throw new Refusal(`${piece.source} cannot make "${segment}" a segment of the path`);
    }
    before += typeof piece === "string" ? piece : percentEncode(piece.text);
  }
  return makeSendable(before);
}

/** Adds an encoded path to the path of `base`, and encoded `name=value` fields to its query. */
export function joinUrl(base: string, path = "", fields: readonly string[] = []): string {
  const url = parseHttpUrl(base);
  const login = url.username || url.password ? `${url.username}:${url.password}@` : "";
  const mark = path.includes("?") ? path.indexOf("?") : path.length;
  const segments = path.slice(0, mark);
  const pathname = segments ? `${url.pathname.replace(/\/$/, "")}/${segments.replace(/^\//, "")}` : url.pathname;
  const query = [url.search.slice(1), path.slice(mark + 1), ...fields].filter(Boolean).join("&");
  return `${url.protocol}//${login}${url.host}${pathname}${query && `?${query}`}`;
}

function parseHttpUrl(text: string): URL {
  if (text.trim() === "") throw new Refusal("the URL is empty");
  if (!/^\s*https?:\/\//i.test(text)) throw new Refusal(`the URL "${text}" does not start with http:// or https://`);
  try {
    return new URL(text);
  } catch {
    throw new Refusal(`"${text.replace(/(?<=\/\/).*@/s, "")}" is not a valid URL`);
  }
}
