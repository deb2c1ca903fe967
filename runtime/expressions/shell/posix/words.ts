// The inside of a word in sh and bash: quotes and expansions. `sh` may be bash, so both are read as bash.
import { Cursor } from "../cursor.js";
import { HOLE, IN_VARIABLE_NAME, forbid, guard, type Objection, type Reference, type Spot } from "../spot.js";
import { NO_WILDCARD, NUMBER, SUBSCRIPT } from "./guards.js";

export interface Word {
  /** As written, without line continuations. */
  readonly text: string;
  /** Those whose values become part of the word. The holes of a command inside it are not among them. */
  readonly spots: readonly Spot[];
}

/** Reads commands: up to and including the `)` that closes a substitution, or to the end of the text. */
export type ReadCommands = (cursor: Cursor, until: ")" | "end") => void;

/** Where a word can hold more than usual: a subscript in an assignment or an array's element, groups after `=~`. */
export type Place = "assignment" | "element" | "regex";

/** A `document` is expanded as double quotes are, but a quote in it is an ordinary character. */
type Quoting = "bare" | "double" | "document";

export const IN_QUOTES: Reference = (variable) => `\${${variable}}`;
const BARE: Reference = (variable) => `"\${${variable}}"`;
const IN_SINGLE_QUOTES: Reference = (variable) => `'"\${${variable}}"'`;
const IN_DOLLAR_QUOTES: Reference = (variable) => `'"\${${variable}}"$'`;

const CONTINUATIONS = /(?:\\\n)+/y;
const ENDS_WORD = /[ \t\n;&|<>()]/y;
const BRACE_RANGE = /\{[\w\0-]+\.\.[\w\0-]+(?:\.\.[\w\0-]+)?\}/y;

const IN_BRACE_RANGE: Objection = {
  problem: "is in a {from..to} range, which the shell expands before it looks at variables",
  fix: "Write $(seq FROM TO) instead.",
};
const IN_DOUBLE_PARENTHESIS: Objection = {
  problem: "follows a (( that may open arithmetic or two subshells",
  fix: "Put a space between the two parentheses.",
};

export class WordReader {
  readonly #cursor: Cursor;
  readonly #readCommands: ReadCommands;

  constructor(cursor: Cursor, readCommands: ReadCommands) {
    this.#cursor = cursor;
    this.#readCommands = readCommands;
  }

