// Stays with a run from its start to its end, so that it behaves as a command on this machine would.
//
// A signal is never lost. One that comes before the run's id is known is kept, and the request is seen through, since
// it may have arrived; the run is aborted as soon as it has a name. And once a run may exist, the exit code is never 2.
import { type CallOptions, type Client, HostError } from "../../client/index.js";
import type { Run } from "../../protocol/index.js";
import { EXIT } from "./exit.js";
import { type HostOptions, note, reportHostError } from "./host-client.js";
import { onInterrupt } from "./interrupt.js";
import { reportResult } from "./run-view.js";
import { printJson } from "./table.js";
import { write } from "./terminal.js";

export interface Attendance extends HostOptions {
  /** Starts the run, with these options for its request. */
  readonly start: (options: CallOptions) => Promise<Run>;
  /** What to say if there is no telling whether it has started. */
  readonly ifUnknown: string;
  readonly patiently: CallOptions;
  /** The offset of the first output to print. */
  readonly from?: number;
}

/** Gives the exit code. */
export function attend(client: Client, attendance: Attendance): Promise<number> {
  return new Attendant(client, attendance).attend();
}

class Attendant {
  readonly #client: Client;
  readonly #attendance: Attendance;
  readonly #over = new AbortController();
  #id: string | undefined;
  #signals = 0;
  /** A forced abort means nothing before the plain one has arrived, so they go in turn. */
  #aborts: Promise<unknown> = Promise.resolve();

  constructor(client: Client, attendance: Attendance) {
    this.#client = client;
    this.#attendance = attendance;
  }

  async attend(): Promise<number> {
    // They stay to the end of the process, so that a late signal cannot replace the job's result.
    onInterrupt(() => this.#onSignal());
    try {
      const { id } = await this.#start();
      this.#id = id;
      note(`Run ${id}`);
      for (let count = 1; count <= this.#signals; count++) this.#abort(id, count > 1);
      return await this.#follow(id);
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      reportHostError(error);
      if (this.#id === undefined && !error.outcomeUnknown) return this.#signals > 0 ? EXIT.aborted : EXIT.badInput;
      this.#sayUnfinished();
      return EXIT.failed;
    } finally {
      this.#over.abort();
    }
  }

  #start(): Promise<Run> {
    const { start, patiently } = this.#attendance;
    return start({
      ...patiently,
      onRetry: (error, count) => {
        // Nothing has reached the host, so there is nothing to abort.
        if (this.#signals > 0 && !error.outcomeUnknown) throw error;
        patiently.onRetry?.(error, count);
      },
    });
  }

  async #follow(id: string): Promise<number> {
    const { json, from, patiently } = this.#attendance;
    const run = json ? await this.#client.wait(id, patiently) : await this.#stream(id, { ...patiently, from });
    if (json) await printJson(run);
    else reportResult(run);
    // A run that was skipped has not done its work, so whatever comes next must not take it for done.
    return run.status === "ok" || run.status === "aborted" ? EXIT[run.status] : EXIT.failed;
  }

  async #stream(id: string, options: CallOptions & { readonly from?: number }): Promise<Run> {
    let inLine = false;
    let held = false;
    for await (const event of this.#client.follow(id, options)) {
      if (event.type === "output") {
        await write(process.stdout, event.text);
        inLine = !event.text.endsWith("\n");
      } else if (event.type === "end") {
        if (inLine && process.stdout.isTTY) process.stderr.write("\n");
        return event.run;
      } else if (event.run.held !== held) {
        held = event.run.held;
        note(held ? `It is on hold. "jobwright release ${id}" lets it go on.` : "It has been released.");
      }
    }
    throw new Error("A run's events close with its end");
  }

  #onSignal(): void {
    if (this.#over.signal.aborted) return;
    this.#signals++;
    if (this.#signals > 2) {
      this.#sayUnfinished();
      process.exit(EXIT.aborted);
    }
    const forced = this.#signals > 1;
    note(forced ? "Forcing the abort. One more signal leaves without waiting." : "Aborting. Another signal forces it.");
    if (this.#id !== undefined) this.#abort(this.#id, forced);
  }

  #abort(id: string, force: boolean): void {
    const { signal } = this.#over;
    // It is the following of the run that gives up on a host that stays away.
    this.#aborts = this.#aborts
      .then(() => this.#client.abort(id, { force, signal, patience: Infinity }))
      .catch((error: unknown) => {
        if (signal.aborted) return;
        if (!(error instanceof HostError)) throw error;
        // 409: it has ended by itself.
        if (error.status !== 409) note(`The run could not be aborted: ${error.message}`);
      });
  }

  #sayUnfinished(): void {
    const id = this.#id;
    note(id === undefined ? this.#attendance.ifUnknown : mayBeRunning(id));
  }
}

export function mayBeRunning(id: string): string {
  return `Run ${id} may still be running. "jobwright runs ${id}" shows how it stands.`;
}
