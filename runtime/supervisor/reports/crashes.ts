import { tellSupervisor } from "../link.js";
import { type Log, logError } from "../log.js";
import { masking } from "../masking.js";
import { outlineError } from "./error-outline.js";
import { reporter } from "./report.js";

const EXIT_CODE = 1;

export interface CrashReporting {
  /** The folder for crash reports. */
  readonly reports: string;
  readonly secrets: readonly string[];
  /** It must write at once, since the process exits next. */
  readonly log?: Log;
}

/** From now on, an error that nothing catches ends the process with a report, and Node does not print its message. */
export function reportCrashes({ reports, secrets, log = logError }: CrashReporting): void {
  const mask = masking(secrets);
  const writeReport = reporter(reports, mask);
  const crash = (thrown: unknown): void => {
    try {
      const error = outlineError(thrown, mask);
      const cause = `failed with an uncaught ${error.name}${error.code === undefined ? "" : ` (${error.code})`}`;
      const state = { pid: process.pid, uptime: process.uptime(), memory: memoryUsage() };
      const written = writeReport({ cause, error, exitCode: EXIT_CODE, signal: null, ...state });
      tellSupervisor({ kind: "crashed", cause, report: written.report });
      log(`The host ${cause}.`, { ...written, error });
    } finally {
      process.exit(EXIT_CODE);
    }
  };
  process.on("uncaughtException", crash).on("unhandledRejection", crash);
}

/** Measuring opens a file, and the crash may be for lack of file descriptors. */
function memoryUsage(): NodeJS.MemoryUsage | undefined {
  try {
    return process.memoryUsage();
  } catch {
    return undefined;
  }
}
