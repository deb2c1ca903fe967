import { DOMParser, ParseError, type Document } from "@xmldom/xmldom";
import { Refusal } from "../../definitions/index.js";
import { positionAt, type Position } from "../position.js";
import { findFault } from "./markup.js";

/** xmldom's messages quote the reply, which may hold secrets, so each is put in words of our own. */
const CAUSES: readonly (readonly [message: RegExp, cause: string])[] = [
  [/^missing root/, "it has no root element"],
  [/^(?:Extra content|Unexpected content|CDATA outside)/, "there is text outside the root element"],
  [/^Error constructing the DOM: Hierarchy/, "there is more than one root element"],
  [/^Error constructing the DOM: Namespace/, "a prefix is not declared"],
  [/^Attribute \S+ redefined/, "an attribute is given twice"],
  [/^(?:attribute|AttValue|element parse error: Error: (?:invalid )?attribute)/, "an attribute is malformed"],
  [/^(?:xml declaration|processing instruction at)/, "the XML declaration is malformed or misplaced"],
];

/** Parses strictly. No entity of a DTD is expanded, and nothing is fetched. */
export function parseXml(reply: string): Document {
  // XML 1.0 knows only these line ends; xmldom would also rewrite U+0085 and U+2028.
  const text = reply.replace(/\r\n?/g, "\n");
  // White space or a byte-order mark before the declaration breaks the rules, but services send it.
  const start = text.search(/\S/);
  if (start < 0) throw new Refusal("the reply is not XML: it is empty");
  const fault = text[start] === "<" ? findFault(text) : { cause: "a tag is expected", offset: start };
  if (fault !== undefined) throw refusal(fault.cause, positionAt(text, fault.offset));

  let complaint = "";
  const onError = (_level: string, message: string): void => {
    // U+FFFD is a character like any other.
    if (message.startsWith("Unicode replacement character")) return;
    complaint = message;
    throw new ParseError(message);
  };
  try {
    const parser = new DOMParser({ onError, normalizeLineEndings: (source) => source });
    return parser.parseFromString(text.slice(start), "text/xml");
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const cause = CAUSES.find(([message]) => message.test(complaint))?.[1] ?? "the markup is malformed";
    throw refusal(cause, positionOf(error, positionAt(text, start)));
  }
}

/** xmldom counts from `origin`, where the text that it was given starts. */
function positionOf(error: ParseError, origin: Position): Position {
  const { lineNumber = 1, columnNumber = 1 } = (error.locator ?? {}) as { lineNumber?: number; columnNumber?: number };
  return lineNumber > 1
    ? { line: origin.line + lineNumber - 1, column: columnNumber }
    : { line: origin.line, column: origin.column + columnNumber - 1 };
}

function refusal(cause: string, { line, column }: Position): Refusal {
  return new Refusal(`the reply is not XML: ${cause} at line ${line}, column ${column}`);
}
