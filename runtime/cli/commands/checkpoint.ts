import { Refusal } from "../../definitions/index.js";
import { checkCheckpoint, ownCheckpointFile, readCheckpointFile, setCheckpoint } from "../../keeper/index.js";
import { EXIT } from "../support/exit.js";

/** Sets the checkpoint of the job that runs this command, or prints its last one. Gives the exit code. */
export function checkpoint(value: string | undefined): number {
  let ifRefused: number = EXIT.badInput;
  try {
    const file = ownCheckpointFile();
    if (value === undefined) {
      const last = readCheckpointFile(file) ?? process.env.JOBWRIGHT_CHECKPOINT;
      if (last) process.stdout.write(`${last}\n`);
    } else {
      checkCheckpoint(value);
      ifRefused = EXIT.failed;
      setCheckpoint(value);
    }
    return EXIT.ok;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    process.stderr.write(`jobwright checkpoint: ${error.explanation}\n`);
    return ifRefused;
  }
}
