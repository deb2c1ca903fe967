import { constants } from "node:os";
import type { Ending } from "./host-process.js";

const HINTS: Partial<Record<NodeJS.Signals, string>> = {
  SIGKILL: " (by someone, or by the system for lack of memory)",
  SIGABRT: " (Node does this when its heap is full)",
};

/** Words that follow "the host". */
export function causeOf({ cause, signal, exitCode }: Ending): string {
  return cause ?? (signal ? `was ended by ${signal}${HINTS[signal] ?? ""}` : `exited with code ${String(exitCode)}`);
}

/** As a shell would give it. */
export function exitCodeOf({ signal, exitCode }: Ending): number {
  return signal ? 128 + constants.signals[signal] : (exitCode ?? 1);
}
