// Keeps a host running for as long as the policy allows.
// - There is one host at a time: the next starts only after the last has ended.
// - Nothing that can fail (a report, the saved count, the log, a mail) stands between a failure and its restart.
// - After a signal to stop, no host is started and no failure is counted.
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Environment } from "../calls/index.js";
import { formatDuration } from "../definitions/index.js";
import { causeOf, exitCodeOf } from "./ending.js";
import { runHost } from "./host-process.js";
import { logError } from "./log.js";
import { masking } from "./masking.js";
import { Outbox } from "./outbox.js";
import { decide } from "./policy/decide.js";
import { composeNotice } from "./policy/notice.js";
import type { FailureAction, Policy } from "./policy/policy.js";
import { type Reporter, reporter } from "./reports/report.js";
import { loadTally, saveTally } from "./tally-file.js";

const STOP_SIGNALS = ["SIGTERM", "SIGINT", "SIGHUP"] as const;
const BAD_INPUT = 2;

export interface Supervision {
  readonly policy: Policy;
  /** What Node is given to start the host. */
  readonly args: readonly string[];
  /** The folder for crash reports and the count of failures. */
  readonly reports: string;
  readonly env: Environment;
  readonly secrets: readonly string[];
}

/** Gives the code that the supervisor should exit with. */
export async function supervise(supervision: Supervision): Promise<number> {
  const { mail } = supervision.policy;
  const stop = new AbortController();
  const onSignal = (signal: NodeJS.Signals): void => stop.abort(signal);
  for (const signal of STOP_SIGNALS) process.on(signal, onSignal);
  // The log can be on the disk that is full.
  process.stderr.on("error", () => undefined);
  const mask = masking([...supervision.secrets, mail?.login?.password ?? ""]);
  const outbox = mail && new Outbox(mail, mask, logError);
  try {
    return await keepRunning(supervision, reporter(supervision.reports, mask), outbox, stop.signal);
  } finally {
    await outbox?.close(stop.signal);
    for (const signal of STOP_SIGNALS) process.off(signal, onSignal);
  }
}

async function keepRunning(
  { policy, args, reports, env }: Supervision,
  writeReport: Reporter,
  outbox: Outbox | undefined,
  stop: AbortSignal,
): Promise<number> {
  const hostEnv = without(env, policy.mail?.login?.variable);
  let tally = loadTally(reports);
  let port = 0;
  for (let first = true; !stop.aborted; first = false) {
    const ending = await runHost(args, hostEnv, port, stop);
    if (ending.exitCode === 0 || (ending.signal && ending.signal === stop.reason)) return 0;
    if (first && ending.port === undefined && ending.exitCode === BAD_INPUT) return BAD_INPUT;
    port = ending.port ?? port;

    const cause = causeOf(ending);
    const written = ending.report === undefined ? writeReport({ ...ending, cause }) : { report: ending.report };
    if (stop.reason !== undefined) {
      logError(`The host ${cause} while it was stopping.`, written);
      return exitCodeOf(ending);
    }

    const decision = decide(policy, tally, Date.now());
    const { action } = decision;
    const { failures } = (tally = decision.tally);
    const countError = saveTally(reports, tally);
    const restart = action?.restart ?? false;
    logError(`The host ${cause}. ${outlook(action)}`, { failures, restart, ...written, countError });
    if (action && action.recipients.length > 0) {
      const facts = { server: hostname(), failures, resetPeriod: policy.resetPeriod, cause, report: written.report };
      outbox?.post(composeNotice(action, facts));
    }
    if (!action?.restart) return exitCodeOf(ending);
    if (action.delay > 0) await sleep(action.delay, undefined, { signal: stop }).catch(() => undefined);
  }
  return 0;
}

function outlook(action: FailureAction | undefined): string {
  if (!action) return "The policy has no action left, so it will not be restarted.";
  if (!action.restart) return "It will not be restarted.";
  return action.delay > 0 ? `It will be restarted in ${formatDuration(action.delay)}.` : "It will be restarted.";
}

function without(env: Environment, variable: string | undefined): Environment {
  const spell = (name?: string): string | undefined => (process.platform === "win32" ? name?.toUpperCase() : name);
  return Object.fromEntries(Object.entries(env).filter(([name]) => spell(name) !== spell(variable)));
}
