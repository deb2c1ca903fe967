import { type Job, type StepStatus, type Transition, polledNames } from "../pipeline/index.js";
import { maskedParameters } from "./result.js";

/** What a watcher of a run is told, with secrets masked. Times are milliseconds since 1970. */
export type JobEvent =
  | { readonly type: "step-started"; readonly step: string }
  | { readonly type: "step-ended"; readonly step: string; readonly status: StepStatus; readonly reason: string }
  | {
      readonly type: "waiting";
      readonly step: string;
      readonly since: number;
      readonly until: number;
      readonly why: string;
      /** The parameters of the plug-in's `show` by their labels; without one, those that the polls keep. */
      readonly shown: Readonly<Record<string, string>>;
    };

export function eventsOf({ state, next, notes }: Transition, { plugin, secrets }: Job): JobEvent[] {
  const events = notes.flatMap((note): JobEvent[] => {
    if (note.kind === "step-started") return [{ type: note.kind, step: note.step.name }];
    if (note.kind !== "step-ended") return [];
    return [{ type: note.kind, step: note.step.name, status: note.result.status, reason: note.result.reason }];
  });
  if (next.kind !== "wait") return events;

  const { step, since, until, why } = next;
  const parameters = new Map(Object.entries(maskedParameters(state, secrets)));
  const labels =
    plugin.show.size > 0 ? [...plugin.show] : polledNames(step.verify).map((name) => [name, name] as const);
  const shown = labels.flatMap(([name, label]) =>
    parameters.has(name) ? [[label, parameters.get(name) ?? ""] as const] : [],
  );
  return [...events, { type: "waiting", step: step.name, since, until, why, shown: Object.fromEntries(shown) }];
}