  word(place?: Place): Word {
    const cursor = this.#cursor;
    const start = cursor.at;
    const spots: Spot[] = [];
    if (place === "assignment" && cursor.eat(/[A-Za-z_]\w*\[/y)) this.#subscript();
    if (place === "element" && cursor.eat("[")) this.#subscript();
    for (let groups = 0; !cursor.atEnd();) {
      const range = cursor.see(BRACE_RANGE);
      if (range) forbid(cursor.pass(cursor.at + range.length), IN_BRACE_RANGE);
      else if (cursor.eat(/[<>]\(/y)) this.#readCommands(cursor, ")");
      else if (cursor.eat(groups > 0 || place === "regex" ? "(" : /[?*+@!]\(/y)) groups++;
      else if (groups > 0 && cursor.eat(")")) groups--;
      else if (groups > 0 || !cursor.see(ENDS_WORD) || (place === "regex" && cursor.see("|")))
        this.#part("bare", spots);
      else break;
    }
    return { text: cursor.text.slice(start, cursor.at).replaceAll("\\\n", ""), spots };
  }

  /** The whole text, as the body of a here-document whose delimiter is not quoted. */
  document(): void {
    while (!this.#cursor.atEnd()) this.#part("document", []);
  }

  /** What follows `((`. Gives false if only one parenthesis closed it, so that a subshell is still open. */
  arithmetic(): boolean {
    const spots = this.#expression("(", ")");
    guard(spots, NUMBER);
    this.#cursor.eat(CONTINUATIONS);
    if (this.#cursor.eat(")")) return true;
    forbid(spots, IN_DOUBLE_PARENTHESIS);
    return false;
  }

  /** One character, or one construct with all that it holds. */
  #part(quoting: Quoting, spots: Spot[]): void {
    const cursor = this.#cursor;
    if (cursor.see(HOLE)) spots.push(cursor.place(quoting === "bare" ? BARE : IN_QUOTES));
    else if (cursor.eat("\\")) this.#escape();
    else if (cursor.eat("$")) cursor.nested(() => this.#dollar(quoting, spots));
    else if (cursor.eat("`")) this.#backticks(quoting);
    else if (quoting === "bare" && cursor.eat("'")) this.#singleQuotes(spots);
    else if (quoting === "bare" && cursor.eat('"')) this.#doubleQuotes(spots);
    else cursor.at++;
  }

  #escape(): void {
    // Before a value a backslash stands for itself. Left alone, it would escape the reference.
    if (this.#cursor.see(HOLE)) this.#cursor.insert(this.#cursor.at, "\\");
    else this.#cursor.at++;
  }

  #singleQuotes(spots: Spot[]): void {
    for (const spot of this.#cursor.pass(this.#cursor.find("'"), IN_SINGLE_QUOTES)) spots.push(spot);
    this.#cursor.eat("'");
  }

  #doubleQuotes(spots: Spot[]): void {
    while (!this.#closes('"')) this.#part("double", spots);
  }

  #dollarQuotes(spots: Spot[]): void {
    const cursor = this.#cursor;
    while (!this.#closes("'")) {
      if (cursor.see(HOLE)) spots.push(cursor.place(IN_DOLLAR_QUOTES));
      else if (cursor.eat("\\")) this.#escape();
      else cursor.at++;
    }
  }

  #dollar(quoting: Quoting, spots: Spot[]): void {
    const cursor = this.#cursor;
    const dollar = cursor.at - 1;
    cursor.eat(CONTINUATIONS);
    if (cursor.see(HOLE)) cursor.insert(dollar, "\\");
    else if (cursor.eat("(")) this.#substitution();
    else if (cursor.eat("{")) this.#parameter(quoting, spots);
    else if (cursor.eat("[")) guard(this.#expression("[", "]"), NUMBER);
    else if (quoting === "bare" && cursor.eat("'")) this.#dollarQuotes(spots);
    else cursor.eat(/[$?*@!]/y);
  }

  #substitution(): void {
    this.#cursor.eat(CONTINUATIONS);
    if (this.#cursor.eat("(") && this.arithmetic()) return;
    this.#readCommands(this.#cursor, ")");
  }

  /** What follows `${`. */
  #parameter(quoting: Quoting, spots: Spot[]): void {
    const cursor = this.#cursor;
    cursor.eat(/[#!]?(?:\w|\\\n)+|[@*#?$!-]/y);
    if (cursor.eat("[")) this.#subscript();
    if (cursor.eat(/:?[-=+?]/y)) this.#operand(quoting, spots);
    else if (cursor.eat(":")) guard(this.#expression("{", "}"), NUMBER);
    // Quotes around the whole expansion do not reach into a pattern.
    else if (cursor.eat("/")) this.#operand("bare", spots);
    else if (cursor.eat(/[#%^,]/y)) this.#pattern(quoting);
    else forbid(this.#expression("{", "}"), IN_VARIABLE_NAME);
  }

  /** Its values are matched, and do not become part of the word. */
  #pattern(quoting: Quoting): void {
    const spots: Spot[] = [];
    this.#operand("bare", spots);
    if (quoting === "document") guard(spots, NO_WILDCARD);
  }

  #operand(quoting: Quoting, spots: Spot[]): void {
    while (!this.#closes("}")) {
      if (this.#cursor.eat('"')) this.#doubleQuotes(spots);
      else this.#part(quoting, spots);
    }
  }

  #subscript(): void {
    guard(this.#expression("[", "]"), SUBSCRIPT);
  }

  /** Arithmetic, up to and including the `close` that has no `open`. dash allows no quotes around a reference here. */
  #expression(open: string, close: string): Spot[] {
    const cursor = this.#cursor;
    const spots: Spot[] = [];
    for (let depth = 1; depth > 0 && !cursor.atEnd();) {
      if (cursor.eat(open)) depth++;
      else if (cursor.eat(close)) depth--;
      else this.#part(cursor.see(/['"]/y) ? "bare" : "document", spots);
    }
    return spots;
  }

  /** The shell takes one level of backslashes off the text between backticks, and reads what is left as a script. */
  #backticks(quoting: Quoting): void {
    const cursor = this.#cursor;
    const start = cursor.at;
    while (!cursor.atEnd() && !cursor.see("`")) cursor.at += cursor.see("\\") ? 2 : 1;
    const written = cursor.text.slice(start, cursor.at);
    if (written.includes(HOLE)) {
      const escaped = quoting === "double" ? /\\(?:\n|([$`\\"]))/g : /\\(?:\n|([$`\\]))/g;
      const inner = new Cursor(written.replace(escaped, "$1"), cursor);
      this.#readCommands(inner, "end");
      cursor.replace(start, cursor.at, inner.finish().text.replace(/[`\\]/g, "\\$&"));
    }
    cursor.eat("`");
  }

  #closes(closer: string): boolean {
    return this.#cursor.atEnd() || this.#cursor.eat(closer) !== "";
  }
}
