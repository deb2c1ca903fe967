// Which of a run's `on` actions apply. One that looks into an attempt, or changes its result, is judged as each attempt
// ends, in order. All others are judged once, on the run's final result.
import { type ComparisonDefinition, Place, Source, toList } from "../definitions/index.js";
import { type Scope, fillMessage, parseTemplate } from "../expressions/index.js";
import { compileComparison, compilePatternAt, textFits } from "../rules/index.js";
import { lengthOf } from "./durations.js";
import { CONDITION_CONTEXT, type Condition, type Reaction } from "./reactions.js";
import { ENDINGS, type Milestone } from "./subject.js";

const NOWHERE = new Place(new Source("", ""), { start: 0, end: 0, value: null });
const NO_NAMES: Scope = { pastes: false, lookup: () => undefined };

/** A reaction that applies, by its index, with the text that its `output` condition found. */
export interface Hit {
  readonly index: number;
  readonly match?: string;
}

export interface Attempt {
  readonly status: "ok" | "failed";
  readonly number: number;
  readonly round: number;
  readonly exit?: number;
  /** By the index of a reaction, what its `output` condition found. */
  readonly found: ReadonlyMap<number, string>;
}

export interface Judgement {
  readonly status: "ok" | "failed";
  readonly hits: readonly Hit[];
  readonly rerun?: { readonly max: number; readonly every: number };
}

function conditionOf({ when }: Reaction): Omit<Condition, "result"> & { result?: Milestone } {
  return typeof when === "string" ? { result: when } : when;
}

function looksIntoAttempts(reaction: Reaction): boolean {
  const { exit, output, attempt } = conditionOf(reaction);
  return [exit, output, attempt, reaction.then, reaction.rerun].some((each) => each !== undefined);
}

function numberFits(comparison: ComparisonDefinition | undefined, value: number | undefined): boolean {
  if (comparison === undefined) return true;
  return (
    value !== undefined && textFits(compileComparison(comparison, NOWHERE, CONDITION_CONTEXT), `${value}`, NO_NAMES)
  );
}

/** For each reaction with an `output` condition: what it finds in a line, which is a pattern's group or else the line. */
export function outputSearches(reactions: readonly Reaction[]): Map<number, (line: string) => string | undefined> {
  const searches = new Map<number, (line: string) => string | undefined>();
  for (const [index, reaction] of reactions.entries()) {
    const { output } = conditionOf(reaction);
    if (output === undefined) continue;
    if (typeof output === "string" || Array.isArray(output)) {
      searches.set(index, (line) => (toList(output).some((text) => line.includes(text)) ? line : undefined));
      continue;
    }
    const comparison = compileComparison(output, NOWHERE, CONDITION_CONTEXT);
    const pattern = output.matches && compilePatternAt(output.matches, NOWHERE, CONDITION_CONTEXT)(NO_NAMES);
    searches.set(index, (line) =>
      textFits(comparison, line, NO_NAMES) ? (pattern ? pattern.extract(line) : line) : undefined,
    );
  }
  return searches;
}

export function judgeAttempt(reactions: readonly Reaction[], attempt: Attempt): Judgement {
  let { status } = attempt;
  let rerun: Judgement["rerun"];
  const hits: Hit[] = [];
  for (const [index, reaction] of reactions.entries()) {
    const { result = "ended", exit, output, attempt: number, round } = conditionOf(reaction);
    if (!looksIntoAttempts(reaction) || result === "started" || !ENDINGS[result].includes(status)) continue;
    if (output !== undefined && !attempt.found.has(index)) continue;
    if (!numberFits(exit, attempt.exit) || !numberFits(number, attempt.number) || !numberFits(round, attempt.round))
      continue;
    hits.push({ index, match: attempt.found.get(index) });
    if (reaction.then) status = reaction.then === "ok" ? "ok" : "failed";
    if (reaction.rerun) rerun = { max: reaction.rerun.max, every: lengthOf(reaction.rerun.every) };
  }
  return { status, hits, rerun };
}

/** Those that apply when a run reaches these milestones. */
export function hitsAt(reactions: readonly Reaction[], milestones: readonly Milestone[], round: number): Hit[] {
  return reactions.flatMap((reaction, index) => {
    const { result = "ended", round: wanted } = conditionOf(reaction);
    return !looksIntoAttempts(reaction) && milestones.includes(result) && numberFits(wanted, round) ? [{ index }] : [];
  });
}

/** `names` are spelt as in the template, such as `match` or `run.id`. One that is not set stays as it is written. */
export function fillAction(text: string, names: Readonly<Record<string, string | undefined>>): string {
  return fillMessage(parseTemplate(text), {
    pastes: false,
    lookup({ space, name }) {
      const key = space === "job" ? name : `${space}.${name}`;
      const value = Object.hasOwn(names, key) ? names[key] : undefined;
      return value === undefined ? undefined : { text: value };
    },
  });
}
