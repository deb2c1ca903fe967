import { StringDecoder } from "node:string_decoder";
import type { CallError, CommandCall } from "../../pipeline/index.js";
import { spooledBody } from "../body.js";
import { Spool } from "../spool.js";
import type { CallContext, CommandOutcome, CommandRunner, OutputListener } from "../world.js";
import { OutputReader } from "./output.js";
import { bytesToKeep, notStarted, outputLost, timeLimit } from "./plan.js";
import { endGroup } from "./process-group.js";
import { Relay } from "./relay.js";
import { Scratch } from "./scratch.js";
import type { RunningShell } from "./spawn.js";
import { startShell } from "./start.js";
import { Stop } from "./stop.js";

export const runCommand: CommandRunner = async (call, context, listen) => {
  const scratch = new Scratch();
  try {
    return await follow(await startShell(call, context, scratch), call, context, listen);
  } catch (error) {
    return notStarted(error);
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
  const stop = new Stop(signal, timeLimit(call));
  // Output that is lost fails the command, even where that shows only after the shell has exited.
  let loss: CallError | undefined;
  function lose(error: unknown): void {
    loss ??= outputLost(error);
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
  const readers = (["stdout", "stderr"] as const).map((name) => {
    const decoder = new StringDecoder("utf8");
    const reader = new OutputReader(shell[name], relay, (bytes) => {
      if (name === "stdout") keep(bytes);
      relay.send(name, decoder.write(bytes));
    });
    return { finish: () => reader.finish().then(() => relay.send(name, decoder.end())) };
  });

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
