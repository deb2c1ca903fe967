import { type Order, type TriggerDefinition, lengthOf } from "../../scheduler/index.js";
import { type Database, type TriggerRow, markFired } from "../../store/index.js";
import type { Services } from "../services.js";
import { type BareRun, addBareRun } from "./bare-run.js";

/** A loop through several servers cannot be seen when its documents are checked. */
const DEEPEST = 10_000;

export type Firing = Pick<Order, "values" | "date" | "depth"> & Pick<BareRun, "cycle" | "held" | "idempotencyKey">;

/** Gives the id of the run, or undefined if the trigger is off, within its minimum interval, or has had this key. */
export async function fireTrigger(
  tx: Database,
  services: Services,
  trigger: TriggerRow,
  { values, date, depth, cycle, held, idempotencyKey }: Firing,
): Promise<string | undefined> {
  const { minInterval, variables, name } = JSON.parse(trigger.definition) as TriggerDefinition;
  if (!(await markFired(tx, trigger, services.clock.now(), lengthOf(minInterval)))) return undefined;
  return addBareRun(tx, services, {
    subject: { kind: trigger.kind, name: trigger.name },
    order: { cause: "trigger", date, depth, variables, values },
    by: name === undefined ? "trigger" : `trigger:${name}`,
    cycle,
    held,
    idempotencyKey,
    skipped: tooDeep(depth),
  });
}

export function tooDeep(depth = 0): string | undefined {
  return depth > DEEPEST ? `${DEEPEST} runs have started one another in a row, which looks like a loop` : undefined;
}
