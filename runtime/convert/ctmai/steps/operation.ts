// An op of the export is a flat list of calls: the step's own, and those of its sub-steps.
import type { Fields, Vocabulary } from "../source/fields.js";
import { dropPlaceholder, isPlaceholder } from "./call.js";

export type SubStep = "verify" | "capture" | "output" | "abort";

export interface Operation {
  readonly source: Fields;
  /** Empty if the author gave none. */
  readonly name: string;
  /** It also holds the step's conditions, so it counts even if it makes no call. */
  readonly main: Fields | undefined;
  readonly subSteps: ReadonlyMap<SubStep, Fields>;
}

const ROLES: Vocabulary<SubStep | "main"> = { known: { Exec: "main", MonitorCompletion: "verify", Kill: "abort" } };

/** The cmdType of these is not known, but the designer names each sub-step after its kind. */
const ROLES_BY_NAME = new Map<string, SubStep>([
  ["runtime information capture", "capture"],
  ["retrieve output", "output"],
]);

/** Undefined if it does nothing. */
export function readOperation(source: Fields): Operation | undefined {
  source.ignore(["uid", "isEnabled"]);
  const calls = source.list("cmds");
  if (source.obstacles.length === 0 && calls.every(isPlaceholder)) {
    calls.forEach(dropPlaceholder);
    return undefined;
  }

  let main: Fields | undefined;
  const subSteps = new Map<SubStep, Fields>();
  for (const call of calls) {
    if (isPlaceholder(call) && call.setting("cmdType") !== "Exec") {
      dropPlaceholder(call);
      continue;
    }
    const role = roleOf(call);
    if (role === "main" && !main) main = call;
    else if (role !== undefined && role !== "main" && !subSteps.has(role)) subSteps.set(role, call);
    else {
      if (role !== undefined) call.refuse("cmdType", "the step has two calls of this kind");
      call.ignore();
    }
  }
  const name = (main?.setting("name") ?? "").replace(/\s+/g, " ").replace(/^\[Unnamed step\]$/, "");
  source.subject = name ? `step "${name}"` : undefined;
  if (source.flag("isEnabled", true)) return { source, name, main, subSteps };
  for (const call of calls) call.ignore();
  source.warn(undefined, "it is switched off, so it is left out");
  return undefined;
}

function roleOf(call: Fields): SubStep | "main" | undefined {
  const written = call.setting("cmdType");
  const named = ROLES_BY_NAME.get(call.setting("name").toLowerCase());
  if (written === "") return "main";
  if (named === undefined || Object.hasOwn(ROLES.known, written)) return call.word("cmdType", ROLES);
  call.warn("cmdType", `cmdType ${JSON.stringify(written)} is not known, and by its name is taken to mean "${named}"`);
  return named;
}
