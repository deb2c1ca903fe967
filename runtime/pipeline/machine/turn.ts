import { Refusal, printable } from "../../definitions/index.js";
import { UnsetName, checkFileName, fill, formatInstant } from "../../expressions/index.js";
import {
  type Decision,
  Reading,
  type Reply,
  type RuleTarget,
  type Save,
  applyRules,
  failureOf,
} from "../../rules/index.js";
import type { Outcome } from "../call.js";
import type { Job } from "../job.js";
import type { Action } from "../plugin.js";
import { JobScope } from "../scope.js";
import { type Room, checkRoom } from "./room.js";
import type { Note, RunEvent, RunState } from "./state.js";

const LONGEST_QUOTE = 200;
// A rule can print for each of a million lines. Past this many notes, lines that follow each other share one.
const MANY_NOTES = 1000;
const LONGEST_SHARED_PRINT = 16 * 1024;

/** What came of a call once its rules have run. */
export interface Judgement {
  /**
   * - `fail`, `complete`: a rule said so, or a poll met a fault that no later poll would mend.
   * - `broken`: the call failed, or its reply could not be read, and no rule forgave that.
   * - `fine`: none of these.
   */
  readonly kind: "fail" | "complete" | "broken" | "fine";
  readonly reason: string;
  /** A `fail` that no rule decided. */
  readonly undecided?: boolean;
}

/** The handling of one event: the parameters as rules change them, and the notes so far. */
export class Turn implements RuleTarget {
  readonly job: Job;
  readonly now: number;
  readonly limit: number;
  readonly notes: Note[] = [];
  readonly scope: JobScope;
  readonly resubmitted: RunState["resubmitted"];
  secretNames: readonly string[];
  readonly #unsaved: string | undefined;
  readonly #room: Room | undefined;
  /** Characters of the secrets that rules have kept. One that a later line replaces is still masked, and so counts. */
  #newSecrets = 0;

  constructor(job: Job, state: RunState, { at, unsaved }: RunEvent, room?: Room) {
    this.#room = room;
    this.job = job;
    this.now = at;
    this.#unsaved = unsaved;
    this.limit = job.limits.response;
    this.scope = new JobScope(job, state.parameters);
    this.resubmitted = state.resubmitted;
    this.secretNames = state.secretNames;
  }

  keep(name: string, value: string, secret: boolean): void {
    const { parameters } = this.scope;
    const wasSecret = this.secretNames.includes(name);
    const isSecret = secret || wasSecret;
    if (this.#room && (parameters[name] !== value || isSecret !== wasSecret)) {
      if (isSecret) this.#newSecrets += value.length;
      try {
        checkRoom(this.#room, parameters, name, value, isSecret ? this.#newSecrets : 0);
      } catch (error) {
        if (isSecret) this.notes.push({ kind: "withhold" });
        throw error;
      }
    }
    this.#set(name, value, secret);
  }

  #set(name: string, value: string, secret: boolean): void {
    if (this.secretNames.includes(name) && this.scope.parameters[name] !== value) {
      // The state forgets the old secret, so what quotes it must be hidden whole.
      const quoting = Object.entries(this.scope.parameters).filter(([, text]) => this.job.secrets.foundIn(text));
      this.secretNames = [...new Set([...this.secretNames, ...quoting.map(([other]) => other)])];
    }
    this.scope.set(name, value);
    if (secret && !this.secretNames.includes(name)) this.secretNames = [...this.secretNames, name];
    if (secret || this.secretNames.includes(name)) this.job.secrets.add(value);
  }

  print(text: string): void {
    const { notes } = this;
    if (notes.length < MANY_NOTES) return void notes.push({ kind: "print", text });
    const [last, line] = [notes.at(-1), text.endsWith("\n") ? text : `${text}\n`];
    if (notes.length > MANY_NOTES && last?.kind === "print" && last.text.length + line.length <= LONGEST_SHARED_PRINT)
      notes[notes.length - 1] = { kind: "print", text: last.text + line };
    else notes.push({ kind: "print", text: line });
  }

