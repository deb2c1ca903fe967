import { CST, Composer, type Document, Lexer, Parser, type YAMLError, visit } from "yaml";
import { type Limits, nestedTooDeeply, tooManyValues, valueLimit } from "./limits.js";
import { Refusal } from "./refusal.js";
import type { Source, Span } from "./source.js";
import { adviceFor, disguise, reveal } from "./yaml-slips.js";

/** How much text may be read again, in all, to get past missing quotes. */
const SECOND_READINGS = 2_000_000;
const TAB_REPORTS = 10;

/** After these the parser still reads on as the author meant. */
const HARMLESS: readonly YAMLError["code"][] = ["BAD_SCALAR_START", "BAD_DQ_ESCAPE"];

/**
 * The documents of a YAML or JSON text, or none if its syntax is past repair. One mistake upsets the parser for the
 * rest of the file, so only the first is believed. If that is a matter of quotes, it is mended and the text read again.
 */
export function parseYaml(source: Source, limits: Limits): Document.Parsed[] {
  refuseCrowded(source.text, limits);
  const reportedLines = new Set<number>();
  let { text } = source;
  for (let spent = 0; spent < SECOND_READINGS; spent += Math.max(text.length, 20_000)) {
    const documents = compose(text, source, limits.nesting);
    if (!documents) break;
    const errors = documents.flatMap((document) => document.errors).sort((a, b) => a.pos[0] - b.pos[0]);
    const fatal = errors.find(({ code }) => !HARMLESS.includes(code));
    const believed = errors.slice(0, fatal && errors.indexOf(fatal));
    if (fatal?.code === "TAB_AS_INDENT") believed.push(...errors.filter(isTab).slice(0, TAB_REPORTS));
    else if (fatal) believed.push(fatal);
    for (const error of believed) {
      const span = spanOf(error, documents, text);
      const { line } = source.position(span.start);
      if (!reportedLines.has(line)) report(source, error, span);
      reportedLines.add(line);
    }
    if (!fatal) return text === source.text ? documents : documents.map(revealed);
    const mended = source.isJson ? text : disguise(text, fatal);
    if (mended === text) break;
    text = mended;
  }
  return [];
}

function isTab({ code }: YAMLError): boolean {
  return code === "TAB_AS_INDENT";
}

const LAYOUT = new Set(["space", "newline", "comment", "map-value-ind", "scalar"]);

/** The parser needs about a kilobyte for each value, so a file within the size limit could still exhaust the memory. */
function refuseCrowded(text: string, limits: Limits): void {
  const limit = valueLimit(limits);
  if (text.length <= limit) return;
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    count += LAYOUT.has(CST.tokenType(lexeme) ?? "") ? 1 / 16 : 1;
    if (count > limit) throw new Refusal(`the file holds ${tooManyValues(limits)}`);
  }
}

/** Watches the depth while reading, so that a runaway file is refused at once. */
function compose(text: string, source: Source, nesting: number): Document.Parsed[] | undefined {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    if (parser.stack.length > nesting + 3) {
      source.error({ start: parser.offset - 1, end: parser.offset }, nestedTooDeeply(nesting));
      return undefined;
    }
  }
  // The failsafe schema leaves `007` and `no` as typed. The library's check for repeated keys is quadratic.
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false, resolveKnownTags: false, merge: false });
  return [...composer.compose([...tokens, ...parser.end()], true)];
}

function revealed(document: Document.Parsed): Document.Parsed {
  visit(document, {
    Scalar(_, scalar) {
      scalar.source = reveal(scalar.source ?? "");
    },
  });
  return document;
}

/** The parser misses a closing quote where it gives up, but the author needs to see the opening one. */
function spanOf({ code, message, pos }: YAMLError, documents: readonly Document.Parsed[], text: string): Span {
  let span = { start: Math.min(pos[0], text.length), end: pos[1] };
  if (code !== "MISSING_CHAR" || !message.endsWith("quote")) return span;
  for (const document of documents) {
    visit(document, {
      Scalar(_, { range, type }) {
        if (range?.[1] === pos[0] && type?.startsWith("QUOTE")) span = { start: range[0], end: range[0] + 1 };
      },
    });
  }
  return span;
}

function report(source: Source, error: YAMLError, span: Span): void {
  // The library's messages can quote the text at fault.
  const cause = source.confidential ? "" : `: ${error.message.replace(/^[A-Z](?![A-Z])/, (c) => c.toLowerCase())}`;
  const fix = adviceFor(error, source.lineAt(span.start), source.isJson);
  source.error(span, `this is not valid ${source.isJson ? "JSON" : "YAML"}${cause}`, fix);
}
