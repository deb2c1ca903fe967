// What a check sees of its job: the variables, and the user whose commands and files it may have.
import { join } from "node:path";
import { formatDay } from "../../calendar/index.js";
import { Refusal } from "../../definitions/index.js";
import type { Piece } from "../../expressions/index.js";
import { authoredPieces } from "../../pipeline/index.js";
import { type Order, Timing, type TriggerDefinition, businessDayAt } from "../../scheduler/index.js";
import type { TriggerRow } from "../../store/index.js";
import type { Engine } from "../runs/engine.js";
import { newRunId } from "../runs/id.js";
import type { Scene } from "../runs/jobs.js";
import { withVariables } from "../variables/resolve.js";

/** Expressions leave what names no variable as it is. No shell comes after them here, so it is a mistake. */
const UNRESOLVED = /\$\{[^{}]*\}|%%[$@\\]*[A-Za-z_]\w*/;

/** One check of one trigger. */
export interface Check {
  readonly engine: Engine;
  readonly row: TriggerRow;
  readonly definition: TriggerDefinition;
  /** The host is stopping. */
  readonly signal: AbortSignal;
}

/** That of a run which the trigger would start now, with `values` for its folder. Throws InvalidInput. */
export async function sceneOfCheck(
  { engine, row, definition }: Check,
  values?: (folder: string) => Record<string, string>,
): Promise<Scene> {
  const { catalog, stage, clock, settings } = engine;
  const pinned = await catalog.open(await catalog.pin(row.kind === "job" ? { job: row.name } : { folder: row.name }));
  const timing = Timing.of(pinned.levels, await catalog.blueprints.site());
  const now = clock.now();
  const run = { id: newRunId(clock), scheduledFor: now, date: formatDay(businessDayAt(now, timing)) };
  const order: Order = {
    cause: "trigger",
    variables: definition.variables,
    values: values?.(join(settings.work, run.id)),
  };
  return stage.sceneFor({ ...pinned, connection: undefined }, run, { order, zone: timing.zone });
}

/** Of a path or an address. Throws a Refusal. */
export async function resolveTarget({ engine }: Check, scene: Scene, written: string): Promise<readonly Piece[]> {
  const pieces = await withVariables(engine.store, scene, ({ surroundings }) => authoredPieces(written, surroundings));
  const [unset] = pieces.flatMap((piece) => (typeof piece === "string" ? (UNRESOLVED.exec(piece) ?? []) : []));
  if (unset !== undefined) throw new Refusal(`${unset} names no variable`);
  return pieces;
}
