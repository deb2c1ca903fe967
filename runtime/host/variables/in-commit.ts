// The variables that a decision on a run depends on. They are read in that decision's commit, so no change slips in between.
import { leavesOf } from "../../scheduler/index.js";
import type { Database } from "../../store/index.js";
import { resolvedText } from "../../expressions/index.js";
import type { Change, RunData } from "../runs/change.js";
import type { Engine } from "../runs/engine.js";
import { bareSceneOf } from "../runs/scene.js";
import { type Reader, resolveForActions, withVariables } from "./resolve.js";

function readerOf(tx: Database): Reader {
  return { read: (work) => work(tx) };
}

/** Gives the function that reads those which its needs name. One that is not set, or has a fault, is undefined. */
export async function variablesOfNeeds(
  engine: Engine,
  run: RunData,
): Promise<(tx: Database) => Promise<Map<string, string | undefined>>> {
  const names = leavesOf(run.input.terms?.needs).flatMap((need) => (need.kind === "run" ? (need.variable ?? []) : []));
  if (names.length === 0) return () => Promise.resolve(new Map<string, undefined>());
  const scene = await bareSceneOf(engine, run);
  return (tx) =>
    withVariables(readerOf(tx), scene, ({ surroundings }, settlement) => {
      settlement.cover(names, surroundings);
      return new Map(
        names.map((name) => {
          const value = settlement.settled.get(name);
          return [name, value && resolvedText(value)];
        }),
      );
    });
}

/** A folder run resolves its variables at each visit, so that its last `on` actions see what its jobs have set. */
export async function variablesOfFolderRun(engine: Engine, run: RunData): Promise<(tx: Database) => Promise<Change>> {
  const { order, terms } = run.input;
  if (!terms?.reactions && !order?.values && !order?.variables) return () => Promise.resolve({});
  const scene = await bareSceneOf(engine, run);
  return async (tx) => ({
    input: { ...run.input, variables: await resolveForActions(readerOf(tx), scene, terms?.reactions, true) },
  });
}
