// One measurement of a dynamic characteristic. Its command runs as that of a job without an account would.
import type { CommandOutcome, CommandRunner } from "../../calls/index.js";
import { InvalidInput, Place, Refusal, Source, formatDuration } from "../../definitions/index.js";
import { commandPlugin, treeOf } from "../../documents/index.js";
import { shortened } from "../../expressions/index.js";
import { type DynamicCharacteristic, LONGEST_CHARACTERISTIC, type Reading, paceOf } from "../../scheduler/index.js";
import { AttendedRun } from "../attended-run.js";
import type { Engine } from "../runs/engine.js";
import { newRunId } from "../runs/id.js";
import { jobOf } from "../runs/jobs.js";
import { withVariables } from "../variables/resolve.js";
import { pinQueues } from "./variables.js";

const MOST_PRINTED = 64 * 1024;
const TIME_TO_CLEAN_UP = 2000;
const LONGEST_FAILURE = 400;

export interface Measurand extends Pick<Reading, "queue" | "name"> {
  /** The member whose variables it sees, before those of `queue`. */
  readonly member: string;
  readonly definition: DynamicCharacteristic;
}

export type Measurement = Pick<Reading, "value" | "failure">;

/** Throws a Rejection if the worker has no room for another command. */
export async function measure(engine: Engine, measurand: Measurand, signal: AbortSignal): Promise<Measurement> {
  try {
    return { value: await valueOf(engine, measurand, signal), failure: null };
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof InvalidInput)) throw error;
    const cause = error instanceof Refusal ? error.message : (error.problems[0]?.message ?? "");
    return { value: null, failure: shortened(storable(cause), LONGEST_FAILURE) };
  }
}

async function valueOf(engine: Engine, measurand: Measurand, signal: AbortSignal): Promise<string> {
  const { timeout } = paceOf(measurand.definition);
  const run = await runFor(engine, measurand, timeout);
  const printed = { stdout: "", stderr: "" };
  const isFlooded = (): boolean => printed.stdout.length + printed.stderr.length > MOST_PRINTED;
  let outcome = undefined as CommandOutcome | undefined;
  const runCommand: CommandRunner = async (call, context, listen) =>
    (outcome = await run.world.runCommand(call, context, (stream, text) => {
      if (!isFlooded()) printed[stream] += text;
      if (isFlooded()) run.abort();
      return listen(stream, text);
    }));
  const { reason } = await run.finish(signal, { world: { ...run.world, runCommand } });

  if (isFlooded()) throw new Refusal(`its command printed more than ${MOST_PRINTED} characters`);
  if (run.timedOut) throw new Refusal(`its command did not end within ${formatDuration(timeout)}`);
  const exit = outcome?.kind === "exit" ? outcome.exit : undefined;
  if (exit === undefined) throw new Refusal(`its command gave no result: ${reason}`);
  const lastLine = (text: string): string => storable(run.job.secrets.mask(text).trim().split("\n").at(-1) ?? "");
  const [value, complaint] = [lastLine(printed.stdout), lastLine(printed.stderr)];
  if (exit !== 0) throw new Refusal(`its command exited with ${exit}${complaint && `: ${complaint}`}`);
  if (value === "") throw new Refusal("its command printed nothing");
  if (value.length > LONGEST_CHARACTERISTIC)
    throw new Refusal(`its command printed a value of more than ${LONGEST_CHARACTERISTIC} characters`);
  return value;
}

async function runFor(engine: Engine, { queue, member, definition }: Measurand, timeout: number): Promise<AttendedRun> {
  const { catalog, stage, store, clock } = engine;
  const source = new Source(queue, "");
  const plugin = commandPlugin(new Place(source, treeOf({ command: definition.command })), "characteristic");
  if (!plugin) throw new InvalidInput(source.problems);
  const bare = await catalog.open({ ...(await catalog.pin({})), queues: await pinQueues(engine, [member, queue]) });
  const pinned = { ...bare, plugin: { ...bare.plugin, ...plugin } };
  const scene = await stage.sceneFor(pinned, { id: newRunId(clock), scheduledFor: clock.now() });
  const job = await withVariables(store, scene, (resolved, settlement) => {
    settlement.coverSteps(plugin, resolved.surroundings);
    return jobOf(resolved, {});
  });
  return new AttendedRun(engine, pinned, job, { steps: timeout, cleanUp: TIME_TO_CLEAN_UP });
}

function storable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}]/gu, " ").trim();
}
