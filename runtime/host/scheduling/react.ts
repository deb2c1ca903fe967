import { type Hit, fillAction } from "../../scheduler/index.js";
import { type Database, SERVER_SCOPE, announce, recordEvent } from "../../store/index.js";
import type { RunData } from "../runs/change.js";
import type { Services } from "../services.js";
import { folderRunOf } from "../variables/levels.js";
import { shownValue } from "../variables/settlement.js";
import { addBareRun } from "./bare-run.js";
import { tooDeep } from "./fire-trigger.js";
import { addEvent, removeEvent, setVariable } from "./signals.js";

/** Carries out one of a run's `on` actions. Tells whether another run became due. */
export async function react(tx: Database, services: Services, run: RunData, { index, match }: Hit): Promise<boolean> {
  const { row, input } = run;
  const reaction = input.terms?.reactions?.[index];
  if (!reaction) return false;
  const author = { at: services.clock.now(), run: row.id };
  const names = namesOf(run, match, author.at);
  const filled = (texts: Readonly<Record<string, string>> = {}): [string, string][] =>
    Object.entries(texts).map(([name, text]) => [name, fillAction(text, names)]);
  const stirs = [reaction.start.length > 0];

  for (const event of reaction.removeEvents) await removeEvent(tx, event, author);
  for (const event of reaction.addEvents) stirs.push(await addEvent(tx, event, author));
  const scope =
    (reaction.scope === "server" ? undefined : folderRunOf(row.id, row.folder, input.order)?.id) ?? SERVER_SCOPE;
  for (const [name, value] of filled(reaction.set)) stirs.push(await setVariable(tx, scope, name, value, author));
  for (const { subject, date, variables } of reaction.start) {
    const depth = (input.order?.depth ?? 0) + 1;
    await addBareRun(tx, services, {
      subject,
      order: {
        cause: "action",
        date,
        depth,
        alerted: input.order?.alerted,
        values: Object.fromEntries(filled(variables)),
      },
      by: `run:${row.id}`,
      cycle: date === row.date ? row.cycle : null,
      ...tooDeep(depth),
    });
  }
  if (reaction.notify) {
    const { job, folder } = row;
    const data = { job, folder, ...reaction.notify, message: fillAction(reaction.notify.message, names) };
    await recordEvent(tx, { at: author.at, type: "run.notified", subject: row.id, data });
    announce(tx, "notices");
  }
  return stirs.includes(true);
}

/** All of these are masked already. */
export function namesOf(
  { row, input, progress, details }: RunData,
  match: string | undefined,
  now: number,
): Record<string, string | undefined> {
  // Between attempts, the result is that of the one that has just ended.
  const { status, reason } = row.endedAt === null ? (details.attempts.at(-1) ?? row) : row;
  return {
    ...details.parameters,
    ...Object.fromEntries(
      Object.entries(input.variables ?? {}).map(([name, each]) => [`var.${name}`, shownValue(each)]),
    ),
    ...(match !== undefined && { match }),
    "run.id": row.id,
    "run.name": row.job ?? row.folder ?? "",
    "run.date": row.date ?? "",
    "run.cycle": row.cycle ?? "",
    "run.status": status,
    "run.reason": reason,
    "run.exit": progress.exit?.toString(),
    "run.now": new Date(now).toISOString(),
  };
}
