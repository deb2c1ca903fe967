import type { Surroundings } from "../../pipeline/index.js";
import type { RunData } from "./change.js";
import type { Engine } from "./engine.js";
import type { Occasion, Scene } from "./jobs.js";

/**
 * Expressions count from `now`, by default the instant that the run was scheduled for.
 * Throws InvalidInput if a value that its connection or its account reads from the machine is missing.
 */
export async function sceneOf({ catalog, stage }: Engine, run: RunData, now?: number): Promise<Scene> {
  return stage.sceneFor(await catalog.open(run.input.pins), factsOf(run, now), occasionOf(run));
}

/** Without its connection and its account. It is enough for its variables. */
export async function bareSceneOf({ catalog, stage }: Engine, run: RunData): Promise<Scene> {
  return stage.bareSceneFor(await catalog.open(run.input.pins), factsOf(run), occasionOf(run));
}

function factsOf(run: RunData, scheduledFor = run.input.scheduledFor): Surroundings["run"] {
  const { id, date, cycle } = run.row;
  const checkpointOf = (step: number): string | undefined => run.progress.checkpoints?.[step];
  return { id, scheduledFor, date: date ?? undefined, cycle: cycle ?? undefined, checkpointOf };
}

function occasionOf({ row, input: { order, zone, variables, credentials } }: RunData): Occasion {
  return { order, zone, variables, credentials, attempt: row.attempt };
}
