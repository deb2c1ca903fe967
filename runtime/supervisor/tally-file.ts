// The count of failures outlives the supervisor, so that starting it again by hand or by script earns no new restarts.
import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { systemCause } from "../calls/index.js";
import { NO_FAILURES, type Tally } from "./policy/decide.js";
import { writePrivately } from "./reports/folder.js";

const NAME = "failures.json";

/** A file that is missing or damaged counts no failures. */
export function loadTally(folder: string): Tally {
  try {
    const { failures, last } = JSON.parse(readFileSync(join(folder, NAME), "utf8")) as Tally;
    return Number.isSafeInteger(failures) && failures > 0 && Number.isFinite(last) ? { failures, last } : NO_FAILURES;
  } catch {
    return NO_FAILURES;
  }
}

/** Gives the cause if it cannot be saved. */
export function saveTally(folder: string, tally: Tally): string | undefined {
  try {
    renameSync(writePrivately(folder, `${NAME}.new`, tally), join(folder, NAME));
    return undefined;
  } catch (error) {
    return systemCause(error);
  }
}
