import { Cursor } from "../cursor.js";
import { HOLE, forbid, type Objection } from "../spot.js";
import { IN_QUOTES, WordReader, type ReadCommands } from "./words.js";

const IN_DELIMITER: Objection = {
  problem: "is in the delimiter of a here-document, where the shell expands nothing",
  fix: "Use a fixed word, such as END.",
};
const QUOTED_PART = /\\(.)|\$?'([^']*)'|\$?"((?:[^"\\]|\\.)*)"/gs;

/** It is announced in the middle of a line, and its body starts on the next. */
export class HereDocument {
  readonly #cursor: Cursor;
  readonly #stripsTabs: boolean;
  readonly #announced: { readonly start: number; readonly end: number };
  readonly #delimiter: string;
  readonly #quoted: boolean;

  /** Reads the delimiter that follows `<<` or `<<-`. */
  constructor(cursor: Cursor, stripsTabs: boolean) {
    const start = cursor.at;
    const written = cursor.see(/(?:[^ \t\n;&|<>()'"\\]|\\.|'[^']*'|"(?:[^"\\]|\\.)*")+/sy) ?? "";
    forbid(cursor.pass(start + written.length), IN_DELIMITER);
    const word = written.replaceAll("\\\n", "");
    this.#cursor = cursor;
    this.#stripsTabs = stripsTabs;
    this.#announced = { start, end: cursor.at };
    this.#quoted = /['"\\]/.test(word);
    this.#delimiter = word.replace(
      QUOTED_PART,
      (_, escaped?: string, single?: string, double?: string) =>
        escaped ?? single ?? double?.replace(/\\([$`"\\])/g, "$1") ?? "",
    );
  }

  /** Reads the body and the closing delimiter. In a substitution, bash lets the `)` follow that on the same line. */
  read(readCommands: ReadCommands, inSubstitution: boolean): void {
    const cursor = this.#cursor;
    const start = cursor.at;
    const { end, next } = this.#findEnd(inSubstitution);
    const body = cursor.text.slice(start, end);
    cursor.at = next;
    if (!body.includes(HOLE)) return;

    const inner = new Cursor(body, cursor);
    if (this.#quoted && !this.#delimiter.includes(HOLE)) {
      inner.pass(body.length, IN_QUOTES);
      this.#unquote(start, body, next);
    } else {
      new WordReader(inner, readCommands).document();
      cursor.replace(start, end, inner.finish().text);
    }
  }

  /** Nothing expands after a quoted delimiter. So it becomes a plain one, and the author's text is escaped instead. */
  #unquote(start: number, body: string, next: number): void {
    let delimiter = "_END_";
    for (const lines = new Set(body.split(/[\t\n)]/)); lines.has(delimiter);) delimiter += "_";
    const closing = start + body.length < this.#cursor.text.length ? delimiter : "";
    this.#cursor.replace(this.#announced.start, this.#announced.end, delimiter);
    this.#cursor.replace(start, next, body.replace(/[\\$`]/g, "\\$&") + closing);
  }

  /** Where the body ends, and where the closing delimiter does. */
  #findEnd(inSubstitution: boolean): { end: number; next: number } {
    const { text } = this.#cursor;
    const lines = new Cursor(text);
    for (lines.at = this.#cursor.at; !lines.atEnd(); lines.at++) {
      const end = lines.at;
      if (this.#stripsTabs) lines.eat(/\t+/y);
      const closes = lines.see(this.#delimiter) !== undefined && !this.#delimiter.includes(HOLE);
      const after = lines.peek(this.#delimiter.length);
      if (closes && (after === "\n" || after === "" || (after === ")" && inSubstitution))) {
        return { end, next: lines.at + this.#delimiter.length };
      }
      while (!lines.atEnd() && !lines.see("\n")) lines.at += !this.#quoted && lines.see("\\") ? 2 : 1;
    }
    return { end: text.length, next: text.length };
  }
}
