import { hasEnded } from "../../protocol/index.js";
import { type Change, type RunData, applied, followedBy } from "../runs/change.js";
import { ended } from "../runs/endings.js";
import type { Engine } from "../runs/engine.js";
import type { Visit } from "../runs/visit.js";
import { variablesOfNeeds } from "../variables/in-commit.js";
import { addBareRun } from "./bare-run.js";
import { disabledFor } from "./disabled.js";
import { Gate } from "./gate.js";
import { membersFor } from "./members.js";
import { cannotStart, preparation } from "./prepare.js";

/** Takes a run as far as its start. Tells whether it may go on; if not, its visit is over. */
export async function admit(engine: Engine, visit: Visit): Promise<boolean> {
  const { clock, crew, mode, vault } = engine;
  const { record } = visit;
  let prepare = record.progress.unprepared ? await preparation(engine, record) : (): Change => ({});
  const expected: RunData = applied(record, prepare(record));
  const members = await membersFor(engine, expected).catch((error: unknown) => {
    const result = cannotStart(error);
    prepare = (run) => ended(run, result, clock.now());
    return [];
  });
  const readVariables = await variablesOfNeeds(engine, expected);
  const disabled = await disabledFor(engine, expected);
  await record.transact(async (tx, stored) => {
    visit.leaving = true;
    if (hasEnded(stored.row)) return undefined;
    const first = prepare(stored);
    const run = applied(stored, first);
    const { terms } = run.input;
    const variables = await readVariables(tx);
    const around = { now: clock.now(), mode, vault, variables, disabled, isNew: stored.progress.unseen === true };
    const second = terms && run.progress.gate && !first.ends ? await new Gate(tx, run, terms, around).decide() : {};
    const change = followedBy(stored, first, () => second);
    if (change.ends) return change;
    for (const member of members) await addBareRun(tx, engine, member);
    const done = { progress: { unexpanded: undefined, unseen: undefined }, stirs: members.length > 0 };
    visit.leaving = !isThrough(applied(stored, change)) || (change.handsTo ?? crew.name) !== crew.name;
    return followedBy(stored, change, () => done);
  });
  return isThrough(record) && !record.isElsewhere;
}

function isThrough({ row, progress }: RunData): boolean {
  return !hasEnded(row) && !progress.gate;
}
