// The host's end of its channel to the supervisor. Without a supervisor, nothing here has an effect.
import type { Environment } from "../calls/index.js";

/** Set for every supervised host: the port of the host before it, or 0 for the first. */
export const PORT_VARIABLE = "JOBWRIGHT_SUPERVISED_PORT";

const MEMORY_INTERVAL = 5000;

export type Message =
  | { readonly kind: "ready"; readonly port: number }
  | { readonly kind: "memory"; readonly memory: NodeJS.MemoryUsage }
  | { readonly kind: "crashed"; readonly cause: string; readonly report: string | undefined };

/** A job can inherit the variable, and another parent can open a channel. Only the supervisor gives both. */
function isSupervised(env: Environment = process.env): boolean {
  return env[PORT_VARIABLE] !== undefined && process.send !== undefined;
}

export function tellSupervisor(message: Message): void {
  // Without a callback, a channel that has closed would raise an error on the process.
  if (isSupervised()) process.send?.(message, () => undefined);
}

export function tellSupervisorReady({ port }: { readonly port: number }): void {
  if (!isSupervised()) return;
  // A host that runs out of memory gets no last word, so the supervisor keeps a recent figure.
  const tellMemory = (): void => tellSupervisor({ kind: "memory", memory: process.memoryUsage() });
  tellMemory();
  setInterval(tellMemory, MEMORY_INTERVAL).unref();
  tellSupervisor({ kind: "ready", port });
}

/** The port that the host had before it was restarted, to use in place of port 0. */
export function previousPort(env: Environment = process.env): number | undefined {
  return (isSupervised(env) && Number(env[PORT_VARIABLE])) || undefined;
}

/** Calls `action` once the supervisor has died, also if that was earlier. This keeps no process alive. */
export function whenSupervisorGone(action: () => void): void {
  if (!isSupervised()) return;
  if (!process.connected) {
    setImmediate(action);
    return;
  }
  process.once("disconnect", action);
  process.channel?.unref();
}
