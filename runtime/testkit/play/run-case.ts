import { InvalidInput, type Position } from "../../definitions/index.js";
import { MASK } from "../../expressions/index.js";
import type { Action, Job, Step, Transition } from "../../pipeline/index.js";
import type { Rule } from "../../rules/index.js";
import type { Answer, CallGroup, ExpectedCall, TestCase } from "../test-case.js";
import { lineOf } from "./actual.js";
import { type Row, compareCall, compareOutcome } from "./compare.js";
import { type Played, play } from "./play.js";
import type { ActualCall } from "./world.js";

/** Why a test failed. Secrets in it are masked. */
export interface Failure {
  readonly headline: string;
  readonly rows: readonly Row[];
  readonly inTest?: Position;
  readonly inPlugin?: Position;
  /** How the job ended, if it did. */
  readonly ending?: string;
}

export interface CaseResult {
  readonly failure?: Failure;
  /** Undefined if the job did not run to its end. */
  readonly played?: Played;
}

/** Receives each call and rule of the plug-in that a test reaches. */
export type Reached = Set<Action | Rule>;

export async function runCase(test: TestCase, reached: Reached = new Set()): Promise<CaseResult> {
  const refused = test.outcome.overall.get("refused");
  if (refused) {
    const actual = refusalOf(test);
    const rows = [{ label: "refused", expected: refused.wording, actual, same: false }];
    return actual !== undefined && refused.holds(actual)
      ? {}
      : { failure: { headline: "The values were not refused so", rows, inTest: refused.position } };
  }
  const job = test.newJob();
  const referee = new Referee(test, reached);
  const played = await play(job, test.plugin.folder, {
    answer: referee.answer,
    onTransition: referee.follow,
    aborts: test.aborts,
  });
  const failure = played ? referee.judgeEnd(played) : referee.failure;
  return { played, failure: failure && masked(failure, job) };
}

function refusalOf(test: TestCase): string | undefined {
  try {
    test.newJob();
    return undefined;
  } catch (error) {
    if (error instanceof InvalidInput) return error.problems.map(({ message }) => message).join("\n");
    throw error;
  }
}

function* inOrder({ calls, times }: CallGroup): Generator<ExpectedCall, undefined> {
  for (let round = 0; round < times; round++) {
    for (const call of calls) {
      if ("calls" in call) yield* inOrder(call);
      else yield call;
    }
  }
}

/** Holds each call against the next one that the test lists. */
class Referee {
  failure: Failure | undefined;
  readonly #test: TestCase;
  readonly #reached: Reached;
  readonly #expected: Generator<ExpectedCall, undefined>;
  #count = 0;
  #last: ExpectedCall | undefined;
  #step: Step | undefined;
  /** The last part of the plug-in that had a say in how the job went. */
  #decider: Position | undefined;
  #settled = false;

  constructor(test: TestCase, reached: Reached) {
    this.#test = test;
    this.#reached = reached;
    this.#expected = inOrder(test.calls);
  }

  readonly follow = ({ notes, next }: Transition): void => {
    for (const note of notes) {
      if (note.kind === "matched") this.#reached.add(note.rule);
      if (this.#settled) continue;
      if (note.kind === "step-started") this.#decider = note.step.main.position;
      if (note.kind === "matched" && note.rule.then) this.#decider = note.rule.position;
      if (note.kind === "step-ended") this.#settled = note.result.status === "failed";
    }
    if (next.kind !== "call") return;
    this.#step = next.step;
    if (!this.#settled) this.#decider = next.action.position;
  };

  readonly answer = (call: ActualCall, action: Action): Answer | undefined => {
    const expected = this.#expected.next().value;
    this.#count++;
    this.#reached.add(action);
    const rows = expected ? compareCall(expected, call) : [{ label: call.kind, actual: lineOf(call), same: false }];
    if (expected && rows.every(({ same }) => same)) return (this.#last = expected).answer;
    const from = `${action.slot === "main" ? "" : `${action.slot} of `}step "${this.#step?.name}"`;
    this.failure = {
      headline: `Call ${this.#count}, from ${from}, is ${expected ? "not the expected one" : "one more than the test lists"}`,
      rows,
      inTest: (rows.find(({ same }) => !same) as Row).position ?? (expected ?? this.#last ?? this.#test).position,
      inPlugin: action.position,
    };
    return undefined;
  };

  judgeEnd(played: Played): Failure | undefined {
    const missed = this.#expected.next().value;
    const rows: Row[] = missed
      ? [{ label: missed.kind, expected: missed.line.wording, same: false, position: missed.position }]
      : compareOutcome(this.#test.outcome, played);
    if (!rows[0]) return undefined;
    return {
      headline: missed ? `Call ${this.#count + 1} was never made` : "The job did not end as expected",
      rows,
      inTest: rows[0].position ?? this.#test.position,
      inPlugin: this.#decider,
      ending: `The job ended ${played.status}. ${played.reason}`,
    };
  }
}

function masked(failure: Failure, { secrets }: Job): Failure {
  const rows = failure.rows.map((row) => {
    const [expected, actual] = [row.expected, row.actual].map((text) => text && secrets.mask(text));
    const hidden = !row.same && expected === actual && actual?.includes(MASK);
    return { ...row, expected, actual: hidden ? `${actual} (another secret)` : actual };
  });
  return { ...failure, rows };
}
