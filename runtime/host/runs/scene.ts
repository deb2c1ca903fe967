import type { RunData } from "./change.js";
import type { Engine } from "./engine.js";
import type { Scene } from "./jobs.js";

/** Throws InvalidInput if a value that its connection reads from the machine is missing. */
export async function sceneOf({ catalog, stage }: Engine, run: RunData): Promise<Scene> {
  const { pins, scheduledFor } = run.input;
  const { id, date, cycle } = run.row;
  const checkpointOf = (step: number): string | undefined => run.progress.checkpoints?.[step];
  const facts = { id, scheduledFor, date: date ?? undefined, cycle: cycle ?? undefined, checkpointOf };
  return stage.sceneFor(await catalog.open(pins), facts);
}