  save({ file, stamp, keep }: Save): void {
    if (this.#unsaved !== undefined) throw new Refusal(this.#unsaved);
    const { folder, windows, zone } = this.job;
    let name = checkFileName(fill(file, this.scope));
    if (stamp)
      name = name.replace(/(?<=[^/\\])(\.[^./\\]*)?$/, `-${formatInstant(this.now, zone(), "yyyyMMdd-HHmmss")}$1`);
    const path = `${folder.replace(/[/\\]$/, "")}${windows ? "\\" : "/"}${name}`;
    this.notes.push({ kind: "save", path });
    if (keep !== undefined) this.keep(keep, path, false);
  }

  judge(action: Action, outcome: Outcome): Judgement {
    if (outcome.kind === "error") {
      // A command that was cut short may have printed an id that clean-up needs, or a secret.
      if (outcome.body) this.judge(action, { kind: "exit", body: outcome.body });
      return { kind: "broken", reason: outcome.message };
    }
    if (outcome.kind === "response" && outcome.token !== undefined && action.tokenName !== undefined) {
      this.#set(action.tokenName, outcome.token, true);
    }
    const reading = new Reading(outcome, action.lenient);
    const { matched, unfound, fail, complete, proceed, fault, failureUnchecked } = applyRules(
      action.rules,
      reading,
      this,
    );
    for (const rule of matched) this.notes.push({ kind: "matched", rule, unfound: unfound?.get(rule) });
    if ((fault ?? reading.unreadable) && action.revealsSecrets) this.notes.push({ kind: "withhold" });

    const failure = failureOf(outcome);
    const faulted = fault && `${fault.rule.label}: ${fault.refusal.explanation}`;
    if (fail) return { kind: "fail", reason: this.#explain(fail, failure) };
    if (this.#unsaved !== undefined)
      return { kind: action.slot === "verify" ? "fail" : "broken", reason: this.#unsaved, undecided: true };
    // Polling on would not set the name.
    if (faulted && fault.refusal instanceof UnsetName && failure === undefined && action.slot === "verify") {
      return { kind: "fail", reason: faulted, undecided: true };
    }
    // A last poll may read differently from the others, but a wait cannot end well while a failure is unchecked.
    if (complete && (!fault || (action.slot === "verify" && !failureUnchecked)))
      return { kind: "complete", reason: this.#explain(complete) };
    if (failure !== undefined && !proceed) return { kind: "broken", reason: failure };
    if (faulted) return { kind: "broken", reason: faulted };
    return { kind: "fine", reason: proceed && failure !== undefined ? this.#explain(proceed) : summaryOf(outcome) };
  }

  /** Masked first, because a secret that is cut in half can no longer be recognised. */
  quote(text: string, longest = LONGEST_QUOTE): string {
    const masked = printable(this.job.secrets.mask(text).trim());
    return masked.length > longest ? `${masked.slice(0, longest)}…` : masked;
  }

  #explain({ rule, evidence, message }: Decision, failure?: string): string {
    const facts = evidence.map(
      ({ selector, hit }) => `${selector.source} is ${hit ? `"${this.quote(hit.text)}"` : "missing"}`,
    );
    // A rule that tested the status has already named it, but not a fault's text.
    const named =
      !failure?.startsWith("SOAP") && evidence.some(({ selector }) => /^(status|exit)$/.test(selector.kind));
    const why = [...facts, ...(failure === undefined || named ? [] : [failure])].join(", ");
    const decided = why === "" ? rule.label : `${rule.label}: ${why}`;
    return message === undefined ? decided : `${this.quote(message, 10 * LONGEST_QUOTE)} (${decided})`;
  }
}

function summaryOf(reply: Reply): string {
  return reply.kind === "exit" ? `exit code ${reply.exit}` : `HTTP status ${reply.status}`;
}

/** The cause of a Refusal. Any other error is a bug, and travels on. */
export function causeOf(error: unknown): string {
  if (error instanceof Refusal) return error.explanation;
  throw error;
}
