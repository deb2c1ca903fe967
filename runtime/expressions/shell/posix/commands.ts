// As much of the grammar of sh and bash as it takes to know where a word, a comment or a substitution ends, and what
// a word is for. Syntax errors are left for the shell to report.
import { Cursor } from "../cursor.js";
import { HOLE, IN_VARIABLE_NAME, countHoles, forbid, guard, type Scan } from "../spot.js";
import { guardCommand, guardCondition } from "./builtins.js";
import { DESCRIPTOR } from "./guards.js";
import { HereDocument } from "./here-document.js";
import { WordReader, type Place, type ReadCommands, type Word } from "./words.js";

/** A pattern for any of `tokens`. A line continuation can stand anywhere in one. */
function anyOf(tokens: string): string {
  const spliced = (token: string): string => token.replace(/./g, (char) => `[${char.replace("]", "\\]")}](?:\\\\\\n)*`);
  return `(?:${tokens.split(" ").map(spliced).join("|")})`;
}

function keyword(words: string): RegExp {
  return new RegExp(`${anyOf(words)}(?![^ \\t\\n;&|<>()])`, "y");
}

const BEFORE_COMMAND = keyword("if then elif else fi while until do done time coproc -p ! { }");
const OPENS = keyword("if while until for select {");
const CLOSES = keyword("fi done }");
const NEEDS_COMMAND = new RegExp(anyOf("&& || |& |"), "y");
const CASE = keyword("case");
const ESAC = keyword("esac");
const FOR = keyword("for select");
const IN = keyword("in");
const FUNCTION = keyword("function");
const CONDITION = keyword("[[");
const CONDITION_END = keyword("]]");
const ARITHMETIC = new RegExp(anyOf("(("), "y");
const BRANCH_END = new RegExp(anyOf(";;& ;; ;&"), "y");
const REDIRECTION = new RegExp(`\\d*${anyOf("<<< <<- << <& <> < >> >& >| >")}(?!\\()`, "y");
const BLANKS = /(?:[ \t]|\\\n)+/y;
const ASSIGNMENT = /^[A-Za-z_]\w*(?:\[.*\])?\+?=/s;

/** Expands to no word at all, and still keeps a command that has no other word from being a syntax error. */
const NOTHING = "${JOBWRIGHT_NOTHING+}";

export function scanPosix(text: string): Scan {
  const cursor = new Cursor(text);
  readCommands(cursor, "end");
  return cursor.finish();
}

const readCommands: ReadCommands = (cursor, until) => new CommandReader(cursor, until === ")").read();

class CommandReader {
  readonly #cursor: Cursor;
  readonly #words: WordReader;
  readonly #inSubstitution: boolean;
  /** Those that were announced on the current line. */
  readonly #documents: HereDocument[] = [];
  /** How many lists and compound commands are open. The script itself is one. */
  #depth = 0;
  /** After `&&`, a pipe or the name of a function, whose command may be on a later line. */
  #needsCommand = false;

  constructor(cursor: Cursor, inSubstitution: boolean) {
    this.#cursor = cursor;
    this.#words = new WordReader(cursor, readCommands);
    this.#inSubstitution = inSubstitution;
  }

  read(): void {
    const cursor = this.#cursor;
    while (!cursor.atEnd()) {
      this.#list();
      if (cursor.eat(")") && this.#inSubstitution) return;
      if (!cursor.eat(BRANCH_END)) cursor.eat(ESAC);
    }
  }

  /** Commands, up to a `)` or the end of a case's branch. */
  #list(): void {
    const cursor = this.#cursor;
    this.#depth++;
    cursor.nested(() => {
      while (this.#skipLines(true) && !cursor.see(")") && !cursor.see(BRANCH_END) && !cursor.see(ESAC)) {
        if (cursor.see(OPENS)) this.#depth++;
        if (cursor.see(CLOSES)) this.#depth--;
        this.#needsCommand = cursor.eat(NEEDS_COMMAND) !== "";
        if (!this.#needsCommand && !cursor.eat(/[;&]/y) && !cursor.eat(BEFORE_COMMAND)) this.#command();
      }
    });
    this.#depth--;
  }

  #command(): void {
    const cursor = this.#cursor;
    if (cursor.eat(ARITHMETIC)) {
      if (!this.#words.arithmetic()) this.#subshell();
    } else if (cursor.eat(/\([ \t]*\)/y)) this.#needsCommand = true;
    else if (cursor.eat("(")) this.#subshell();
    else if (cursor.eat(CASE)) this.#case();
    else if (cursor.eat(FOR)) this.#for();
    else if (cursor.eat(CONDITION)) this.#condition();
    else if (cursor.eat(FUNCTION)) this.#needsCommand = this.#nextWord() !== undefined;
    else this.#simpleCommand();
  }

  #subshell(): void {
    this.#list();
    this.#cursor.eat(")");
  }

