import { type CST, Composer, type Document, Lexer, Parser, type YAMLError } from "yaml";
import type { Source } from "./source.js";

/** The documents of a YAML or JSON text, or none if its syntax is broken. */
export function parseYaml(source: Source, nesting: number): Document.Parsed[] {
  const tokens = tokenize(source, nesting);
  if (!tokens) return [];
  // The failsafe schema leaves `007` and `no` as typed. The library's check for repeated keys is quadratic.
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false });
  const documents = [...composer.compose(tokens)];
  const errors = documents.flatMap((document) => document.errors);
  reportSyntax(source, errors);
  return errors.length > 0 ? [] : documents;
}

export function nestedTooDeeply(nesting: number): string {
  return `this is nested deeper than the limit of ${nesting} levels`;
}

/** Watches the depth while reading, so that a runaway file is refused at once. */
function tokenize(source: Source, nesting: number): CST.Token[] | undefined {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  for (const lexeme of new Lexer().lex(source.text)) {
    for (const token of parser.next(lexeme)) tokens.push(token);
    if (parser.stack.length > nesting + 3) {
      source.error({ start: parser.offset - 1, end: parser.offset }, nestedTooDeeply(nesting));
      return undefined;
    }
  }
  return [...tokens, ...parser.end()];
}

/** One mistake upsets the parser several times over, so each line is reported once, and only the first few. */
function reportSyntax(source: Source, errors: readonly YAMLError[]): void {
  const lines = new Set<number>();
  for (const { code, message, pos } of errors) {
    const start = Math.min(pos[0], source.text.length);
    const { line } = source.position(start);
    if (lines.has(line)) continue;
    // The library quotes the offending text after a colon, and that text can be a secret.
    const cause = message.replace(/: ".*$/s, "").replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase());
    source.error({ start, end: pos[1] }, `this is not valid YAML: ${cause}`, adviceFor(code, source.lineAt(start)));
    if (lines.add(line).size === 10) return;
  }
}

export const QUOTE_TEMPLATE = 'YAML reads {{ as the start of a map. Put the whole value in quotes: "{{name}}".';

function adviceFor(code: YAMLError["code"], line: string): string | undefined {
  const unquoted = line.replace(/"[^"]*"|'[^']*'/g, "");
  if (code === "TAB_AS_INDENT") return "Indent with spaces.";
  if (code === "BAD_DQ_ESCAPE") return "A backslash has a meaning inside double quotes. Use single quotes.";
  if (code === "BAD_SCALAR_START") return "Put a value that starts with this character in quotes.";
  if (/(^\s*|[:-] +)\{\{|[{[].*\{\{/.test(unquoted)) return QUOTE_TEMPLATE;
  if (/[{[].*[$/@][^\s,]*\[/.test(unquoted)) return "Inside { } or [ ], put a path that holds brackets in quotes.";
  if (code === "BLOCK_AS_IMPLICIT_KEY") return 'Check the indentation, and put a value that holds ": " in quotes.';
  return undefined;
}
