// What the pipeline's buttons, menus and keys do. Each is one step of undo, and says where the focus goes.
import { flushSync } from "react-dom";
import { type CallKind, callKindOf } from "../calls/kind.js";
import { actionLike, newCall } from "../calls/shapes.js";
import { listOf, mapOf } from "../draft/data.js";
import type { Editor } from "../draft/editor.js";
import { freeName } from "../draft/free-name.js";
import type { Spot } from "../draft/spot.js";
import type { Path } from "../text/index.js";
import { notify } from "../ui/feedback.js";
import { type Shown, type SubStep, nameOfStep, titleOf } from "./parts.js";

/** The field that a new call needs first. */
const FIRST_FIELDS: Record<CallKind, Path> = { command: ["command"], rest: ["rest", "path"], soap: ["soap"] };

export function addStep(list: Spot, index: number, kind: CallKind): void {
  const { doc } = list.editor.state;
  const neighbour = list.at(Math.max(index - 1, 0)).read();
  const step = callKindOf(neighbour) === kind ? actionLike(neighbour, doc) : { [kind]: newCall(kind, doc) };
  list.editor.view.reveal(list.insert(step, index).at("name").path);
}

export function duplicateStep(list: Spot, index: number): void {
  const { editor } = list;
  const names = listOf(list.read()).map(nameOfStep);
  const wanted = `${names[index] ?? ""} copy`;
  const name = freeName(
    wanted,
    (each) => names.includes(each),
    (number) => `${wanted} ${number}`,
  );
  editor.batch(() => {
    const copy = list.insert(editor.state.doc.copy(list.at(index).path) ?? {}, index + 1);
    copy.at("name").write(name);
    editor.view.reveal(copy.at("name").path);
  });
}

export function moveStep(list: Spot, from: number, to: number): void {
  const { length } = listOf(list.read());
  if (to === from || to < 0 || to >= length) return;
  flushSync(() => {
    list.move(from, to);
    list.editor.view.select(list.at(to).path);
  });
  focusCurrentCard();
}

/** A call of its own, or one that hangs under `parent`. It starts like `model`. */
export function addCall(
  parent: Spot,
  key: SubStep | "preRequest" | "pre" | "post" | "connectionTest",
  model = parent,
): void {
  const { editor } = parent;
  const action = parent.at(key);
  action.write(actionLike(model.read(), editor.state.doc));
  const kind = callKindOf(action.read()) ?? "rest";
  const { url, preset } = mapOf(action.at("rest").read());
  const hasNoServer = kind === "rest" && (url ?? preset) === undefined;
  const isLongCommand = kind === "command" && action.at(kind, "script").read() !== undefined;
  const field = hasNoServer ? ["rest", "url"] : isLongCommand ? [kind, "script"] : FIRST_FIELDS[kind];
  editor.view.reveal([...action.path, ...field]);
}

export function addPreset(editor: Editor, name: string): void {
  editor.root.at("presets", name).write({});
  editor.view.reveal(["presets", name, "url"]);
}

export function removePart(editor: Editor, part: Shown): void {
  const { role, path } = part;
  const title = titleOf(editor.state.doc, part);
  const parent = editor.at(path.slice(0, -1));
  const key = path.at(-1) ?? "";
  flushSync(() => {
    (role === "preset" ? parent.sparse() : parent).at(key).write(undefined);
    editor.view.select(role === "step" ? path : path.length > 1 ? parent.path : ["steps"]);
  });
  focusCurrentCard();
  notify(`Removed "${title}". Undo brings it back.`, "neutral");
}

function focusCurrentCard(): void {
  const focus = (): void => document.querySelector<HTMLElement>(".steps-flow [data-card][tabindex='0']")?.focus();
  const isInMenu = document.activeElement?.closest("[role=menu]");
  // A menu hands the focus back to its button first.
  if (isInMenu) setTimeout(focus, 50);
  else focus();
}
