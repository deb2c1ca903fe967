// What `run`, `load` and `test-connection` share: from flags to a job, and from a job to its result.
import { toList } from "../../definitions/index.js";
import type { GivenValue, Job } from "../../pipeline/index.js";
import {
  Execution,
  type JobSummary,
  type PluginFile,
  type Purpose,
  openPlugin,
  prepareJob,
  readConnection,
  readText,
} from "../../runner/index.js";
import { EXIT } from "./exit.js";
import { onInterrupt } from "./interrupt.js";
import { type ExpressionOptions, type LimitOptions, expressionSettings, limitsOf, pairs } from "./options.js";
import { type Display, displayFor, reportEnd } from "./progress.js";
import { reportProblems, write } from "./terminal.js";

export interface JobOptions extends ExpressionOptions, LimitOptions {
  readonly set?: readonly string[];
  readonly file?: readonly string[];
  readonly connection?: string;
  readonly lastRun?: "succeeded" | "failed";
  readonly checkpoint?: string;
  readonly json?: boolean;
  readonly record?: string;
}

export interface PreparedJob {
  readonly plugin: PluginFile;
  readonly job: Job;
  readonly given: readonly GivenValue[];
  readonly purpose: Purpose;
}

export async function jobFromFlags(wanted: string, purpose: Purpose, options: JobOptions): Promise<PreparedJob> {
  const limits = limitsOf(options);
  const settings = { ...expressionSettings(options), limits, lastRun: options.lastRun, checkpoint: options.checkpoint };
  const plugin = await openPlugin(wanted, limits);
  reportProblems(plugin.warnings);

  const flagged = new Map<string, GivenValue["value"]>();
  for (const [name, value] of pairs("--set", options.set)) {
    const earlier = plugin.attributes.get(name)?.type === "list" ? flagged.get(name) : undefined;
    flagged.set(name, earlier === undefined ? value : [...toList(earlier), value]);
  }
  for (const [name, path] of pairs("--file", options.file)) flagged.set(name, await readText(path, limits.document));
  const given = [
    ...(options.connection === undefined ? [] : await readConnection(options.connection, plugin, process.env, limits)),
    ...Array.from(flagged, ([name, value]) => ({ name, value })),
  ];
  return { plugin, job: prepareJob(plugin, given, settings, purpose), given, purpose };
}

/** Runs a job, shows it as it goes or prints it as JSON, and gives the exit code. */
export async function runAndReport(prepared: PreparedJob, options: JobOptions): Promise<number> {
  const { json } = options;
  const began = Date.now();
  const { summary, execution } = await execute(prepared, options, json ? undefined : displayFor(process.stdout));
  if (json) await printJson(summary, execution);
  else reportEnd(summary, Date.now() - began);
  return EXIT[summary.status];
}

/** Without a display, the output is kept. */
export async function execute(
  prepared: PreparedJob,
  { record }: JobOptions,
  display?: Display,
): Promise<{ summary: JobSummary; execution: Execution }> {
  const recording =
    record === undefined ? undefined : await (await import("./recording.js")).startRecording(record, prepared);
  const { job, world, onTransition } = recording?.tape ?? { job: prepared.job };
  const { drawsSteps, onEvent, onOutput } = display ?? {};
  const watchers = { keepOutput: !display, drawsSteps, onEvent, onOutput, onTransition };
  const execution = new Execution(job, prepared.plugin.folder, watchers, world);
  const stopListening = onInterrupt(() => {
    display?.onAbort();
    recording?.tape.noteAbort();
    execution.abort();
  });
  const summary = await execution.finish().finally(() => {
    stopListening();
    display?.close();
  });
  await recording?.save(summary);
  return { summary, execution };
}

/** The output can be hundreds of megabytes, so it is written as it is read. */
export async function printJson(summary: JobSummary, execution: Execution): Promise<void> {
  await write(process.stdout, `${JSON.stringify(summary).slice(0, -1)},"output":"`);
  for (const text of execution.takeOutput()) await write(process.stdout, JSON.stringify(text).slice(1, -1));
  await write(process.stdout, '"}\n');
}
