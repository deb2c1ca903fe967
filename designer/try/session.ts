// The tries of one open plug-in. They live outside React, so that a run goes on while nothing of it is shown.
import { MASK } from "../../runtime/expressions/index.js";
import type { TryEvent, TryRequest } from "../../runtime/protocol/index.js";
import { tryDraft } from "../api/drafts.js";
import { hasStatus, request, route } from "../api/request.js";
import type { Editor } from "../draft/editor.js";
import { trialRequest } from "../form/trial-request.js";
import { recordingFile } from "../tests/test-files.js";
import type { YamlText } from "../text/index.js";
import { Store } from "../ui/store.js";
import { partAt } from "./places.js";
import { Replies } from "./replies.js";
import { type CallEvent, type Timeline, startTimeline, withEvent } from "./timeline.js";

export type Target = Pick<TryRequest, "step" | "parameters" | "pre" | "connectionTest">;

export interface Run {
  /** The text that was sent. The host's positions are places in it. */
  readonly doc: YamlText;
  /** Undefined for a try of one step, since a test runs the whole job. */
  readonly testFile?: string;
  readonly timeline: Timeline;
  /** Why its events ended before it did. */
  readonly lost?: Error;
}

interface SessionState {
  readonly phase: "idle" | "starting" | "running" | "stopping";
  /** The last that the host started. */
  readonly run?: Run;
  /** Why the last request did not start, or did not stop, a run. */
  readonly refusal?: Error;
  /** The last value that any run gave each parameter. */
  readonly kept: ReadonlyMap<string, string>;
}

/** However fast events come, the page is drawn no more often. */
const DRAW_EVERY = 80;
const LOST_RECORDING = "The host was lost before it had written the test. Run again.";

export class TrySession extends Store<SessionState> {
  readonly #editor: Editor;
  readonly #replies: Replies;
  #leaving: AbortController | undefined;

  constructor(editor: Editor) {
    super({ phase: "idle", kept: new Map() });
    this.#editor = editor;
    this.#replies = new Replies(editor);
  }

  async start(target: Target): Promise<void> {
    if (this.state.phase !== "idle") return;
    const { doc, files } = this.#editor.state;
    const testFile = target.step === undefined ? recordingFile(files) : undefined;
    const [earlier, leaving] = [this.#leaving, new AbortController()];
    const calls = new Map<number, CallEvent>();
    const bodies = new Map<string, readonly [CallEvent, string]>();
    let timeline = startTimeline(target.parameters);
    let timer: number | undefined;

    const draw = (changes: Partial<SessionState> = {}, lost?: Error): void => {
      clearTimeout(timer);
      timer = undefined;
      if (timeline.ending && leaving.signal.aborted) return;
      const known = Object.entries(timeline.parameters).filter(([, value]) => !value.includes(MASK));
      const kept = new Map([...this.state.kept, ...known]);
      this.#update({ run: { doc, testFile, timeline, lost }, kept, ...changes });
      this.#replies.add(
        doc,
        Array.from(bodies.values(), ([{ at }, text]) => [partAt(doc, at), text]),
      );
      bodies.clear();
    };
    const onEvent = (event: TryEvent): void => {
      timeline = withEvent(timeline, event);
      if (event.type === "call") calls.set(event.call, event);
      if (event.type === "reply") {
        const call = calls.get(event.call);
        if (call && event.body) bodies.set(JSON.stringify(call.at), [call, event.body.text]);
        calls.delete(event.call);
      }
      if (event.type === "started") {
        // The last run stays until here, and may still be waiting for its recording.
        earlier?.abort();
        draw({ phase: "running" });
      } else if (event.type === "ended") draw({ phase: "idle" });
      else timer ??= window.setTimeout(() => draw(), DRAW_EVERY);
    };

    this.#update({ phase: "starting", refusal: undefined });
    try {
      const { signal } = (this.#leaving = leaving);
      await tryDraft({ ...trialRequest(this.#editor), ...target, record: testFile }, { onEvent, signal });
      if (!timeline.recording) timeline = withEvent(timeline, { type: "recorded", unrecorded: LOST_RECORDING });
      draw();
    } catch (error) {
      if (timeline.id === undefined) {
        this.#leaving = earlier;
        this.#update({ phase: "idle", refusal: error as Error });
      } else draw({ phase: "idle", refusal: undefined }, error as Error);
    }
  }

  /** The second time, it also stops what is cleaning up. */
  async stop(): Promise<void> {
    const { phase, run } = this.state;
    if (run?.timeline.id === undefined || (phase !== "running" && phase !== "stopping")) return;
    this.#update({ phase: "stopping" });
    try {
      const body = { force: phase === "stopping" };
      await request("POST", route`/drafts/tries/${run.timeline.id}/abort`, { body });
    } catch (error) {
      // It may have ended by itself just then.
      if (!hasStatus(error, 404) && this.state.phase === "stopping") this.#update({ phase, refusal: error as Error });
    }
  }

  /** The host aborts a try that nobody watches. */
  leave(): void {
    this.#leaving?.abort();
  }

  #update(changes: Partial<SessionState>): void {
    this.set({ ...this.state, ...changes });
  }
}
