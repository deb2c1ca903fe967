import { Refusal } from "../../definitions/index.js";
import type { BodyUse, CallError, CommandCall } from "../../pipeline/index.js";
import { spooledBody } from "../body.js";
import { Spool } from "../spool.js";
import type { CallContext, CommandOutcome, CommandRunner, OutputListener } from "../world.js";
import { OutputReader } from "./output.js";
import { endGroup } from "./process-group.js";
import { Relay } from "./relay.js";
import { Scratch } from "./scratch.js";
import { Shortage, startShell, type RunningShell } from "./start.js";
import { Stop } from "./stop.js";

export const runCommand: CommandRunner = async (call, context, listen) => {
  const scratch = new Scratch();
  try {
    return await follow(await startShell(call, context, scratch), call, context, listen);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { kind: "error", message: error.explanation, delivery: error instanceof Shortage ? "unsent" : "final" };
  } finally {
    scratch.dispose();
  }
};

async function follow(
  shell: RunningShell,
  call: CommandCall,
  { signal, limits }: CallContext,
  listen: OutputListener,
): Promise<CommandOutcome> {
  const stop = new Stop(signal, call.timeout);
  // Output that is lost fails the command, even where that shows only after the shell has exited.
  let loss: CallError | undefined;
  function lose(error: unknown): void {
    const cause = error instanceof Error ? error.message : String(error);
    loss ??= { kind: "error", message: `its output could not be kept: ${cause}`, delivery: "unknown" };
    stop.request(loss.message);
  }

  const spool = new Spool();
  const room = bytesToKeep(call.use, limits.response);
  function keep(bytes: Buffer): void {
    try {
      if (!loss && spool.size < room) spool.write(bytes.subarray(0, room - spool.size));
    } catch (error) {
      lose(error);
    }
  }

  const relay = new Relay(listen, lose);
  const readers = [
    new OutputReader("stdout", shell.stdout, relay, keep),
    new OutputReader("stderr", shell.stderr, relay),
  ];

  const ending = await Promise.race([shell.exited, stop.requested]);
  stop.cancelTimeout();
  if ("message" in ending) await endGroup(shell.pid);
  await Promise.all(readers.map((reader) => reader.finish()));
  await Promise.race([relay.busy, stop.requested]);
  relay.flush();
  stop.dispose();

  if (loss) {
    spool.dispose();
    return loss;
  }
  const body = spooledBody(spool, limits.response);
  return "message" in ending ? { ...ending, body } : { kind: "exit", ...ending, body };
}

function bytesToKeep(use: BodyUse, limit: number): number {
  // One byte past the limit is what makes the body refuse to be read whole.
  return { none: 0, whole: limit + 1, stream: Infinity }[use];
}
