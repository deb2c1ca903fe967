// Everything is read in the order opposite to that of its writing: whether the keeper lives, then the header, then the
// output. So when the keeper was gone or the record sealed, and no more output is found, there is no more.
import {
  type CallContext,
  type CommandState,
  type OutputListener,
  Relay,
  askToAbort,
  readState,
} from "../calls/index.js";
import type { Bell } from "./bell.js";
import type { KeeperProcess } from "./keeper-process.js";
import { keeperLives } from "./remains.js";
import { SpoolReader } from "./spool-reader.js";
import { StreamText } from "./stream-text.js";

const POLL_EVERY = 100;
/** How long a listener may hold up a command that was cut short, and how much it is handed after that. */
const PATIENCE = 1000;
const MOST_UNPACED = 2 * 1024 * 1024;
/** How far before the end of the head a gap counts as near. */
const NEAR = 256 * 1024;

export interface Trail {
  readonly folder: string;
  readonly id: string;
  /** The open file of its record. */
  readonly record: number;
  readonly bell: Bell;
  /** The keeper, if it is this host's own. It rings the bell. Any other is watched through the record. */
  readonly own?: KeeperProcess;
}

export interface Followed {
  readonly state: CommandState;
  /** Whether the files end before the place that the seal names. */
  readonly torn: boolean;
  /** What the listener threw. */
  readonly fault?: { readonly error: unknown };
}

/** Hands a command's output to a listener, until the command has ended or its keeper is gone. */
export class Follower {
  readonly #trail: Trail;
  readonly #signal: AbortSignal;
  readonly #reader: SpoolReader;
  readonly #relay: Relay;
  readonly #texts: Record<"stdout" | "stderr", StreamText>;
  #fault: Followed["fault"];
  #closed = false;
  /** Undefined while the listener sets the pace. Then, how many more bytes it gets. */
  #allowance: number | undefined;

  constructor(trail: Trail, context: CallContext, listen: OutputListener) {
    this.#trail = trail;
    this.#signal = context.signal;
    this.#reader = new SpoolReader(trail.folder, trail.id, trail.record);
    this.#texts = { stdout: new StreamText(context), stderr: new StreamText(context) };
    this.#relay = new Relay(
      (stream, text) => (this.#closed ? undefined : listen(stream, text)),
      (error) => this.#fail(error),
    );
  }

  async follow(): Promise<Followed> {
    if (this.#signal.aborted) this.#abort();
    this.#signal.addEventListener("abort", this.#abort);
    try {
      const state = await this.#readToEnd();
      const torn = !this.#isDeaf && state.seal !== undefined && this.#reader.position < state.seal.size;
      for (const stream of ["stdout", "stderr"] as const) {
        if (!this.#fault) this.#relay.send(stream, this.#texts[stream].end(state.seal?.[stream]));
      }
      if (this.#relay.busy) await this.#keepPace();
      return { state, torn, fault: this.#fault };
    } finally {
      this.close();
    }
  }

  close(): void {
    this.#closed = true;
    this.#signal.removeEventListener("abort", this.#abort);
    this.#reader.close();
  }

  get #isDeaf(): boolean {
    return this.#fault !== undefined || (this.#allowance ?? 1) <= 0;
  }

  async #readToEnd(): Promise<CommandState> {
    const { record, bell, own } = this.#trail;
    for (let state = readState(record); ; state = readState(record)) {
      const over = state.seal !== undefined || (own ? own.end !== undefined : !keeperLives(state));
      if (over && !state.seal) state = readState(record);
      for (let turns = 0; !this.#isDeaf && this.#deliver(state); turns++) {
        if (this.#relay.busy) await this.#keepPace();
        if (turns > 0) await bell.pause();
      }
      if (over) return state;
      await bell.wait(own ? undefined : POLL_EVERY);
    }
  }

  /** Gives whether there was anything. */
  #deliver(state: CommandState): boolean {
    const frames = this.#reader.next(state);
    const nearGap = this.#reader.part > 0 || this.#reader.position > (state.claim?.half ?? Infinity) - NEAR;
    let text = "";
    for (const [index, frame] of frames.entries()) {
      text += this.#texts[frame.stream].take(frame, nearGap);
      if (this.#allowance !== undefined) this.#allowance -= frame.bytes.length;
      if (frames[index + 1]?.stream === frame.stream) continue;
      if (!this.#fault) this.#relay.send(frame.stream, text);
      text = "";
    }
    return frames.length > 0;
  }

  async #keepPace(): Promise<void> {
    const { bell, record } = this.#trail;
    if (this.#allowance === undefined) void this.#relay.busy?.then(bell.ring);
    const since = performance.now();
    while (this.#relay.busy && this.#allowance === undefined) {
      await bell.wait(PATIENCE);
      if (performance.now() - since < PATIENCE) continue;
      if (this.#signal.aborted || "stopped" in (readState(record).ending ?? {})) this.#allowance = MOST_UNPACED;
    }
    this.#relay.flush();
    // The keeper may have rung meanwhile.
    bell.ring();
  }

  #fail(error: unknown): void {
    this.#fault ??= { error };
    this.#abort();
  }

  readonly #abort = (): void => {
    const { own, id, record } = this.#trail;
    if (own) own.send({ abort: id });
    else if (!this.#closed) askToAbort(record);
  };
}
