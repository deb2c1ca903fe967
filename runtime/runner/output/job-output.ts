import type { MaskedStream, Secrets } from "../../expressions/index.js";

/** Takes masked text. A promise asks the writer to wait until it settles. */
export type Sink = (text: string) => Promise<void> | undefined;

// A line that never ends is judged by its first megabyte.
const LONGEST_HELD_LINE = 1024 * 1024;

/** The one way into a job's output, and so the one place that masks it. */
export class JobOutput {
  readonly #secrets: Secrets;
  readonly #sink: Sink;
  #atLineStart = true;
  #backlog: Promise<void> | undefined;

  constructor(secrets: Secrets, sink: Sink) {
    this.#secrets = secrets;
    this.#sink = sink;
  }

  /** Settles when the sink has caught up. Undefined if it is not behind. */
  drained(): Promise<void> | undefined {
    const backlog = this.#backlog;
    this.#backlog = undefined;
    return backlog;
  }

  /** Between the parts of a long text: waits for the sink, and lets all other work have a turn. */
  async breathe(): Promise<void> {
    await this.drained();
    await new Promise(setImmediate);
  }

  /** Whole text, on lines of its own. `decorate` sees it masked, so it cannot break a secret up. */
  lines(text: string, decorate?: (masked: string) => string): void {
    const masked = this.#secrets.mask(text);
    const shown = decorate ? decorate(masked) : masked;
    this.#emit(`${this.#atLineStart ? "" : "\n"}${shown}${shown.endsWith("\n") ? "" : "\n"}`);
  }

  /**
   * For text that comes in parts. With `showsLine`, it is passed on a line at a time, and only lines that fit.
   * The first `skipped` characters that it would show have been shown by an earlier process.
   */
  channel(showsLine?: (line: string) => boolean, skipped = 0): Channel {
    return new Channel(this.#secrets.stream(), (text) => this.#emit(text), showsLine, skipped);
  }

  endLine(): void {
    if (!this.#atLineStart) this.#emit("\n");
  }

  #emit(text: string): void {
    if (text === "") return;
    this.#atLineStart = text.endsWith("\n");
    this.#backlog = this.#sink(text) ?? this.#backlog;
  }
}

export class Channel {
  readonly #masked: MaskedStream;
  readonly #pass: (text: string) => void;
  readonly #showsLine: ((line: string) => boolean) | undefined;
  readonly #skipped: number;
  #count = 0;
  #openLine = "";
  /** Whether to show the rest of a line that was too long to hold. */
  #showsRest: boolean | undefined;

  constructor(masked: MaskedStream, pass: (text: string) => void, showsLine?: (line: string) => boolean, skipped = 0) {
    this.#masked = masked;
    this.#pass = pass;
    this.#showsLine = showsLine;
    this.#skipped = skipped;
  }

  /** How many characters it has shown. */
  get shown(): number {
    return Math.max(this.#count, this.#skipped);
  }

  /** What it was given, but cannot show yet. */
  get held(): string {
    return this.#masked.held() + this.#openLine;
  }

  write(text: string): void {
    this.#emit(this.#masked.write(this.#showsLine ? this.#filter(text) : text));
  }

  end(): void {
    const last = this.#openLine && this.#judge(this.#openLine);
    this.#openLine = "";
    this.#emit(this.#masked.write(last) + this.#masked.end());
  }

  #emit(text: string): void {
    const known = this.#skipped - this.#count;
    this.#count += text.length;
    this.#pass(known > 0 ? text.slice(known) : text);
  }

  #filter(text: string): string {
    let shown = "";
    let start = 0;
    for (let end = text.indexOf("\n") + 1; end > 0; start = end, end = text.indexOf("\n", start) + 1) {
      shown += this.#judge(this.#openLine + text.slice(start, end));
      [this.#openLine, this.#showsRest] = ["", undefined];
    }
    this.#openLine += text.slice(start);
    if (this.#openLine.length <= LONGEST_HELD_LINE) return shown;
    const part = this.#judge(this.#openLine);
    [this.#openLine, this.#showsRest] = ["", part !== ""];
    return shown + part;
  }

  #judge(line: string): string {
    return (this.#showsRest ?? this.#showsLine?.(line.replace(/\r?\n$/, ""))) ? line : "";
  }
}
