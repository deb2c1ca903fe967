import { Finder } from "./finder.js";
import { formsOf, valuesInside } from "./forms.js";

export const MASK = "******";

export interface MaskedStream {
  write(part: string): string;
  /** What was held back. */
  end(): string;
  /** What is held back for now, unmasked. A later stream that starts with it goes on where this one is. */
  held(): string;
}

/** The end of a stream so far, which may be the start of a secret. */
interface Held {
  text: string;
  /** How much of it lies under a mask that has been given out already. */
  hidden: number;
}

/** The secrets that one run knows, and the masking of text that holds them in any spelling. */
export class Secrets {
  readonly #known = new Set<string>();
  #finder: Finder | undefined;

  add(secret: string): void {
    if (this.#known.has(secret) || secret.trim() === "") return;
    this.#known.add(secret);
    this.#finder ??= new Finder();
    for (const form of formsOf(secret)) this.#finder.add(form);
    for (const value of valuesInside(secret)) this.add(value);
  }

  /** In the order in which they became known. Adding them to other Secrets makes those mask the same. */
  list(): string[] {
    return [...this.#known];
  }

  foundIn(text: string): boolean {
    const finder = this.#finder;
    if (!finder) return false;
    for (let at = finder.nextCandidate(text, 0); at < text.length; at = finder.nextCandidate(text, at + 1)) {
      if (finder.matchAt(text, at).end > 0) return true;
    }
    return false;
  }

  /** Secrets that overlap share one mask. */
  mask(text: string): string {
    return this.#mask(text, 0);
  }

  /** As `mask`, for text whose offsets are known already: each secret gives way to `cover` of it. */
  blot(text: string, cover: (secret: string) => string): string {
    const finder = this.#finder;
    if (!finder) return text;
    let [blotted, done] = ["", 0];
    for (let at = finder.nextCandidate(text, 0); at < text.length; at = finder.nextCandidate(text, at + 1)) {
      const { end } = finder.matchAt(text, at);
      if (end <= done) continue;
      blotted += text.slice(done, at) + cover(text.slice(Math.max(at, done), end));
      done = end;
    }
    return blotted + text.slice(done);
  }

  /** For text that comes in parts. It holds back only an ending that may be the start of a secret. */
  stream(): MaskedStream {
    let held: Held = { text: "", hidden: 0 };
    return {
      write: (part) => this.#mask(held.text + part, held.hidden, held),
      end: () => {
        const { text, hidden } = held;
        held = { text: "", hidden: 0 };
        return this.#mask(text, hidden);
      },
      held: () => held.text.slice(held.hidden),
    };
  }

  /** With `held`, more text may follow, and what cannot be judged yet is left there. */
  #mask(text: string, hidden: number, held?: Held): string {
    const finder = this.#finder;
    if (!finder) return text;
    let masked = "";
    let at = finder.nextCandidate(text, 0);
    for (; at < text.length; at = finder.nextCandidate(text, at + 1)) {
      const { end, cutOff } = finder.matchAt(text, at);
      if (cutOff && held) break;
      if (end === 0) continue;
      if (at >= hidden) masked += text.slice(hidden, at) + MASK;
      hidden = Math.max(hidden, end);
    }
    if (held) [held.text, held.hidden] = [text.slice(at), Math.max(0, hidden - at)];
    return masked + text.slice(hidden, at);
  }
}
