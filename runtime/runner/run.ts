// Drives a pipeline: makes the calls that it asks for, keeps its timers, and tells a journal what happened.
import { type CallContext, piecesOf } from "../calls/index.js";
import { Refusal } from "../definitions/index.js";
import {
  type CallRequest,
  INITIAL_STATE,
  type Job,
  type Next,
  type Note,
  type RunEvent,
  type RunState,
  type Transition,
  advance,
} from "../pipeline/index.js";
import { Flight, type FlightOutcome, type Follower } from "./flight.js";
import type { Echoed } from "./output/echo.js";
import { type Channel, JobOutput, type Sink } from "./output/job-output.js";
import { type JobSummary, summarize } from "./result.js";
import type { Deliberation, World } from "./world.js";

export interface Journal {
  /** Receives the job output, masked. */
  readonly output: Sink;
  /** It shows for itself where a step starts, so the output needs no headings. */
  readonly drawsSteps?: boolean;
  /** Is asked as each call is made. */
  readonly follow?: (request: CallRequest) => Follower;
  /**
   * Hears of each new state before its call is made, and can hold the call back until it has stored the state.
   * With "leave" it takes the run back, which it may only while the step's own call is not under way.
   */
  readonly transition?: (transition: Transition, cause: RunEvent) => Promise<"leave" | undefined> | undefined;
}

/** How far the job output has come. Stored with it, this lets another process go on with nothing lost or doubled. */
export interface Bookmark {
  /** The end of the remote log that is not shown yet. It is not masked. */
  readonly log?: string;
  /** Of the command that is under way. */
  readonly command?: Echoed;
}

/** What happened, with the calls that ended by it. Only the reply of `judged` is seen by rules. */
interface Happening {
  readonly event: RunEvent;
  readonly judged?: Landing;
  readonly dropped?: Landing;
}

type Landing = readonly [Flight, FlightOutcome];

// An abort lets a submission answer for this long, because only its reply tells what there is to cancel.
const SUBMISSION_GRACE = 5000;
const WATCHER_GRACE = 1000;
/** Characters of notes that are shown in one go. */
const LONGEST_SHOWING = 64 * 1024;

export class Run {
  readonly #job: Job;
  readonly #pluginFolder: string;
  readonly #world: World;
  readonly #journal: Journal;
  readonly #output: JobOutput;
  #stop = new AbortController();
  #context: CallContext;
  /** The step's own call, while capture and output go on beside it. */
  #detached: Flight | undefined;
  /** The call that is under way, not counting those beside it. */
  #flight: Flight | undefined;
  #remoteLog: Channel | undefined;
  /** What is left to use of the bookmark that it started from. */
  #inherited: Bookmark = {};
  #abortWanted = false;
  /** Ends the current wait. */
  #settle: ((ending: "interrupted") => void) | undefined;

  constructor(job: Job, pluginFolder: string, world: World, journal: Journal) {
    this.#job = job;
    this.#pluginFolder = pluginFolder;
    this.#world = world;
    this.#journal = journal;
    this.#output = new JobOutput(job.secrets, journal.output);
    this.#context = this.#newContext();
  }

  /** Stops the current step. Called again, it also stops what is cleaning up. */
  abort(): void {
    this.#abortWanted = true;
    this.#settle?.("interrupted");
  }

  get bookmark(): Bookmark {
    const flight = this.#flight;
    return {
      log: this.#remoteLog?.held ?? this.#inherited.log,
      command: flight?.request.call.kind === "command" ? flight.echoed : this.#inherited.command,
    };
  }

