// Holds an attempt that has ended against its job's `on` actions.
import { Refusal } from "../../definitions/index.js";
import { type Judgement, type Reaction, judgeAttempt, outputSearches } from "../../scheduler/index.js";
import type { Store } from "../../store/index.js";
import type { Change, RunData } from "../runs/change.js";
import type { Result } from "../runs/endings.js";
import { readOutput } from "../runs/output.js";

/** Of a line, only this much is looked at. */
const LONGEST_LINE = 64 * 1024;

export interface Verdict {
  readonly result: Result;
  readonly rerun?: Judgement["rerun"];
  readonly change: Change;
}

/** `save` brings `run` up to date with the attempt's output and exit code. */
export async function verdictOn(
  store: Store,
  run: RunData,
  ending: Result,
  save: () => Promise<void>,
): Promise<Verdict> {
  const { reactions } = run.input.terms ?? {};
  if (!reactions || (ending.status !== "ok" && ending.status !== "failed")) return { result: ending, change: {} };
  await save();
  const { status, hits, rerun } = await judge(store, run, reactions, ending.status);
  const turner = hits.findLast(({ index }) => reactions[index]?.then);
  const reason =
    turner && status !== ending.status
      ? `Set to ${status} by "on" action ${turner.index + 1}. It was ${ending.status}: ${ending.reason}`
      : ending.reason;
  const lastRound = run.progress.lastRound ?? (hits.some(({ index }) => reactions[index]?.stopCycling) || undefined);
  return { result: { status, reason }, rerun, change: { hits, progress: { lastRound } } };
}

async function judge(
  store: Store,
  run: RunData,
  reactions: readonly Reaction[],
  status: "ok" | "failed",
): Promise<Judgement> {
  const { row, input, progress } = run;
  const searches = outputSearches(reactions);
  const found = new Map<number, string>();
  for await (const lines of searches.size > 0 ? linesOf(store, run) : []) {
    for (const [index, search] of searches) {
      const match = firstMatch(lines, search);
      if (match === undefined) continue;
      found.set(index, match);
      searches.delete(index);
    }
    if (searches.size === 0) break;
  }
  return judgeAttempt(reactions, {
    status,
    number: row.attempt,
    round: input.order?.round ?? 1,
    exit: progress.exit,
    found,
  });
}

function firstMatch(lines: readonly string[], search: (line: string) => string | undefined): string | undefined {
  for (const line of lines) {
    try {
      const match = search(line);
      if (match !== undefined) return match;
    } catch (error) {
      // A search that would take too long finds nothing.
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return undefined;
}

/** Piece by piece, with a turn for other runs in between. */
async function* linesOf(store: Store, { row, progress }: RunData): AsyncGenerator<string[]> {
  const trimmed = (line: string): string => line.slice(0, LONGEST_LINE).replace(/\r$/, "");
  let rest = "";
  for await (const { bytes } of readOutput(store, row.id, progress.outputFrom ?? 0, row.outputSize)) {
    const lines = (rest + (bytes?.toString() ?? "\n")).split("\n");
    rest = (lines.pop() ?? "").slice(0, LONGEST_LINE);
    yield lines.map(trimmed);
    await new Promise(setImmediate);
  }
  if (rest !== "") yield [trimmed(rest)];
}
