import { structuredPatch } from "diff";

/** Finding the shortest difference takes time in the square of its length. All searches of one apply share this much. */
const MILLISECONDS = 1500;
const MOST_EDITS = 5000;

/** Writes unified differences. Once its time is up, it shows all between the first and the last change as replaced. */
export class Differ {
  readonly #now: () => number;
  #left = MILLISECONDS;

  constructor(now: () => number) {
    this.#now = now;
  }

  /** A text that is undefined does not exist. */
  between(name: string, before: string | undefined, after: string | undefined): string {
    const [old, fresh] = [ended(before), ended(after)];
    if (old === fresh && (before === undefined) === (after === undefined)) return "";
    const head = `--- ${before === undefined ? "/dev/null" : name}\n+++ ${after === undefined ? "/dev/null" : name}\n`;
    return head + ((old && fresh ? this.#shortest(old, fresh) : undefined) ?? coarse(old, fresh));
  }

  #shortest(before: string, after: string): string | undefined {
    if (this.#left <= 0) return undefined;
    const start = this.#now();
    const patch = structuredPatch("", "", before, after, "", "", {
      context: 3,
      timeout: this.#left,
      maxEditLength: MOST_EDITS,
    });
    this.#left -= this.#now() - start;
    return patch?.hunks
      .map((each) => hunk([each.oldStart, each.oldLines], [each.newStart, each.newLines], each.lines))
      .join("");
  }
}

function ended(text = ""): string {
  return text === "" || text.endsWith("\n") ? text : `${text}\n`;
}

function coarse(before: string, after: string): string {
  const [old, fresh] = [before.split("\n").slice(0, -1), after.split("\n").slice(0, -1)];
  const shorter = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === fresh[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;
  const [removed, added] = [old.slice(head, old.length - tail), fresh.slice(head, fresh.length - tail)];
  const lines = [...removed.map((line) => `-${line}`), ...added.map((line) => `+${line}`)];
  return lines.length === 0 ? "" : hunk([head + 1, removed.length], [head + 1, added.length], lines);
}

type Range = readonly [start: number, length: number];

function hunk(before: Range, after: Range, lines: readonly string[]): string {
  const spell = ([start, length]: Range): string => `${length === 0 ? start - 1 : start},${length}`;
  return `@@ -${spell(before)} +${spell(after)} @@\n${lines.join("\n")}\n`;
}
