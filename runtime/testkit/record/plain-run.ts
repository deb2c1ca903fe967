// A live run as plain data, so that another process can make a test of it.
import { Secrets } from "../../expressions/index.js";
import { type Action, type Job, actionsOf } from "../../pipeline/index.js";
import { type PluginFile, stepsFor } from "../../runner/index.js";
import { type LiveRun, recordedTest } from "./recorded-test.js";
import type { Recording, Take, Tape } from "./tape.js";
import { testText, withoutTests } from "./write.js";

/** It holds the run's secrets. */
export interface PlainRun
  extends Pick<LiveRun, "given" | "purpose" | "summary">, Pick<Recording, "aborts" | "env" | "zone"> {
  readonly job: Pick<Job, "run" | "variables" | "values" | "locale" | "lastRun">;
  readonly secrets: readonly string[];
  /** Each names its action by number. */
  readonly takes: readonly (Omit<Take, "action"> & { readonly action: number })[];
}

export interface RecordedItem {
  /** One item for the `tests` of a test file, as a map at the left margin. */
  readonly yaml: string;
  readonly replays: boolean;
}

export function plainRun(tape: Tape, live: Pick<LiveRun, "given" | "purpose" | "summary">): PlainRun {
  const { job, takes, aborts, env, zone } = tape;
  const { run, variables, values, locale, lastRun } = job;
  const actions = job.steps.flatMap(actionsOf);
  return {
    ...live,
    job: { run: { id: run.id, scheduledFor: run.scheduledFor }, variables, values, locale, lastRun },
    secrets: job.secrets.list(),
    takes: takes.map((take) => ({ ...take, action: actions.indexOf(take.action) })),
    aborts,
    env,
    zone,
  };
}

/** `file` is the text of the test file that it is to join. It can be empty, or have errors. */
export async function testOfRun(run: PlainRun, plugin: PluginFile, file: string): Promise<RecordedItem> {
  const secrets = new Secrets();
  for (const secret of run.secrets) secrets.add(secret);
  const actions = stepsFor(plugin, run.purpose).flatMap(actionsOf);
  const takes = run.takes.map((take) => {
    // A clone has a prototype, in which a rule would find a header called "constructor".
    Object.setPrototypeOf(take.answer.headers, null);
    return { ...take, action: actions[take.action] as Action };
  });
  const recording: Recording = { ...run, job: { ...run.job, secrets }, takes };
  const record = (earlier: string): ReturnType<typeof recordedTest> =>
    recordedTest(recording, { ...run, plugin, earlier });

  const shared = withoutTests(file);
  const { test, replays } = await record(shared);
  // With an error in the file's own settings nothing is replayed, and the test would list no call.
  const apart = replays || shared === "" ? undefined : await record("");
  return { yaml: testText(file, apart?.replays ? apart.test : test), replays };
}