  /** For a journal that never takes the run back. */
  async finish(from: RunState = INITIAL_STATE): Promise<JobSummary> {
    const { state, next } = await this.proceed(from);
    if (next.kind !== "end") throw new Error("The journal took a run back before its end");
    return summarize(state, next, this.#job.secrets);
  }

  /** Goes on until the run ends or the journal takes it back, and gives its last transition. */
  async proceed(from: RunState, bookmark: Bookmark = {}): Promise<Transition> {
    let state = from;
    let happening: Happening = { event: { kind: "resume", at: this.#world.clock.now() } };
    this.#inherited = bookmark;
    try {
      for (;;) {
        const transition = await this.#apply(state, happening);
        if (!transition) {
          const { event } = happening;
          happening =
            event.kind === "abort"
              ? { event: { ...event, outcome: undefined } }
              : await this.#stopCalls(undefined, false);
          continue;
        }
        const { next } = transition;
        state = transition.state;
        if (!this.#detached) this.#flight = undefined;
        const storing = this.#journal.transition?.(transition, happening.event) ?? this.#output.drained();
        if ((storing && (await storing) === "leave") || next.kind === "end") return transition;
        happening = await this.#perform(next);
      }
    } catch (error) {
      // No command may outlive a run that nobody drives any more.
      this.#stop.abort();
      throw error;
    }
  }

  /** Undefined if an abort could not wait for the rules. The outcome is then dropped. */
  async #apply(state: RunState, { event, judged, dropped }: Happening): Promise<Transition | undefined> {
    const answer = this.#advance(state, event, judged?.[0].request);
    let transition = answer instanceof Promise ? await answer : answer;
    if (dropped) await dropped[0].close(dropped[1], dropped[0].request.action.revealsSecrets);
    if (judged) {
      const [flight, outcome] = judged;
      const notes: readonly Note[] =
        transition?.notes ?? (flight.request.action.revealsSecrets ? [{ kind: "withhold" }] : []);
      const saves = notes.filter((note) => note.kind === "save");
      try {
        for (const { path } of saves) if (outcome.body) await this.#world.save(outcome.body, path, this.#job.folder);
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        transition = await this.#advance(state, { ...event, unsaved: error.message }, flight.request);
      }
      await flight.close(
        outcome,
        notes.some((note) => note.kind === "withhold"),
        saves.length > 0,
        transition,
      );
    }
    let shown = 0;
    for (const note of transition?.notes ?? []) {
      const length = "text" in note ? note.text.length : 0;
      if ("text" in note && length > LONGEST_SHOWING) await this.#showInPieces(note, judged?.[0].request);
      else this.#show(note, judged?.[0].request);
      if ((shown += length) < LONGEST_SHOWING) continue;
      shown = 0;
      await this.#output.breathe();
    }
    return transition;
  }

  #advance(state: RunState, event: RunEvent, request?: CallRequest): Transition | Promise<Transition | undefined> {
    const answer = (this.#world.advance ?? advance)(this.#job, state, event);
    return "done" in answer ? this.#awaitRules(answer, event, request) : answer;
  }

  async #awaitRules(rules: Deliberation, event: RunEvent, request?: CallRequest): Promise<Transition | undefined> {
    const { clock } = this.#world;
    const grace = request?.action.slot === "main" ? SUBMISSION_GRACE : WATCHER_GRACE;
    let cancelTimer: (() => void) | undefined;
    try {
      return await new Promise<Transition | undefined>((resolve, reject) => {
        const hurry = (): void => void (cancelTimer ??= clock.at(clock.now() + grace, () => resolve(undefined)));
        rules.done.then(resolve, reject);
        this.#settle = hurry;
        if (this.#abortWanted || event.kind === "abort") hurry();
      });
    } finally {
      this.#settle = undefined;
      cancelTimer?.();
      rules.cancel();
    }
  }

  async #showInPieces(note: Extract<Note, { text: string }>, request: CallRequest | undefined): Promise<void> {
    const channel = note.kind === "print" ? this.#output.channel() : undefined;
    if (channel) this.#output.endLine();
    for (const text of piecesOf(note.text)) {
      if (channel) channel.write(text);
      else this.#show({ ...note, text }, request);
      await this.#output.breathe();
    }
    channel?.end();
    if (channel) this.#output.endLine();
  }

  #show(note: Note, request: CallRequest | undefined): void {
    if (note.kind === "step-started" && !this.#journal.drawsSteps) this.#output.lines(`== ${note.step.name}`);
    if (note.kind === "print") this.#output.lines(note.text);
    if (note.kind === "log" && request?.action.append.response) this.#openLog(request.showsLine).write(note.text);
    if (note.kind === "step-ended") {
      (this.#inherited.log ? this.#openLog() : this.#remoteLog)?.end();
      this.#remoteLog = undefined;
      this.#output.endLine();
    }
  }

  /** By the line, so that a poll's echo does not land in the middle of one. */
  #openLog(showsLine: (line: string) => boolean = () => true): Channel {
    this.#remoteLog ??= this.#output.channel(showsLine);
    const { log, ...rest } = this.#inherited;
    this.#inherited = rest;
    if (log) this.#remoteLog.write(log);
    return this.#remoteLog;
  }

  async #perform(next: Exclude<Next, { kind: "end" }>): Promise<Happening> {
    const { clock } = this.#world;
    if (this.#abortWanted) return this.#stopCalls(undefined, next.kind === "call");
    if (next.kind === "rejoin" && !this.#detached) {
      const outcome = {
        kind: "error",
        message: "its call was lost with an earlier process",
        delivery: "unknown",
      } as const;
      return { event: { kind: "outcome", outcome, at: clock.now() } };
    }
    const flight = next.kind === "call" ? this.#launch(next) : this.#detached;
    const ending = await this.#waitFor(
      next.kind === "wait" ? undefined : flight,
      next.kind === "wait" ? next.until : next.wakeAt,
    );
    if (ending === "interrupted") return this.#stopCalls(flight, false);
    if (ending === "due" || !flight) {
      this.#detached = flight;
      return { event: { kind: "due", at: clock.now() } };
    }
    if (flight === this.#detached) this.#detached = undefined;
    return { event: { kind: "outcome", outcome: ending, at: clock.now() }, judged: [flight, ending] };
  }

  /** Capture and output do not keep a step waiting long once its own call has ended. */
  #launch(request: CallRequest): Flight {
    const [world, main] = [this.#world, this.#detached];
    const follower = this.#journal.follow?.(request);
    if (!main) {
      const { command, ...rest } = this.#inherited;
      this.#inherited = rest;
      return (this.#flight = new Flight(request, world, this.#context, this.#output, { before: command, follower }));
    }
    const late = new AbortController();
    const signal = AbortSignal.any([this.#stop.signal, late.signal]);
    const flight = new Flight(request, world, { ...this.#context, signal }, this.#output, { follower });
    void Promise.race([flight.landed.then(() => false), main.landed.then(() => true)]).then(
      (outlived) => {
        const cancel = outlived ? world.clock.at(world.clock.now() + WATCHER_GRACE, () => late.abort()) : undefined;
        return flight.landed.then(cancel, cancel);
      },
      // Whoever waits for that flight gets its error.
      () => undefined,
    );
    return flight;
  }

  #waitFor(flight: Flight | undefined, until: number | undefined): Promise<FlightOutcome | "due" | "interrupted"> {
    return new Promise((resolve, reject) => {
      const cancel = until === undefined ? undefined : this.#world.clock.at(until, () => resolve("due"));
      const settle = (ending: FlightOutcome | "interrupted"): void => {
        cancel?.();
        resolve(ending);
      };
      flight?.landed.then(settle, reject);
      this.#settle = settle;
      if (this.#abortWanted) settle("interrupted");
      else if (!flight) this.#world.clock.idle?.();
    });
  }

  async #stopCalls(current: Flight | undefined, unsent: boolean): Promise<Happening> {
    const { clock } = this.#world;
    const main = current?.request.action.slot === "main" ? current : this.#detached;
    const side = current === main ? undefined : current;
    this.#abortWanted = false;
    this.#detached = undefined;
    this.#inherited = { log: this.#inherited.log };
    if (main && main.request.call.kind !== "command" && main.request.step.abort && !main.request.repeatable) {
      await this.#waitFor(main, clock.now() + SUBMISSION_GRACE);
      this.#abortWanted = false;
    }
    this.#stop.abort();
    const [outcome, sideOutcome] = await Promise.all([main?.landed, side?.landed]);
    this.#stop = new AbortController();
    this.#context = this.#newContext();
    return {
      event: { kind: "abort", outcome, unsent, at: clock.now() },
      judged: main && outcome && [main, outcome],
      dropped: side && sideOutcome && [side, sideOutcome],
    };
  }

  #newContext(): CallContext {
    const { env, folder, limits, secrets } = this.#job;
    const { transport, hashUpload, guardFile, clock } = this.#world;
    return {
      transport,
      hashUpload,
      guardFile,
      now: clock.now,
      env,
      folder,
      pluginFolder: this.#pluginFolder,
      limits,
      secrets,
      signal: this.#stop.signal,
    };
  }
}
