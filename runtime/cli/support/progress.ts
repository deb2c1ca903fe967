import { formatDuration, printable } from "../../definitions/index.js";
import type { JobEvent, JobSummary, Watchers } from "../../runner/index.js";
import { type Painter, painterFor, write } from "./terminal.js";

export interface Display extends Watchers {
  onAbort(): void;
  close(): void;
}

const ABORTING = "Aborting. Press Ctrl-C again to stop the clean-up too.";
const MARKS = {
  ok: ["ok", "✓"],
  failed: ["error", "✗"],
  aborted: ["warning", "■"],
  skipped: ["dim", "–"],
} as const;

/** In a terminal, each step live. In a pipe or a file, the job output and nothing else. */
export function displayFor(stream: NodeJS.WriteStream): Display {
  if (stream.isTTY && process.env.TERM !== "dumb") return new LiveDisplay(stream);
  return {
    onOutput: (text) => write(stream, text),
    onAbort: () => process.stderr.write(`${ABORTING}\n`),
    close: () => undefined,
  };
}

export function reportEnd({ status, reason }: JobSummary, elapsed: number): void {
  const paint = painterFor(process.stderr);
  const verdict = { ok: "Succeeded", failed: "Failed", aborted: "Aborted" }[status];
  process.stderr.write(`\n${paint(MARKS[status][0], `${verdict} after ${roughly(elapsed)}.`)} ${reason}\n`);
}

function roughly(milliseconds: number): string {
  return formatDuration(milliseconds < 1000 ? milliseconds : Math.floor(milliseconds / 1000) * 1000);
}

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const TICK = 100;
const LONGEST_POLL_TEXT = 16 * 1024;

/** The job output, with a status line below it. A poll that reads just as the one before is left out. */
class LiveDisplay implements Display {
  readonly drawsSteps = true;
  readonly #stream: NodeJS.WriteStream;
  readonly #paint: Painter;
  readonly #timer = setInterval(() => this.#drawStatus(), TICK).unref();
  #step: { readonly name: string; readonly since: number } | undefined;
  #wait: Extract<JobEvent, { type: "waiting" }> | undefined;
  /** What the poll under way has printed, and the end of what is on the screen. */
  #poll = "";
  #printed = "\n";
  #statusShown = false;

  constructor(stream: NodeJS.WriteStream) {
    this.#stream = stream;
    this.#paint = painterFor(stream);
  }

  readonly onOutput = (text: string): undefined => {
    this.#poll += text;
    if (!this.#wait || this.#poll.length > LONGEST_POLL_TEXT) this.#flush();
  };

  readonly onEvent = (event: JobEvent): void => {
    if (event.type === "waiting" && this.#printed.endsWith(this.#poll)) this.#poll = "";
    this.#flush();
    this.#wait = event.type === "waiting" ? event : undefined;
    if (event.type === "step-started") {
      this.#step = { name: event.step, since: Date.now() };
      this.#print(`${this.#paint("accent", "▶")} ${this.#paint("bold", printable(event.step))}\n`);
    }
    if (event.type === "step-ended") {
      const [style, mark] = MARKS[event.status];
      const detail = this.#step && event.status === "ok" ? roughly(Date.now() - this.#step.since) : event.reason;
      this.#step = undefined;
      this.#print(`${this.#paint(style, `${mark} ${printable(event.step)}`)} ${this.#paint("dim", detail)}\n`);
    }
  };

  onAbort(): void {
    this.#flush();
    this.#wait = undefined;
    this.#print(`${this.#paint("warning", ABORTING)}\n`);
  }

  close(): void {
    clearInterval(this.#timer);
    this.#flush();
    this.#print("");
  }

  #flush(): void {
    if (this.#poll !== "") this.#print(this.#poll);
    this.#poll = "";
  }

  #print(text: string): void {
    this.#stream.write(`${this.#statusShown ? "\r\x1b[K" : ""}${text}`);
    this.#statusShown = false;
    this.#printed = (this.#printed + text).slice(-LONGEST_POLL_TEXT);
  }

  #drawStatus(): void {
    if (!this.#step || !this.#printed.endsWith("\n")) return;
    const now = Date.now();
    const seconds = (milliseconds: number): string =>
      formatDuration(Math.max(0, Math.round(milliseconds / 1000)) * 1000);
    const wait = this.#wait;
    const parts = [
      `${SPINNER.charAt(Math.floor(now / TICK) % SPINNER.length)} ${this.#step.name}`,
      seconds(now - this.#step.since),
      ...Object.entries(wait?.shown ?? {}).map(([label, value]) => `${label}: ${value}`),
      ...(wait && wait.until - now > 1000 ? [`waiting ${seconds(wait.until - now)} ${wait.why}`] : []),
    ];
    // Wrapping is switched off for the line, since only its last row could be erased.
    this.#stream.write(`\r\x1b[K\x1b[?7l${this.#paint("accent", printable(parts.join(" · ")))}\x1b[?7h`);
    this.#statusShown = true;
  }
}
