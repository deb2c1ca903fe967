// Drives the pipeline with no runner: time is a number, and every call is answered by a function.
import { expect } from "vitest";
import { textBody } from "../../runtime/calls/index.js";
import { readDocument } from "../../runtime/definitions/index.js";
import { INITIAL_STATE, advance, compilePlugin } from "../../runtime/pipeline/index.js";
import { givenValues, prepareJob } from "../../runtime/runner/index.js";
import { pluginText } from "./plugin.js";

export function newJob(body, { with: values, ...settings } = {}) {
  const { source, document } = readDocument(pluginText(body), "plug-in", { file: "plugin.yaml" });
  const { plugin } = compilePlugin(document);
  expect(source.problems.filter(({ severity }) => severity === "error")).toEqual([]);
  return prepareJob(plugin, givenValues(values), { env: {}, id: "run", now: new Date(0), zone: "UTC", ...settings });
}

/** An answer is `{ exit, stdout }`, `{ status, headers, json | text }` or `{ error, delivery }`. */
export function outcomeOf(call, { exit = 0, stdout, status = 200, headers = {}, json, text, error, delivery } = {}) {
  if (error) return { kind: "error", message: error, delivery: delivery ?? "unknown" };
  if (call.kind === "command") return { kind: "exit", exit, body: textBody(stdout ?? "") };
  const lists = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name, [value]]));
  return { kind: "response", status, headers: lists, body: textBody(text ?? JSON.stringify(json) ?? "") };
}

/**
 * Runs a plug-in twice: straight through, and with its state stored and loaded into a newly compiled job around every
 * event. Both must agree. `answer(line, count)` can add `takes`, in seconds, and `aborts` lists seconds too.
 */
export function simulate(body, answer = () => undefined, { aborts = [], ...options } = {}) {
  const job = newJob(body, options);
  const straight = drive(answer, aborts, (state, event) => advance(job, deepFreeze(state), event));
  const reloaded = drive(answer, aborts, (state, event) => {
    const load = (stored) => JSON.parse(JSON.stringify(stored));
    const { state: stored, notes } = advance(newJob(body, options), load(state), event);
    const resumed = advance(newJob(body, options), load(stored), { kind: "resume", at: event.at });
    expect(resumed.notes).toEqual([]);
    return { ...resumed, notes };
  });
  expect(reloaded).toEqual(straight);
  return straight;
}

function drive(answer, aborts, step) {
  const [calls, printed, counts, pendingAborts] = [[], [], new Map(), aborts.map((second) => second * 1000)];
  let [state, event, detached, log] = [INITIAL_STATE, { kind: "resume", at: 0 }, undefined, ""];
  while (calls.length < 500) {
    const { next, notes, state: reached } = step(state, event);
    const now = event.at;
    state = reached;
    for (const note of notes) {
      if (note.kind === "print") printed.push(note.text);
      if (note.kind === "log") log += note.text;
    }
    if (next.kind === "end") {
      const steps = Object.fromEntries(state.steps.map(({ name, status }) => [name, status]));
      return { ...next, steps, parameters: state.parameters, calls, printed, log, elapsed: now / 1000 };
    }

    let flight = next.kind === "rejoin" ? detached : undefined;
    if (next.kind === "call") {
      const { call } = next;
      const line = call.kind === "command" ? call.display : `${call.method} ${call.url.replace("http://api.test", "")}`;
      counts.set(line, (counts.get(line) ?? 0) + 1);
      calls.push(`${now / 1000}s ${line}`);
      const reply = answer(line, counts.get(line), call) ?? {};
      flight = { at: now + (reply.takes ?? 0) * 1000, outcome: outcomeOf(call, reply) };
    }
    const due = next.until ?? next.wakeAt ?? Infinity;
    if (pendingAborts[0] < Math.min(due, flight?.at ?? Infinity)) {
      event = { kind: "abort", at: Math.max(now, pendingAborts.shift()) };
    } else if (flight?.at <= due) {
      event = { kind: "outcome", outcome: flight.outcome, at: Math.max(now, flight.at) };
    } else {
      [event, detached] = [{ kind: "due", at: Math.max(now, due) }, flight];
    }
  }
  throw new Error(`The job does not end: ${calls.slice(-3).join(", ")}`);
}

function deepFreeze(value) {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}
