import { type Store, membersOf } from "../../store/index.js";
import { lastLines } from "../monitor/last-lines.js";
import type { RunData } from "../runs/change.js";
import type { Engine } from "../runs/engine.js";
import { hasMembers } from "../runs/stored.js";
import { gapNotice, readOutput } from "../runs/output.js";
import { pathInto } from "../scheduling/bare-run.js";
import { openRun } from "./backdrop.js";

const TAIL = { lines: 20, characters: 4000 };

/** The last `most` bytes between two offsets, from the start of a line if one begins there. */
export async function outputUpTo(store: Store, runId: string, from: number, to: number, most: number): Promise<Buffer> {
  const start = Math.max(from, to - most);
  const pieces: Buffer[] = [];
  for await (const piece of readOutput(store, runId, start, to))
    pieces.push(piece.bytes ?? gapNotice(piece.end - piece.start));
  const bytes = Buffer.concat(pieces);
  return start > from ? bytes.subarray(bytes.subarray(0, -1).indexOf("\n") + 1) : bytes;
}

/** As the monitor shows them, of the latest attempt that has printed anything. */
export async function outputTail(store: Store, run: RunData): Promise<string> {
  const { outputFrom = 0 } = run.progress;
  const progress = { ...run.progress, outputFrom: outputFrom < run.row.outputSize ? outputFrom : 0 };
  return (await lastLines(store, { ...run, progress }, TAIL.lines)).join("\n").slice(-TAIL.characters);
}

/** The first job that has failed in a folder run, at any depth. */
export async function culpritIn(engine: Engine, { row }: RunData): Promise<RunData | undefined> {
  const members = await engine.store.read((db) => membersOf(db, pathInto(row)));
  const run = await openRun(
    engine,
    members.find(({ status }) => status === "failed" || status === "interrupted")?.id ?? null,
  );
  return run && hasMembers(run) ? culpritIn(engine, run) : run;
}
