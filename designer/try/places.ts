// The host names places in the text that it was sent. These find them there.
import type { DraftPosition } from "../../runtime/protocol/index.js";
import type { Path, YamlText } from "../text/index.js";

const SUB_STEPS: readonly Path[number][] = ["verify", "capture", "output", "preRequest", "abort"];

/** The step, sub-step or operation that holds the call and the rules at `path`. */
export function actionOf(path: Path): Path {
  let length = path[0] === "attributes" ? 3 : path[0] === "steps" ? 2 : 1;
  if (path[0] === "connectionTest" && path[1] === "steps") length = 3;
  while (SUB_STEPS.includes(path[length] ?? "")) length++;
  return path.slice(0, length);
}

/** The rule at `position`, or else the action. */
export function partAt(doc: YamlText, position: DraftPosition): Path {
  const path = doc.pathAt(position);
  const { length } = actionOf(path);
  return path.slice(0, path[length] === "rules" && path.length > length + 1 ? length + 2 : length);
}

export function isRule(path: Path): boolean {
  return path.at(-2) === "rules" && typeof path.at(-1) === "number";
}
