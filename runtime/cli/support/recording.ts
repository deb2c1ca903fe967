import { accessSync, constants, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, relative, resolve, sep } from "node:path";
import { systemCause } from "../../calls/index.js";
import { type JobSummary, fileProblem, isFolder, packageFolder, readText, realWorld } from "../../runner/index.js";
import { Tape, addTest, recordedTest, refuseOtherContent } from "../../testkit/index.js";
import type { PreparedJob } from "./job.js";
import { reportProblems } from "./terminal.js";

export interface Recording {
  readonly tape: Tape;
  save(summary: JobSummary): Promise<void>;
}

/** A file that cannot take the test is refused now, before the job has done anything. One that has tests gets one more. */
export async function startRecording(file: string, { plugin, job, given, purpose }: PreparedJob): Promise<Recording> {
  const exists = existsSync(file);
  try {
    if (isFolder(file)) throw new Error("it is a folder");
    mkdirSync(dirname(file), { recursive: true });
    accessSync(exists ? file : dirname(file), constants.W_OK);
  } catch (error) {
    throw fileProblem(file, `the recording cannot be written: ${systemCause(error)}`);
  }
  const earlier = exists ? await readText(file, job.limits.document) : "";
  if (earlier.trim() !== "") await refuseOtherContent(file, plugin, job.limits);

  const tape = new Tape(job, realWorld());
  return {
    tape,
    async save(summary) {
      const { test, replays } = await recordedTest(tape, { plugin, given, purpose, summary, earlier });
      try {
        writeFileSync(file, addTest(earlier, test, pathFrom(file, plugin.file)));
      } catch (error) {
        // The job has run, so its own result must still come through.
        reportProblems([
          { severity: "warning", file, message: `the recording cannot be written: ${systemCause(error)}` },
        ]);
        return;
      }
      if (replays) process.stderr.write(`\nRecorded as a test. Replay it with: jobwright test ${file}\n`);
      else
        reportProblems([
          { severity: "warning", file, message: "the recorded test does not pass as it is", fix: UNFAITHFUL },
        ]);
    },
  };
}

const UNFAITHFUL =
  "The run depended on a secret's value, a very large reply or exact timing. Run the test, and edit what it shows.";

/** A shipped plug-in goes by its name, since it lies elsewhere on each machine. */
function pathFrom(testFile: string, pluginFile: string): string {
  const [from, to] = [dirname(resolve(testFile)), resolve(pluginFile)];
  const isShipped = dirname(dirname(to)) === resolve(packageFolder(), "plugins") && from !== dirname(to);
  return isShipped ? relative(dirname(dirname(to)), dirname(to)) : relative(from, to).replaceAll(sep, "/");
}
