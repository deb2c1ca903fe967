import type { ReactNode } from "react";
import { Refusal } from "../../runtime/definitions/index.js";
import { listOf, textOf } from "../draft/data.js";
import { useClaim } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { useTyped } from "../fields/use-typed.js";
import { renameStepInTests } from "../names/index.js";
import { TextInput } from "../ui/inputs.js";
import { nameOfStep } from "./parts.js";

export function StepName({ step }: { readonly step: Spot }): ReactNode {
  const at = step.at("name");
  const [value, onChange] = useTyped(
    at,
    () => textOf(at.read()),
    (name) => rename(step, name),
  );
  return (
    <TextInput label="Name" {...useClaim(at)} {...{ value, onChange }} placeholder={nameOfStep({}, Number(step.key))} />
  );
}

function rename(step: Spot, name: string): void {
  const { editor, path } = step;
  const index = Number(step.key);
  const names = listOf(step.parent?.read()).map(nameOfStep);
  const others = names.toSpliced(index, 1);
  const [from = "", to] = [names[index], nameOfStep({ name }, index)];
  if (others.includes(to)) throw new Refusal(`another step is called "${to}"`);
  if (to === "pre" || to === "post")
    throw new Refusal(`"${to}" is reserved for the step that runs before or after all others`);

  const isNew = step.at("name").read() === undefined;
  let doc = editor.state.doc.set([...path, "name"], name || undefined);
  const place = doc.keysAt(path).indexOf("name");
  if (isNew && place > 0) doc = doc.move(path, place, 0);
  editor.change({ doc });
  if (others.includes(from)) return;
  const list = path[0] === "steps" ? "steps" : "connectionTest";
  editor.change({ files: renameStepInTests(editor.state.files, list, from, to) });
}
