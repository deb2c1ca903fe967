import type { ReactNode } from "react";
import type { CallKind } from "../calls/kind.js";
import type { Spot } from "../draft/spot.js";
import { Menu, type MenuEntry } from "../ui/menu.js";
import { addCall, addStep } from "./edits.js";
import { KIND_ICONS, SUB_STEP_ICONS } from "./icons.js";
import { ROLES, SUB_STEPS } from "./parts.js";

const KINDS: readonly (readonly [CallKind, string, string])[] = [
  ["rest", "REST request", "Call an HTTP API."],
  ["command", "Command", "Run a script."],
  ["soap", "SOAP call", "Call a web service from its WSDL."],
];

/** `children` is its button. */
export function AddStepMenu(props: {
  readonly list: Spot;
  readonly index: number;
  readonly children: ReactNode;
}): ReactNode {
  const { list, index, children } = props;
  const entries = KINDS.map(([kind, label, help]) => ({
    label,
    help,
    icon: KIND_ICONS[kind],
    onAction: () => addStep(list, index, kind),
  }));
  return <Menu entries={entries}>{children}</Menu>;
}

/** Those that `step` can still get. */
export function subStepEntries(step: Spot): MenuEntry[] {
  const output = step.at("output");
  const places = [
    ...SUB_STEPS.map((role) => [step, role] as const),
    ...(output.read() === undefined ? [] : [[output, "preRequest"] as const]),
  ];
  return places
    .filter(([parent, role]) => parent.at(role).read() === undefined)
    .map(([parent, role]) => ({
      label: ROLES[role].title,
      help: ROLES[role].help,
      icon: SUB_STEP_ICONS[role],
      onAction: () => addCall(parent, role),
    }));
}
