import { restore } from "../../host/index.js";
import { readText } from "../../runner/index.js";
import { type DataOptions, whereOf } from "../support/data-options.js";
import { plural } from "../support/terminal.js";

export interface RestoreOptions extends DataOptions {
  readonly keyFile?: string;
}

const LARGEST_KEY = 64 * 1024;

export async function restoreBackup(file: string, options: RestoreOptions): Promise<void> {
  const { keyFile } = options;
  const key = keyFile === undefined ? {} : { secretKey: await readText(keyFile, LARGEST_KEY), keepKey: true };
  const { takenAt, held } = await restore(file, { ...whereOf(options), ...key });
  const unfinished = held === 0 ? "" : `, with ${plural(held, "unfinished run")} on hold`;
  process.stdout.write(
    `Restored the backup of ${takenAt}${unfinished}.\nThe host will start paused. "jobwright resume" lets it go on.\n`,
  );
}
