// Load operations and connection tests. Somebody waits for each, so none is stored or survives a restart.
import { devNull } from "node:os";
import type { CommandRunner } from "../calls/index.js";
import { type LoadRequest, type Trial, includesRole } from "../protocol/index.js";
import { Execution, type Purpose } from "../runner/index.js";
import type { Principal } from "./principal.js";
import { Rejection } from "./rejection.js";
import type { Engine } from "./runs/engine.js";
import { newRunId } from "./runs/id.js";
import { type Scene, checkMaySet, jobOf, valuesFor } from "./runs/jobs.js";
import { describeShortage, needOf } from "./runs/standing.js";
import type { RunInput } from "./runs/stored.js";

const TIME_LIMIT = { step: 60_000, cleanUp: 70_000 };
const LARGEST_OUTPUT = 1024 * 1024;

export interface TrialOrder extends Omit<LoadRequest, "with"> {
  readonly plugin: string;
  readonly purpose: Exclude<Purpose, "job">;
  readonly with: RunInput["given"];
}

export async function tryOut(
  engine: Engine,
  order: TrialOrder,
  principal: Principal,
  signal: AbortSignal,
): Promise<Trial> {
  const { slots, settings, workplace, clock } = engine;
  const scene = await sceneFor(engine, order, principal);
  const prepared = jobOf(scene, valuesFor(scene, order.with, order.purpose), order.purpose);
  const job = { ...prepared, limits: { ...prepared.limits, output: Math.min(prepared.limits.output, LARGEST_OUTPUT) } };
  const { id } = job.run;
  const need = needOf(job.plugin.runsCommands ? "commands" : "requests", scene.pinned, settings.limits);
  const shortage = slots.shortage(need);
  if (shortage) throw new Rejection("busy", `${describeShortage(need, shortage, settings.limits)}.`, 1);

  const commands: string[] = [];
  const runCommand: CommandRunner = async (call, context, listen) => {
    const command = `${id}.${commands.length}`;
    commands.push(command);
    const outcome = await workplace.start(command, call, { JOBWRIGHT_CHECKPOINT_FILE: devNull }, context, listen);
    return outcome.kind === "lost" ? { kind: "error", message: outcome.message, delivery: "unknown" } : outcome;
  };
  const execution = new Execution(
    job,
    scene.pinned.plugin.folder,
    { keepOutput: true },
    workplace.worldWith(runCommand),
  );
  const abort = (): void => execution.abort();
  const timers = Object.values(TIME_LIMIT).map((limit) => clock.at(clock.now() + limit, abort));
  signal.addEventListener("abort", abort);
  slots.take(id, need);
  try {
    const { steps, ...summary } = await execution.finish();
    return { ...summary, steps: [...steps], output: [...execution.takeOutput()].join("") };
  } finally {
    slots.release(id);
    for (const cancel of timers) cancel();
    signal.removeEventListener("abort", abort);
    await Promise.all(commands.map((command) => workplace.keeper.discard(command)));
    await workplace.remove(id);
  }
}

async function sceneFor({ catalog, stage, clock }: Engine, order: TrialOrder, principal: Principal): Promise<Scene> {
  const { plugin, connection, draft } = order;
  if (draft !== undefined && !includesRole(principal.role, "author"))
    throw new Rejection("forbidden", "Trying a draft needs the author role.");
  const stored = await catalog.open(await catalog.pin({ plugin, connection }));
  const pinned = draft === undefined ? stored : { ...stored, plugin: await catalog.draft(draft, plugin) };
  checkMaySet(pinned, order.with, principal);
  const scene = await stage.sceneFor(pinned, { id: newRunId(clock.now()), scheduledFor: clock.now() });
  // A draft can send the connection's secrets anywhere, so it takes the right to change that connection.
  if (draft !== undefined && principal.role !== "admin" && scene.connection.some(({ indirect }) => indirect)) {
    throw new Rejection("forbidden", "Trying a draft on this connection needs the admin role.");
  }
  return scene;
}
