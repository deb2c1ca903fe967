// A host's run in words.
import { formatDuration, printable } from "../../definitions/index.js";
import type { Run, RunStatus } from "../../protocol/index.js";
import type { HostOptions } from "./host-client.js";
import { type Cell, type Style, localTime, printJson, printLine, tabulate } from "./table.js";
import { painterFor } from "./terminal.js";

const LOOKS: Record<RunStatus, readonly [Style, verdict: string]> = {
  waiting: ["dim", "Waiting"],
  running: ["accent", "Running"],
  ok: ["ok", "Succeeded"],
  failed: ["error", "Failed"],
  aborted: ["warning", "Aborted"],
  interrupted: ["error", "Interrupted"],
  skipped: ["warning", "Skipped"],
};

export const RUN_STATUSES = Object.keys(LOOKS) as RunStatus[];

/** A newer host may know more statuses. */
function looksOf(status: RunStatus): readonly [Style, string] {
  return Object.hasOwn(LOOKS, status) ? LOOKS[status] : ["bold", printable(status)];
}

export function statusCell({ status, held }: { readonly status: RunStatus; readonly held?: boolean }): Cell {
  return [looksOf(status)[0], held ? `${status} (held)` : status];
}

/** So far, if it has not ended. Empty if it has not begun. */
export function timeTaken({ startedAt, endedAt }: Run): string {
  if (startedAt === null) return "";
  const time = Math.max(0, (endedAt === null ? Date.now() : Date.parse(endedAt)) - Date.parse(startedAt));
  return formatDuration(time < 1000 ? time : time - (time % 1000));
}

export function reportResult(run: Run): void {
  const [style, verdict] = looksOf(run.status);
  const taken = timeTaken(run);
  const headline = painterFor(process.stderr)(style, `${verdict}${taken && ` after ${taken}`}.`);
  process.stderr.write(`${`${headline} ${printable(run.reason)}`.trimEnd()}\n`);
}

/** Where a run stands after an operator's action. */
export function printState(run: Run, { json }: HostOptions): Promise<void> {
  const attempt = run.attempt > 1 ? `, attempt ${run.attempt},` : "";
  const reason = run.reason && `: ${run.reason}`;
  return json ? printJson(run) : printLine(`Run ${run.id}${attempt} is ${run.status}${reason || "."}`);
}

export function describeRun(run: Run): string {
  const document = (kind: keyof Run["revisions"]): string | null => {
    const [name, revision] = [run[kind], run.revisions[kind]];
    return name === null || revision === undefined ? name : `${name} (revision ${revision})`;
  };
  const facts: Record<string, Cell | null> = {
    Run: run.id,
    Status: statusCell(run),
    Reason: run.reason,
    Late: run.lateReason ?? null,
    Job: document("job"),
    Folder: run.folder,
    "Folder run": run.folderRun,
    Date: run.date,
    Cycle: run.cycle === run.date ? null : run.cycle,
    Round: run.round > 1 ? String(run.round) : null,
    "Plug-in": document("plugin"),
    Connection: document("connection"),
    Attempt: String(run.attempt),
    Checkpoint: run.checkpoint,
    Queue: run.queue ?? null,
    Member: run.member === run.queue ? null : run.member,
    Worker: run.worker,
    Priority: run.raised ? `raised to ${run.raised.priority}. ${run.raised.reason}` : null,
    "CPU time": typeof run.cpuTime === "number" ? formatDuration(run.cpuTime) : null,
    Submitted: `${localTime(run.createdAt)} by ${run.createdBy}`,
    Started: run.startedAt && localTime(run.startedAt),
    Ended: run.endedAt && `${localTime(run.endedAt)}${run.startedAt ? `, after ${timeTaken(run)}` : ""}`,
  };
  const sections: Record<string, Cell[][]> = {
    "Waiting for": run.waitingFor.length > 1 ? run.waitingFor.map((phrase) => [phrase]) : [],
    Steps: run.steps.map((step) => [step.name, statusCell(step), step.reason]),
    Parameters: Object.entries(run.parameters),
    "Earlier attempts": run.attempts.map((each) => [
      String(each.attempt),
      statusCell(each),
      localTime(each.endedAt),
      each.reason,
    ]),
  };
  const paint = painterFor(process.stdout);
  return [
    tabulate(Object.entries(facts).flatMap(([label, value]): Cell[][] => (value ? [[["dim", label], value]] : []))),
    ...Object.entries(sections)
      .filter(([, rows]) => rows.length > 0)
      .map(([title, rows]) => `${paint("bold", title)}\n${tabulate(rows, { indent: "  " })}`),
  ].join("\n");
}
