// Whether a monitor's target is well, and when that fires the trigger.
import { formatDuration } from "../../definitions/index.js";
import { compilePattern } from "../../rules/index.js";
import { type MonitorDefinition, intervalsOf } from "./monitor.js";
import { type Conclusion, type Occasion, describeInterval } from "./watched.js";

/** The result of one test. */
export interface Probe {
  readonly code: "Success" | "NoResponse" | "BadStatus" | "BadResponse";
  /** Without secrets. */
  readonly error?: string;
  readonly httpStatus?: number;
}

export interface MonitorState {
  /** In a row, up to the last failure. It outlasts a success, for the firing that tells of the target's return. */
  readonly failures: number;
  readonly failingSince?: number;
  /** The last firing told of a failure. */
  readonly reported?: true;
  readonly lastError?: string;
  readonly lastSuccessAt?: number;
}

/** By its status and text. Throws a Refusal if a pattern takes too long. */
export function judgeResponse(
  { expect, forbid, regex }: MonitorDefinition,
  httpStatus: number,
  body: () => string,
): Probe {
  const holds = (text: string): boolean => (regex ? compilePattern([text]).test(body()) : body().includes(text));
  if (httpStatus >= 400) return { code: "BadStatus", error: `HTTP status ${httpStatus}`, httpStatus };
  if (forbid !== undefined && holds(forbid))
    return { code: "BadResponse", error: `the response matches "${forbid}"`, httpStatus };
  if (expect !== undefined && !holds(expect))
    return { code: "BadResponse", error: `the response does not match "${expect}"`, httpStatus };
  return { code: "Success", httpStatus };
}

/** The time that a test stands for. One that begins a little late keeps the beat, so that `after` counts whole tests. */
export function testTime(monitor: MonitorDefinition, dueAt: number, now: number): number {
  return now >= dueAt && now - dueAt < Math.min(intervalsOf(monitor).every / 2, 5000) ? dueAt : now;
}

export function judgeHealth(
  monitor: MonitorDefinition,
  before: MonitorState | undefined,
  test: { readonly target: string; readonly at: number; readonly probe: Probe },
  occasion: Occasion,
): Conclusion<MonitorState> {
  const { target, at, probe } = test;
  const { every, after } = intervalsOf(monitor);
  const { failures = 0, failingSince, reported, lastError, lastSuccessAt } = before ?? {};
  const isOpen = occasion.opensAt <= occasion.now;
  const conclusion = (state: MonitorState, reason: string, action?: string): Conclusion<MonitorState> => ({
    state,
    reason,
    nextAt: Math.max(at + every, occasion.now),
    firings: action ? [{ ...monitorVariables(target, state, probe), "ComputerMonitor.Action": action }] : [],
  });

  if (probe.code === "Success") {
    const state = { failures, lastError, lastSuccessAt: at };
    if (!reported || !monitor.restored) return conclusion(state, `${target} is up`);
    if (isOpen) return conclusion(state, `${target} is up`, "ConnectionRestored");
    return conclusion({ ...state, reported }, `${target} is up again, which waits for ${describeInterval(occasion)}`);
  }

  const since = Math.min(failingSince ?? at, at);
  const count = failingSince === undefined ? 1 : failures + 1;
  const state = { failures: count, failingSince: since, reported, lastError: probe.error, lastSuccessAt };
  const down = `${target} has failed ${count === 1 ? "once" : `${count} times in a row`}: ${probe.error}`;
  if (reported && !monitor.repeat) return conclusion(state, `${down}. It has fired for this failure`);
  if (!reported && after > every && at - since < after)
    return conclusion(state, `${down}. It fires if that lasts for ${formatDuration(after)}`);
  if (!isOpen) return conclusion(state, `${down}. It waits for ${describeInterval(occasion)}`);
  return conclusion({ ...state, reported: true }, down, "ConnectionFailed");
}

function monitorVariables(target: string, state: MonitorState, probe: Probe): Record<string, string> {
  const { failures, lastError = "", lastSuccessAt } = state;
  return {
    "ComputerMonitor.Target": target,
    "ComputerMonitor.ConnectionStatusCode": probe.code,
    "ComputerMonitor.HttpStatus": String(probe.httpStatus ?? ""),
    "ComputerMonitor.FailureCount": String(failures),
    "ComputerMonitor.ErrorMessage": lastError,
    "ComputerMonitor.LastSuccessTime": lastSuccessAt === undefined ? "" : new Date(lastSuccessAt).toISOString(),
  };
}
