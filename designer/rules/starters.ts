// What a new rule or action starts as.
import type { CallKind } from "../calls/kind.js";
import { freeName } from "../draft/free-name.js";
import { faultInNewName } from "../names/index.js";
import type { Data, Written } from "../text/index.js";

export interface Starter {
  readonly label: string;
  readonly help: string;
  /** `name` is free for a new parameter. */
  readonly rule: (name: string) => Written;
  /** The path in the rule of the field to fill in first. */
  readonly field: (name: string) => readonly string[];
}

export const KEPT_FROM = { command: "line", rest: "$.id", soap: "//id" };

export function freeParameterName(plugin: Data | undefined, kind: CallKind): string {
  const isTaken = (name: string): boolean => faultInNewName(plugin, name) !== undefined;
  return kind === "command" || isTaken("id") ? freeName("value", isTaken) : "id";
}

/** `slot` is the key of the part that holds the call. `selector` is how a field names the selector of its owner. */
export function startersFor(kind: CallKind, slot: string | number, selector: string): Starter[] {
  const deciding = (label: string, help: string, then: string, state: string, line: string): Starter => {
    const path = kind === "rest" ? "$.state" : "//state";
    const when = kind === "command" ? { line: { contains: line } } : { [path]: state };
    const field = kind === "command" ? ["when", "line", "contains"] : ["when", path, selector];
    return { label, help, rule: () => ({ when, then }), field: () => field };
  };
  const [code, value] = kind === "command" ? ["exit", "1"] : ["status", kind === "soap" ? "500" : "404"];
  const starters: (Starter | false)[] = [
    slot === "verify" && deciding("Complete when…", "End the wait once the work is done.", "complete", "done", "done"),
    {
      label: "Keep a value",
      help: "For later calls and messages, as {{name}}.",
      rule: (name) => ({ keep: { [name]: KEPT_FROM[kind] } }),
      field: (name) => ["keep", name, selector],
    },
    slot !== "capture" && deciding("Fail when…", "Fail the step, with your message.", "fail", "failed", "ERROR"),
    slot !== "capture" && {
      label: "Ignore a failure",
      help: `Go on after a certain ${kind === "command" ? "exit code" : "status"}.`,
      rule: () => ({ when: { [code]: value }, then: "proceed" }),
      field: () => ["when", code],
    },
    {
      label: "Save to a file",
      help: "Write the reply into the run's folder.",
      rule: () => ({ save: SAVED_AS[kind] }),
      field: () => ["save"],
    },
    {
      label: "Print a line",
      help: "Add a line to the job's output.",
      rule: () => ({ print: "" }),
      field: () => ["print"],
    },
  ];
  return starters.filter((starter) => starter !== false);
}

export const SAVED_AS = { command: "output.txt", rest: "reply.json", soap: "reply.xml" };

/** A miss of `keep` decides nothing by itself. A call that has failed keeps its own reason and its retries. */
export function failureIfMissing(name: string, kind: CallKind): Written {
  const succeeded = kind === "command" ? { exit: 0 } : { status: "success" };
  const when = { ...succeeded, [`{{${name}}}`]: { exists: false } };
  return { when, then: "fail", message: `Nothing was found for ${name}` };
}
