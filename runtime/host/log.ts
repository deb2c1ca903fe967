import { destination, pino, stdTimeFunctions } from "pino";
import type { Secrets } from "../expressions/index.js";
import type { Log } from "./services.js";

/** Past this, a reader that has stalled loses lines, and the host goes on. */
const LARGEST_BACKLOG = 16 * 1024 * 1024;

/** One JSON object a line, on standard error. */
export function openLog(level: string, secrets: Secrets): Log {
  const stream = destination({ fd: 2, sync: false, maxLength: LARGEST_BACKLOG }).on("error", () => undefined);
  const options = {
    level,
    base: undefined,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
    hooks: { streamWrite: (line: string) => secrets.mask(line) },
  };
  return pino(options, stream);
}