  #simpleCommand(): void {
    const words: Word[] = [];
    for (;;) {
      while (this.#redirection());
      const word = this.#nextWord(words.length === 0 ? "assignment" : undefined);
      if (!word) break;
      if (words.length === 0) {
        const name = /^[\w\0]+(?==)/.exec(word.text)?.[0] ?? "";
        forbid(word.spots.slice(0, countHoles(name)), IN_VARIABLE_NAME);
      }
      const elements = word.text.endsWith("=") && this.#cursor.eat("(") ? this.#arrayElements() : [];
      if (words.length === 0 && ASSIGNMENT.test(word.text)) continue;
      allowSpread(word);
      words.push({ text: word.text, spots: [word, ...elements].flatMap(({ spots }) => spots) });
    }
    guardCommand(words);
  }

  #arrayElements(): Word[] {
    const elements: Word[] = [];
    for (let word; this.#skipLines() && (word = this.#nextWord("element"));) elements.push(word);
    elements.forEach(allowSpread);
    this.#cursor.eat(")");
    return elements;
  }

  #redirection(): boolean {
    const cursor = this.#cursor;
    cursor.eat(BLANKS);
    const operator = cursor.eat(REDIRECTION).replace(/[\d\\\n]/g, "");
    if (!operator) return false;
    cursor.eat(BLANKS);
    if (operator === "<<" || operator === "<<-") {
      this.#documents.push(new HereDocument(cursor, operator === "<<-"));
    } else {
      const target = this.#nextWord();
      if (target && operator === ">&") guard(target.spots, DESCRIPTOR);
    }
    return true;
  }

  #for(): void {
    const cursor = this.#cursor;
    // `for ((…))` goes on as an arithmetic command does.
    const variable = this.#nextWord();
    if (!variable) return;
    forbid(variable.spots, IN_VARIABLE_NAME);
    if (!this.#skipLines() || !cursor.eat(IN)) return;
    for (let word; (word = this.#nextWord());) allowSpread(word);
  }

  #case(): void {
    const cursor = this.#cursor;
    this.#nextWord();
    if (!this.#skipLines() || !cursor.eat(IN)) return;
    while (this.#skipLines() && !cursor.eat(ESAC)) {
      cursor.eat("(");
      while (this.#nextWord() ?? cursor.eat("|"));
      if (!cursor.eat(")")) return;
      this.#list();
      cursor.eat(BRANCH_END);
    }
  }

  #condition(): void {
    const cursor = this.#cursor;
    const words: Word[] = [];
    while (this.#skipLines() && !cursor.eat(CONDITION_END) && !cursor.see(";")) {
      const word = this.#nextWord(words.at(-1)?.text === "=~" ? "regex" : undefined);
      if (word) words.push(word);
      else cursor.at++;
    }
    guardCondition(words);
  }

  /** Undefined at an operator or at the end of the line. */
  #nextWord(place?: Place): Word | undefined {
    this.#skipBlanks();
    const word = this.#words.word(place);
    return word.text === "" ? undefined : word;
  }

  #skipBlanks(topLevel = false): void {
    this.#cursor.eat(BLANKS);
    if (this.#cursor.see("#")) this.#cursor.remark(topLevel);
  }

  /** Moves to the next token, over line ends and the here-documents that follow them. Gives whether there is one. */
  #skipLines(betweenCommands = false): boolean {
    const cursor = this.#cursor;
    const topLevel = betweenCommands && this.#depth === 1 && !this.#needsCommand && !this.#inSubstitution;
    for (;;) {
      this.#skipBlanks(topLevel);
      if (!cursor.eat("\n")) return !cursor.atEnd();
      for (const document of this.#documents.splice(0)) {
        document.read(readCommands, this.#inSubstitution);
        cursor.eat("\n");
      }
    }
  }
}

function allowSpread({ text, spots: [spot] }: Word): void {
  if (text === HOLE && spot) spot.spread = (references) => references.join(" ") || NOTHING;
}
