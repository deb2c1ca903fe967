// How a value stays text in a request's body.
import { Refusal } from "../../definitions/index.js";
import { type Insertion, type Piece, plainText } from "./piece.js";
import { percentEncode } from "./url.js";
import { escapeXml, refuseNonXml } from "./xml-text.js";

export function encodeBody(pieces: readonly Piece[], contentType: string): string {
  if (/^[^;]*(json|javascript)/i.test(contentType)) return encodeJson(pieces);
  if (/^[^;]*(xml|html)/i.test(contentType)) return encodeXml(pieces);
  if (!/x-www-form-urlencoded/i.test(contentType)) return plainText(pieces);
  return pieces.map((piece) => (typeof piece === "string" ? piece : percentEncode(piece.text))).join("");
}

export function escapeJson(text: string): string {
  return JSON.stringify(text).slice(1, -1);
}

export function isJsonLiteral(text: string): boolean {
  return /^(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null)$/.test(text);
}

/** Inside a string a value is escaped. Outside one, it is exactly one JSON value. */
export function encodeJson(pieces: readonly Piece[]): string {
  let json = "";
  let inString = false;
  let escaped = false;
  for (const piece of pieces) {
    if (typeof piece === "string") {
      for (const character of piece) {
        if (character === '"' && !escaped) inString = !inString;
        escaped = character === "\\" && !escaped;
      }
      json += piece;
    } else if (escaped) {
      throw new Refusal(`the backslash before ${piece.source} would undo its escaping`, { culprit: piece.source });
    } else if (inString) {
      json += escapeJson(piece.text);
    } else {
      json += piece.isJson || isJsonLiteral(piece.text) ? piece.text : JSON.stringify(piece.text);
    }
  }
  return json;
}

// For each thing that opens a stretch of XML, what closes it.
const XML_CLOSERS: Readonly<Record<string, string>> = {
  "<![CDATA[": "]]>",
  "<!--": "-->",
  "<": ">",
  '"': '"',
  "'": "'",
};

// A new section starts wherever a value, alone or with its neighbours, could spell the end of this one.
const NEW_CDATA = "]]><![CDATA[";

export function encodeXml(pieces: readonly Piece[]): string {
  let xml = "";
  const open: string[] = [];
  let afterBracket = false;
  for (const piece of pieces) {
    if (typeof piece !== "string") {
      if (afterBracket && open.at(-1) === "<![CDATA[") xml += NEW_CDATA;
      xml += escapeXmlIn(open.at(-1), piece);
      afterBracket = false;
      continue;
    }
    if (piece !== "") afterBracket = piece.endsWith("]");
    xml += piece;
    for (const [token] of piece.matchAll(/<!\[CDATA\[|<!--|\]\]>|-->|[<>"']/g)) {
      const inside = open.at(-1);
      if (inside === undefined ? token.startsWith("<") : inside === "<" && /["']/.test(token)) open.push(token);
      else if (inside !== undefined && token === XML_CLOSERS[inside]) open.pop();
    }
  }
  return xml;
}

function escapeXmlIn(stretch: string | undefined, { source, text }: Insertion): string {
  switch (stretch) {
    case undefined:
      return escapeXml(text);
    case "<![CDATA[":
      refuseNonXml(text);
      // A parser would turn a literal CR into a line feed, and CDATA has no escapes.
      return text.replace(/(?<=\]\])(?=>)|(?<=\])$/g, NEW_CDATA).replaceAll("\r", "]]>&#13;<![CDATA[");
    case "<!--":
      return escapeXml(text).replaceAll("-", "&#45;");
    case "<":
      if (/^[\p{L}\p{N}_.:-]+$/u.test(text)) return text;
      throw new Refusal(`${source} stands in a tag, so it must be an XML name`);
    default:
      return escapeXml(text, "attribute");
  }
}
