// A monitor's script runs as a command of its job would: as that user, with those variables, in a folder of its own.
import { join } from "node:path";
import type { CommandOutcome, CommandRunner, StoredBody } from "../../calls/index.js";
import { InvalidInput, Place, Refusal, Source } from "../../definitions/index.js";
import { commandPlugin, treeOf } from "../../documents/index.js";
import type { Secrets } from "../../expressions/index.js";
import { type MonitorDefinition, type Probe, intervalsOf } from "../../scheduler/index.js";
import { AttendedRun } from "../attended-run.js";
import { jobOf } from "../runs/jobs.js";
import { withVariables } from "../variables/resolve.js";
import { type Check, sceneOfCheck } from "./surroundings.js";

const RESPONSE_FILE = "response";
const LEAST_TIME = 10_000;
/** A shell's exit codes for a program that cannot be run, and for one that it does not find. */
const UNSTARTED = [126, 127];

export interface Response {
  readonly target: string;
  readonly status: number;
  readonly body: StoredBody;
}

/** Throws a Refusal if the script gives no verdict. `secrets` are those of the request. */
export async function judgeByScript(
  check: Check,
  monitor: MonitorDefinition,
  { target, status, body }: Response,
  secrets: Secrets,
): Promise<Probe> {
  const { engine, row, signal } = check;
  const scene = await sceneOfCheck(check, (folder) => ({
    "ComputerMonitor.Target": target,
    "ComputerMonitor.HttpStatus": String(status),
    "ComputerMonitor.ResponseFile": join(folder, RESPONSE_FILE),
  }));
  const source = new Source(row.name, "");
  const plugin = commandPlugin(new Place(source, treeOf({ command: monitor.command })), "monitor");
  if (!plugin) throw new InvalidInput(source.problems);
  const pinned = { ...scene.pinned, job: undefined, plugin: { ...scene.pinned.plugin, ...plugin } };
  const job = await withVariables(engine.store, { ...scene, pinned }, (resolved, settlement) => {
    settlement.coverSteps(plugin, resolved.surroundings);
    return jobOf(resolved, {});
  });
  for (const secret of secrets.list()) job.secrets.add(secret);

  const limit = { steps: Math.max(intervalsOf(monitor).timeout, LEAST_TIME), cleanUp: LEAST_TIME };
  const run = new AttendedRun(engine, pinned, job, limit, scene.account?.runAs);
  let [outcome, printed] = [undefined as CommandOutcome | undefined, ""];
  const runCommand: CommandRunner = async (call, context, listen) => {
    const masked = job.secrets.stream();
    const keep = (text: string): void => void (printed = (printed + text).slice(-400));
    outcome = await run.world.runCommand(
      call,
      context,
      (stream, text) => (keep(masked.write(text)), listen(stream, text)),
    );
    keep(masked.end());
    return outcome;
  };
  await run.world.save(body, join(job.folder, RESPONSE_FILE), job.folder).catch(async (error: unknown) => {
    await engine.workplace.remove(job.run.id);
    throw error;
  });
  const { reason } = await run.finish(signal, { world: { ...run.world, runCommand } });

  const exit = outcome?.kind === "exit" ? outcome.exit : undefined;
  const lastLine = printed.trim().split("\n").at(-1)?.trim() ?? "";
  const ending = `the script exited with ${exit}${lastLine && `: ${lastLine}`}`;
  if (run.timedOut) throw new Refusal("the script did not end in time");
  if (exit === undefined) throw new Refusal(`the script gave no verdict: ${reason}`);
  if (UNSTARTED.includes(exit)) throw new Refusal(ending);
  return exit === 0
    ? { code: "Success", httpStatus: status }
    : { code: "BadResponse", error: ending, httpStatus: status };
}
