import { HOLE, forbid, type Objection, type Reference, type Remark, type Scan, type Spot } from "./spot.js";

const DEEPEST = 100;
const TOO_DEEP: Objection = {
  problem: `comes after constructs that nest more than ${DEEPEST} deep`,
  fix: "Simplify the script.",
};

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A position in a script. It only moves forward, and collects a spot for each hole and the edits that those need. */
export class Cursor {
  readonly text: string;
  readonly spots: Spot[];
  readonly remarks: Remark[] = [];
  at = 0;
  #edits: Edit[] = [];
  #depth: number;

  /** With `outer`, the text is a part of that script which the shell reads a second time. */
  constructor(text: string, outer?: Cursor) {
    this.text = text;
    this.spots = outer?.spots ?? [];
    this.#depth = outer ? outer.#depth : 0;
  }

  /** The character `offset` ahead, or "" outside the text. */
  peek(offset = 0): string {
    return this.text.charAt(this.at + offset);
  }

  atEnd(): boolean {
    return this.at >= this.text.length;
  }

  /** The match at this position, if there is one. A pattern must be sticky. */
  see(expected: string | RegExp): string | undefined {
    if (typeof expected === "string") return this.text.startsWith(expected, this.at) ? expected : undefined;
    expected.lastIndex = this.at;
    return expected.exec(this.text)?.[0];
  }

  /** Moves past the match and gives it, or gives "". A match that holds holes needs `pass` instead. */
  eat(expected: string | RegExp): string {
    const match = this.see(expected) ?? "";
    this.at += match.length;
    return match;
  }

  /** Where `wanted` next starts, or the end of the text. */
  find(wanted: string): number {
    const index = this.text.indexOf(wanted, this.at);
    return index < 0 ? this.text.length : index;
  }

  /** Moves past the hole at this position. */
  place(refer: Reference | undefined): Spot {
    const spot: Spot = { refer, continuesWord: this.see(/(?<=[\w\0}]["']{0,2})/y) !== undefined };
    this.spots.push(spot);
    this.at += HOLE.length;
    return spot;
  }

  /** Moves to `end`, over text whose holes are all alike. */
  pass(end: number, refer?: Reference): Spot[] {
    const spots: Spot[] = [];
    while (this.at < end) {
      if (this.peek() === HOLE) spots.push(this.place(refer));
      else this.at++;
    }
    return spots;
  }

  /** Moves over a comment or a label, to the end of its line. */
  remark(topLevel: boolean): void {
    const remark = { start: this.at, end: this.find("\n"), topLevel };
    this.remarks.push(remark);
    this.pass(remark.end);
  }

  /** Runs `read` one level deeper, unless that would endanger the stack: then the rest of the text is given up. */
  nested(read: () => void): void {
    if (this.#depth >= DEEPEST) {
      forbid(this.pass(this.text.length), TOO_DEEP);
      return;
    }
    this.#depth++;
    read();
    this.#depth--;
  }

  /** Edits must not overlap, and must keep every hole. */
  replace(start: number, end: number, text: string): void {
    this.#edits.push({ start, end, text });
  }

  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  /** Takes back the latest edits, those that start at `start` or later. */
  restoreFrom(start: number): void {
    this.#edits.length = this.#edits.findLastIndex((edit) => edit.start < start) + 1;
  }

  finish(): Scan {
    let text = "";
    let copied = 0;
    for (const edit of this.#edits.toSorted((a, b) => a.start - b.start)) {
      text += this.text.slice(copied, edit.start) + edit.text;
      copied = edit.end;
    }
    return { text: text + this.text.slice(copied), spots: this.spots, remarks: this.remarks };
  }
}
