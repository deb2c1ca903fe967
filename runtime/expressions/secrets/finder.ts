// Finds any of many texts, each of whose characters can be escaped in any way: encoders differ, so every mix counts.
// The work at one place in a text hardly grows with the number of texts, so a list of secrets can be as long as a reply.
import { type Prefix, SortedTexts } from "./sorted-texts.js";
import { escapesOf } from "./spellings.js";

export interface Finding {
  /** Where the longest match ends; 0 if there is none. */
  end: number;
  /** Whether more text could make a match, or a longer one. */
  cutOff: boolean;
}

/** A trie of escapes. */
interface Escape {
  readonly next: Map<string, Escape>;
  /** The characters that the way here spells. */
  readonly spells: string[];
  /** Those that it is only the start of. */
  readonly starts: Set<string>;
}

interface Reading {
  readonly at: number;
  readonly prefix: Prefix;
  /** It has just passed a line break, which is no part of a match that ends here. */
  readonly broken?: boolean;
}

/** A match goes on over a line break, as `base64` makes them, once it has this many characters. */
export const BEFORE_A_BREAK = 3;

export class Finder {
  readonly #forms = new SortedTexts();
  readonly #escapes = newEscape();
  readonly #escaped = new Set<string>();
  /** One bit for each pair of code units, modulo 128, that a match can start with. */
  readonly #openings = new Uint8Array((128 * 128) / 8);

  add(form: string): void {
    if (!this.#forms.add(form)) return;
    for (const [character] of form.matchAll(/[^A-Za-z\d]/gu)) this.#learnEscapes(character);
    const [first = "", second] = form;
    for (const opening of [first, ...escapesOf(first)]) {
      const unit = opening.charCodeAt(0);
      if (opening.length > 1) this.#allow(unit, opening.charCodeAt(1));
      else if (second === undefined) for (let any = 0; any < 128; any++) this.#allow(unit, any);
      else for (const next of [second, ...escapesOf(second)]) this.#allow(unit, next.charCodeAt(0));
    }
  }

  /** The next place from `from` on that is worth a `matchAt`, or the text's length. Nearly all the time is spent here. */
  nextCandidate(text: string, from: number): number {
    const openings = this.#openings;
    const last = text.length - 1;
    for (let at = from; at < last; at++) {
      const pair = pairOf(text.charCodeAt(at), text.charCodeAt(at + 1));
      if ((openings[pair >> 3] ?? 0) & (1 << (pair & 7))) return at;
    }
    return Math.max(from, last);
  }

  matchAt(text: string, start: number): Finding {
    const forms = this.#forms;
    const finding = { end: 0, cutOff: false };
    const readings: Reading[] = [{ at: start, prefix: forms.root() }];
    let seen: Set<string> | undefined;
    for (let reading = readings.pop(); reading; reading = readings.pop()) {
      const { at, prefix } = reading;
      // A run of backslashes can be read in exponentially many ways, which meet again and again.
      if (readings.length > 0 || seen) {
        const key = `${at} ${prefix.low} ${prefix.length} ${reading.broken}`;
        if ((seen ??= new Set()).has(key)) continue;
        seen.add(key);
      }
      if (forms.isWhole(prefix) && !reading.broken) finding.end = Math.max(finding.end, at);
      if (at === text.length) finding.cutOff ||= forms.goesOn(prefix);
      else if (this.#readCharacter(text, reading, readings)) finding.cutOff = true;
    }
    return finding;
  }

  /** Adds each way of reading one more character to `readings`. True if the text ends inside an escape that fits. */
  #readCharacter(text: string, { at, prefix, broken }: Reading, readings: Reading[]): boolean {
    const forms = this.#forms;
    const literal = forms.extend(prefix, text.charAt(at));
    if (literal) readings.push({ at: at + 1, prefix: literal });
    const breaks = text[at] === "\n" || text[at] === "\r";
    const isFirstBreak = !broken || (text[at - 1] === "\r" && text[at] === "\n");
    if (breaks && isFirstBreak && prefix.length >= BEFORE_A_BREAK) readings.push({ at: at + 1, prefix, broken: true });
    for (let escape = this.#escapes.next.get(text.charAt(at++)); escape; escape = escape.next.get(text.charAt(at++))) {
      for (const character of escape.spells) {
        const longer = forms.extend(prefix, character);
        if (longer) readings.push({ at, prefix: longer });
      }
      if (at === text.length) return [...escape.starts].some((character) => forms.extend(prefix, character));
    }
    return false;
  }

  #learnEscapes(character: string): void {
    if (this.#escaped.has(character)) return;
    this.#escaped.add(character);
    for (const spelling of escapesOf(character)) {
      let escape = this.#escapes;
      for (const unit of spelling.split("")) {
        const next = escape.next.get(unit) ?? newEscape();
        escape.starts.add(character);
        escape.next.set(unit, next);
        escape = next;
      }
      escape.spells.push(character);
    }
  }

  #allow(first: number, second: number): void {
    const pair = pairOf(first, second);
    this.#openings[pair >> 3] = (this.#openings[pair >> 3] ?? 0) | (1 << (pair & 7));
  }
}

function pairOf(first: number, second: number): number {
  return ((first & 127) << 7) | (second & 127);
}

function newEscape(): Escape {
  return { next: new Map(), spells: [], starts: new Set() };
}
