import { Refusal } from "../../definitions/index.js";
import type { CommandCall } from "../../pipeline/index.js";
import type { CallContext } from "../world.js";
import { closeAll, makePipes } from "./pipes.js";
import { explainStart, planCommand } from "./plan.js";
import type { Scratch } from "./scratch.js";
import { type RunningShell, spawnShell } from "./spawn.js";

/** Throws a Refusal if the shell cannot start. */
export async function startShell(call: CommandCall, context: CallContext, scratch: Scratch): Promise<RunningShell> {
  const plan = planCommand(call, context, (name) => scratch.path(name));
  if (plan.file) scratch.write(plan.file);

  const [pipes] = await makePipes(1);
  try {
    if (context.signal.aborted) throw new Refusal("was aborted");
    return await spawnShell(plan, pipes);
  } catch (error) {
    const fault = error as NodeJS.ErrnoException;
    throw fault.syscall === undefined ? error : explainStart(fault, plan.program);
  } finally {
    closeAll(pipes ?? []);
  }
}
