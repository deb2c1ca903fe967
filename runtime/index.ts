// The public library. What is exported here keeps working in every later release.
import { DEFAULT_LIMITS, InvalidInput, type Limits, type Problem } from "./definitions/index.js";
import { resolveExpressions } from "./expressions/index.js";
import {
  Execution,
  type JobEvent,
  type JobSettings,
  type JobSummary,
  type PublicPlugin as Plugin,
  type Purpose,
  type ValueMap,
  asInput,
  givenValues,
  machineZone,
  openPlugin,
  pluginBehind,
  pluginFrom,
  prepareJob,
  publish,
  withLoadedValues,
} from "./runner/index.js";

export * from "./client.js";
export { InvalidInput, formatProblem, pluginJsonSchema } from "./definitions/index.js";
export type { AttributeType, FieldState, Limits, Problem } from "./definitions/index.js";
export { setCheckpoint } from "./keeper/index.js";
export type { JobStatus, StepStatus } from "./pipeline/index.js";
export type { JobEvent, PublicPlugin as Plugin, ValueMap } from "./runner/index.js";

export interface LoadOptions {
  readonly limits?: Partial<Limits>;
}

export interface RunOptions extends JobSettings {
  /** Job attributes. Values are plain text: nothing in them is expanded. */
  readonly with?: ValueMap;
  /** Connection attributes. */
  readonly connection?: ValueMap;
  /** Aborts the job. Its abort sub-step and `post` still run. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: JobEvent) => void;
  /** Gets the job output as it comes. A promise holds the job back until it settles. */
  readonly onOutput?: (text: string) => unknown;
}

export interface JobResult extends JobSummary {
  readonly output: string;
}

/** Reads a plug-in from a file, a folder or the name of a shipped one. Rejects with InvalidInput. */
export async function loadPlugin(path: string, { limits }: LoadOptions = {}): Promise<Plugin> {
  return publish(await openPlugin(path, { ...DEFAULT_LIMITS, ...limits }));
}

/** Reads a plug-in from YAML or JSON. `file` names it in problems, and tells where its WSDL files lie. */
export async function parsePlugin(
  content: string | Uint8Array,
  { file = "plugin.yaml", limits }: LoadOptions & { readonly file?: string } = {},
): Promise<Plugin> {
  return publish(await pluginFrom(content, file, { ...DEFAULT_LIMITS, ...limits }));
}

/** Every error and warning of a plug-in. */
export async function validatePlugin(path: string, options?: LoadOptions): Promise<readonly Problem[]> {
  try {
    return (await loadPlugin(path, options)).warnings;
  } catch (error) {
    if (error instanceof InvalidInput) return error.problems;
    throw error;
  }
}

/** Runs one job. A job that fails is a result; only wrong values reject, with InvalidInput, before anything runs. */
export function runPlugin(plugin: Plugin | string, options: RunOptions = {}): Promise<JobResult> {
  return execute(plugin, "job", options);
}

export function testConnection(plugin: Plugin | string, options: RunOptions = {}): Promise<JobResult> {
  return execute(plugin, "connectionTest", options);
}

/** Runs the load operation of a lookup attribute. */
export async function loadValues(
  plugin: Plugin | string,
  attribute: string,
  options: RunOptions = {},
): Promise<JobResult & { readonly values: readonly string[] }> {
  return withLoadedValues(await execute(plugin, { load: attribute }, options));
}

/** `text` with its variables and date functions resolved. Throws InvalidInput. */
export function evaluate(
  text: string,
  {
    now = new Date(),
    zone = machineZone(),
    env = process.env,
    locale,
    variables,
  }: Pick<JobSettings, "now" | "zone" | "env" | "locale" | "variables"> = {},
): string {
  return asInput(() => resolveExpressions(text, { now: now.getTime(), zone, env, locale, variables }));
}

async function execute(plugin: Plugin | string, purpose: Purpose, options: RunOptions): Promise<JobResult> {
  const { signal, onEvent, onOutput } = options;
  const file = await pluginBehind(plugin, options.limits);
  const given = [...givenValues(options.connection, "connection"), ...givenValues(options.with, "job")];
  const execution = new Execution(prepareJob(file, given, options, purpose), file.folder, {
    keepOutput: true,
    onEvent,
    onOutput(text) {
      const pending = onOutput?.(text);
      return pending instanceof Promise ? pending : undefined;
    },
  });
  const abort = (): void => execution.abort();
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  try {
    return { ...(await execution.finish()), output: [...execution.takeOutput()].join("") };
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}
