import { type Spelling, spellingsOf } from "./spellings.js";

export const MASK = "******";

// How many characters of each spelling the regular expression looks for, before the rest is compared by hand.
const LEAD = 8;

interface Finder {
  readonly spelling: Spelling;
  readonly lead: RegExp;
  /** The length of the lead's longest spelling. */
  readonly reach: number;
}

type Range = [start: number, end: number];

/** The secrets that one run knows, and the masking of text that holds them in any spelling. */
export class Secrets {
  readonly #known = new Set<string>();
  readonly #finders: Finder[] = [];

  add(secret: string): void {
    if (this.#known.has(secret) || secret.trim() === "") return;
    this.#known.add(secret);
    this.#finders.push(...spellingsOf(secret).map(finderOf));
  }

  foundIn(text: string): boolean {
    return this.#scan(text, false).ranges.length > 0;
  }

  mask(text: string): string {
    return replace(text, this.#scan(text, false).ranges);
  }

  /** For text that comes in parts. It holds back only an ending that may be the start of a secret. */
  stream(): MaskedStream {
    let held = "";
    return {
      write: (part) => {
        const text = held + part;
        const { ranges, open } = this.#scan(text, true);
        const cut = ranges.find(([start, end]) => start < open && open < end)?.[0] ?? open;
        held = text.slice(cut);
        return replace(
          text.slice(0, cut),
          ranges.filter(([start]) => start < cut),
        );
      },
      end: () => {
        const rest = this.mask(held);
        held = "";
        return rest;
      },
    };
  }

  /** Where `text` holds secrets, and from where on it could become one if more text followed. */
  #scan(text: string, unfinished: boolean): { ranges: Range[]; open: number } {
    const found: Range[] = [];
    let open = text.length;
    for (const { spelling, lead, reach } of this.#finders) {
      lead.lastIndex = 0;
      for (let hit = lead.exec(text); hit; hit = lead.exec(text)) {
        const { end, cutOff } = matchAt(spelling, text, hit.index);
        if (end !== undefined) found.push([hit.index, end]);
        if (cutOff) open = Math.min(open, hit.index);
        lead.lastIndex = end ?? hit.index + 1;
      }
      if (!unfinished) continue;
      for (let start = Math.max(0, text.length - reach); start < open; start++) {
        if (matchAt(spelling, text, start).cutOff) open = start;
      }
    }
    return { ranges: mergeOverlaps(found), open };
  }
}

export interface MaskedStream {
  write(part: string): string;
  /** What was held back. */
  end(): string;
}

function finderOf(spelling: Spelling): Finder {
  const lead = spelling.slice(0, LEAD);
  const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return {
    spelling,
    lead: new RegExp(lead.map((options) => `(?:${options.map(literal).join("|")})`).join(""), "g"),
    reach: lead.reduce((sum, options) => sum + Math.max(...options.map((option) => option.length)), 0),
  };
}

/** Follows every spelling at once, so that no text can make it backtrack. */
function matchAt(spelling: Spelling, text: string, start: number): { end?: number; cutOff: boolean } {
  let positions = [start];
  let cutOff = false;
  for (const options of spelling) {
    const reached: number[] = [];
    for (const at of positions) {
      for (const option of options) {
        const end = at + option.length;
        if (end > text.length) cutOff ||= option.startsWith(text.slice(at));
        else if (text.startsWith(option, at) && !reached.includes(end)) reached.push(end);
      }
    }
    if (reached.length === 0) return { cutOff };
    positions = reached;
  }
  return { end: Math.max(...positions), cutOff };
}

function mergeOverlaps(ranges: Range[]): Range[] {
  const merged: Range[] = [];
  for (const range of ranges.sort((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && range[0] < last[1]) last[1] = Math.max(last[1], range[1]);
    else merged.push(range);
  }
  return merged;
}

function replace(text: string, ranges: readonly Range[]): string {
  let masked = "";
  let read = 0;
  for (const [start, end] of ranges) {
    masked += text.slice(read, start) + MASK;
    read = end;
  }
  return masked + text.slice(read);
}
