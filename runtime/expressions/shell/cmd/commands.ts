// As much of the grammar of a batch file as it takes to know who reads a word, and whether cmd parses it twice.
import { Cursor } from "../cursor.js";
import { HOLE, forbid, type Objection, type Scan, type Spot } from "../spot.js";
import { PREAMBLE, readWord, type Expansion, type Use } from "./words.js";

const BLANKS = /(?:[ \t]|\^\r?\n)+/y;
const COMMENT = /:|rem(?![^\s,;=])/iy;
const REDIRECTION = /\d?(?:[<>]&\d|>>|[<>])/y;
const TAKES_TEXT = /(?:echo|set|title|goto|exit|path|prompt)(?![^\s.:(/=,;&|<>)])/iy;
const TAKES_PATHS = /^(?:cd|chdir|copy|del|dir|erase|md|mkdir|mklink|move|pushd|rd|ren|rename|rmdir|type)$/i;

const IN_PIPE: Objection = {
  problem: "is in a pipe, whose commands cmd parses a second time",
  fix: "Redirect to a file and read from that, or use shell: powershell.",
};
const IN_CALL: Objection = {
  problem: "follows call, whose line cmd parses a second time",
  fix: "Assign it with set, and let what is called read that variable.",
};
const IN_LOOP_HEAD: Objection = {
  problem: "is in the options of a for loop or in the source of for /f, which cmd does not take as plain text",
  fix: "Write the text to a file and loop over that, or use shell: powershell.",
};

export function scanCmd(text: string): Scan {
  const cursor = new Cursor(text);
  new BatchReader(cursor).read();
  const scan = cursor.finish();
  return { ...scan, text: PREAMBLE + scan.text };
}

class BatchReader {
  readonly #cursor: Cursor;
  /** One for each setlocal that is open. */
  readonly #scopes: Expansion[] = [];
  #blocks = 0;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  /** Commands, up to the end of the text or of the block. */
  read(): void {
    const cursor = this.#cursor;
    while (!cursor.atEnd() && !(this.#blocks > 0 && cursor.eat(")"))) {
      if (!cursor.eat(/[\s&|]+/y)) this.#pipeline();
    }
  }

  #pipeline(): void {
    const cursor = this.#cursor;
    for (let piped = false, more = true; more; piped = true) {
      const start = cursor.at;
      const isBlock = cursor.see(/[ \t@]*\(/y);
      const spots = this.#spotsOf(() => cursor.nested(() => this.#command()));
      more = cursor.eat(/\|(?!\|)/y) !== "";
      if (piped || more) forbid(spots, IN_PIPE);
      // A block in a pipe runs in another cmd, without delayed expansion.
      if ((piped || more) && isBlock) cursor.restoreFrom(start);
    }
  }

  #command(): void {
    const cursor = this.#cursor;
    while (cursor.eat(/[@,;]/y) || this.#redirection());
    if (cursor.see(COMMENT)) cursor.remark(this.#blocks === 0);
    else if (cursor.eat("(")) this.#block();
    else if (cursor.eat(/if[ \t]+/iy)) this.#if();
    else if (cursor.eat(/for[ \t]+/iy)) this.#for();
    else if (cursor.eat(/call(?![\w.-])/iy)) {
      const spots = this.#spotsOf(() => this.#arguments("text"));
      forbid(spots, IN_CALL);
    } else this.#simpleCommand();
  }

  #block(): void {
    const cursor = this.#cursor;
    this.#blocks++;
    this.read();
    this.#blocks--;
    while (this.#redirection());
    if (cursor.eat(/else(?![^\s(])/iy)) this.#pipeline();
  }

  #if(): void {
    const cursor = this.#cursor;
    cursor.eat(/(?:\/i[ \t]+|not[ \t]+)+/iy);
    if (cursor.eat(/exist[ \t]+/iy)) this.#word("path");
    else {
      if (!cursor.eat(/(?:defined|errorlevel|cmdextversion)[ \t]+/iy)) {
        this.#word("text", /[ \t=&|<>]/y);
        cursor.eat(/[ \t]*(?:==|equ|neq|lss|leq|gtr|geq)[ \t]*/iy);
      }
      this.#word("text", /[ \t&|<>]/y);
    }
    this.#pipeline();
  }

  #for(): void {
    const cursor = this.#cursor;
    const head = cursor.see(/(?:[^"(\r\n]|"[^"\r\n]*")*\(/y);
    if (!head) return;
    forbid(cursor.pass(cursor.at + head.length), IN_LOOP_HEAD);
    const spots = this.#spotsOf(() => {
      while (!cursor.atEnd() && !cursor.eat(")")) {
        if (!cursor.eat(/[\s,;]+/y)) this.#argument(/^\/l/i.test(head) ? "number" : "item", /[\s,;)]/y);
      }
    });
    if (/^\/f/i.test(head)) forbid(spots, IN_LOOP_HEAD);
    if (cursor.eat(/[ \t]*do/iy)) this.#pipeline();
  }

  #simpleCommand(): void {
    const cursor = this.#cursor;
    this.#followScope();
    // `echo(` prints a value that is empty, `off` or `/?` as it prints any other.
    if (cursor.see(/echo (?=[ \t]*\0)/iy)) cursor.replace(cursor.at + 4, cursor.at + 5, "(");
    if (cursor.see(/set[ \t]*\/a/iy)) this.#arguments("number");
    else if (cursor.see(TAKES_TEXT)) this.#arguments("text");
    else this.#arguments(TAKES_PATHS.test(this.#argument("path")) ? "path" : "argument");
  }

  #followScope(): void {
    if (this.#cursor.see(/endlocal\b/iy)) this.#scopes.pop();
    const setlocal = this.#cursor.see(/setlocal\b[a-z \t]*/iy);
    if (!setlocal) return;
    if (/enableDelayed/i.test(setlocal)) this.#scopes.push("script's");
    else this.#scopes.push(/disableDelayed/i.test(setlocal) ? "off" : this.#expansion);
  }

  get #expansion(): Expansion {
    return this.#scopes.at(-1) ?? "ours";
  }

  #arguments(use: Use): void {
    while (this.#redirection() || this.#argument(use) !== "");
  }

  #redirection(): boolean {
    const cursor = this.#cursor;
    cursor.eat(BLANKS);
    const operator = cursor.eat(REDIRECTION);
    if (operator && !operator.includes("&")) {
      cursor.eat(BLANKS);
      this.#word("path");
    }
    return operator !== "";
  }

  #argument(use: Use, end?: RegExp): string {
    const text = this.#word(use, end);
    const spot = this.#cursor.spots.at(-1);
    if (spot && text === HOLE && use !== "text" && use !== "number") spot.spread = (references) => references.join(" ");
    return text;
  }

  #word(use: Use, end = this.#blocks > 0 ? /[ \t&|<>)]/y : /[ \t&|<>]/y): string {
    return readWord(this.#cursor, end, use, this.#expansion);
  }

  #spotsOf(read: () => void): Spot[] {
    const first = this.#cursor.spots.length;
    read();
    return this.#cursor.spots.slice(first);
  }
}
