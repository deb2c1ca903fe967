import { CircleDashed, FlaskConicalOff, type LucideIcon, Split } from "lucide-react";
import type { KeyboardEvent, ReactNode } from "react";
import { CALL_KINDS, callKindOf } from "../calls/kind.js";
import { summaryOf } from "../calls/shapes.js";
import { mapOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useEditor, useEditorState } from "../draft/hooks.js";
import { ProblemMark } from "../fields/part.js";
import { useIsMissed } from "../tests/missed.js";
import type { Data } from "../text/index.js";
import { classes } from "../ui/classes.js";
import { sentence } from "../ui/words.js";
import { moveStep, removePart } from "./edits.js";
import { KIND_ICONS } from "./icons.js";
import { type Role, SUB_STEPS, type Shown } from "./parts.js";

const CARDS_BELOW: Partial<Record<Role, readonly string[]>> = {
  step: SUB_STEPS,
  output: ["preRequest"],
  connectionTest: ["steps"],
};

interface CardProps {
  readonly part: Shown;
  readonly title: string;
  /** The part as written. */
  readonly data: Data | undefined;
  /** The anchor of the part that is selected. */
  readonly current: string | undefined;
  /** By default that of its kind of call. */
  readonly icon?: LucideIcon;
  /** By default its call in short. */
  readonly summary?: string;
  readonly small?: boolean;
}

/** Only the current card is a tab stop. The arrow keys reach the others. */
export function Card({ part, title, data, current, icon, summary, small }: CardProps): ReactNode {
  const editor = useEditor();
  const { role, path } = part;
  const kind = callKindOf(data);
  const Icon = icon ?? (kind ? KIND_ICONS[kind] : CircleDashed);
  const line = useEditorState(({ doc }) => summary ?? summaryOf(data, doc));
  const isMissed = useIsMissed(path);
  const isCurrent = current === anchorOf(path);
  const written = mapOf(data);

  function onKeyDown(event: KeyboardEvent): void {
    const by = Number(event.key === "ArrowDown") - Number(event.key === "ArrowUp");
    const index = Number(path.at(-1));
    if (event.key === "Delete") removePart(editor, part);
    else if (event.altKey && by !== 0 && role === "step") moveStep(editor.at(path.slice(0, -1)), index, index + by);
    else return;
    event.preventDefault();
  }
  // A sub-step has a card of its own for its problems.
  const below = CARDS_BELOW[role] ?? [];
  return (
    <button
      type="button"
      data-card
      className={classes("steps-card", small && "small", kind)}
      tabIndex={isCurrent || (current === undefined && role !== "step") ? 0 : -1}
      aria-current={isCurrent || undefined}
      onClick={() => editor.view.select(path)}
      onKeyDown={onKeyDown}
    >
      <span className="steps-icon">
        <Icon aria-hidden />
      </span>
      <span className="steps-card-head">
        <span className="steps-card-title truncate">{title}</span>
        {(written.if ?? undefined) !== undefined && <Mark icon={Split} label="has a condition" />}
        {isMissed && <Mark icon={FlaskConicalOff} label="no test reaches it" />}
        <ProblemMark paths={[path]} except={below.map((key) => [...path, key])} />{" "}
        {kind && <span className="steps-kind">{CALL_KINDS[kind]}</span>}
      </span>{" "}
      <span className={classes("steps-summary truncate", line !== "" && "mono")}>{line || "Not filled in yet"}</span>
    </button>
  );
}

function Mark({ icon: Icon, label }: { readonly icon: LucideIcon; readonly label: string }): ReactNode {
  return (
    <span className="steps-mark" role="img" aria-label={label} title={sentence(label)}>
      <Icon aria-hidden />
    </span>
  );
}
