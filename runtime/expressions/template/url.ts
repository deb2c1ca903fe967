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

/** Each piece by itself, so that a "%" of the author's cannot take the start of a value for its digits. */
function encodePiece(piece: Piece): string {
  return typeof piece === "string" ? makeSendable(piece) : percentEncode(piece.text);
}

/** Text for a query or a form: each value is percent-encoded once. */
export function encodeField(pieces: readonly Piece[]): string {
  let text = "";
  for (const piece of pieces) text += encodePiece(piece);
  return text;
}

/** A path, which can end in a query. A value cannot add, drop or climb a segment. */
export function encodePath(pieces: readonly Piece[]): string {
  let path = "";
  let suspects: { readonly source: string; readonly at: number }[] | undefined;
  for (const piece of pieces) {
    if (typeof piece !== "string" && /^\.{0,2}$/.test(piece.text)) {
      (suspects ??= []).push({ source: piece.source, at: path.length });
    }
    path += encodePiece(piece);
  }
  const query = suspects && path.includes("?") ? path.indexOf("?") : path.length;
  for (const { source, at } of suspects ?? []) {
    if (at > query) break;
    // A segment that does harm is no longer than two characters, so three on each side tell.
    const before = path.slice(Math.max(0, at - 3), at).replace(/^.*\//, "");
    const segment = before + path.slice(at, at + 3).replace(/[/?].*/, "");
    if (segment === "") throw new Refusal(`${source} is empty, which would leave a segment out of the path`);
    if (/^\.{1,2}$/.test(segment)) throw new Refusal(`${source} cannot make "${segment}" a segment of the path`);
  }
  return path;
}

const HTTP_URL = /^(https?):\/\/([^/?#\\]*)([^?#]*)(?:\?([^#]*))?/i;

/**
 * Adds an encoded path to the path of `base`, and encoded `name=value` fields to its query. `base` is not normalised:
 * that would break a signed URL, and change a secret one so that it is no longer masked.
 */
export function joinUrl(base: string, path = "", fields: readonly string[] = []): string {
  const { origin, pathname, search } = splitUrl(base.trim());
  const mark = path.includes("?") ? path.indexOf("?") : path.length;
  const segments = path.slice(0, mark);
  const joined = segments ? `${pathname.replace(/\/$/, "")}/${segments.replace(/^\//, "")}` : pathname || "/";
  const query = [search, path.slice(mark + 1), ...fields].filter(Boolean).join("&");
  return `${origin}${joined}${query && `?${query}`}`;
}

function splitUrl(text: string): { origin: string; pathname: string; search: string } {
  if (text === "") throw new Refusal("the URL is empty");
  const [, scheme, authority = "", pathname = "", search = ""] = HTTP_URL.exec(text) ?? [];
  if (scheme === undefined)
    throw new Refusal(`the URL "${withoutLogin(text)}" does not start with http:// or https://`);
  const origin = `${scheme.toLowerCase()}://${authority}`;
  const url = pathname.startsWith("\\") || /[\t\r\n]/.test(authority) ? null : URL.parse(origin);
  if (!url) throw new Refusal(`"${withoutLogin(text)}" is not a valid URL`);
  const sendable = (part: string): string => part.replace(/[^!-~]+|["<>]/g, percentEncode);
  return {
    origin: /^[\w.:[\]-]+$/.test(authority) ? origin : url.href.slice(0, -1),
    pathname: sendable(pathname),
    search: sendable(search),
  };
}

/** For a message: a password in a URL that cannot be read is not known as a secret. */
function withoutLogin(url: string): string {
  const scheme = /^\w+:\/\//.exec(url)?.[0] ?? "";
  return scheme + url.slice(Math.max(scheme.length, url.lastIndexOf("@") + 1));
}
