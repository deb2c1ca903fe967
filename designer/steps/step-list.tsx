import { Plus } from "lucide-react";
import { type DragEvent, type ReactNode, memo, useMemo, useState } from "react";
import { listOf, mapOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useData, useEditor } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { type Data, type Path, startsWith } from "../text/index.js";
import { Button } from "../ui/button.js";
import { classes } from "../ui/classes.js";
import { Menu } from "../ui/menu.js";
import { AddStepMenu, subStepEntries } from "./add-menus.js";
import { Card } from "./card.js";
import { moveStep } from "./edits.js";
import { SUB_STEP_ICONS } from "./icons.js";
import { ROLES, SUB_STEPS, type SubStep, nameOfStep } from "./parts.js";

interface Drag {
  readonly from: number;
  /** The gap that it is over: 0 is above the first step. */
  readonly gap?: number;
}

interface StepListProps {
  /** It must keep its identity. */
  readonly path: Path;
  readonly label: string;
  readonly addLabel: string;
  readonly selected: Path | undefined;
}

export function StepList({ path, label, addLabel, selected }: StepListProps): ReactNode {
  const editor = useEditor();
  const list = useMemo(() => editor.at(path), [editor, path]);
  const steps = listOf(useData(list));
  const [drag, setDrag] = useState<Drag>();
  const selectedIndex = selected && startsWith(selected, path) ? selected[path.length] : undefined;

  function gapAt({ currentTarget, clientY }: DragEvent): number {
    return [...currentTarget.querySelectorAll(":scope > ol > li")].filter((row) => {
      const { top, height } = row.getBoundingClientRect();
      return top + height / 2 < clientY;
    }).length;
  }
  function onDragOver(event: DragEvent): void {
    if (!drag) return;
    event.preventDefault();
    const gap = gapAt(event);
    if (gap !== drag.gap) setDrag({ ...drag, gap });
  }
  function onDrop(event: DragEvent): void {
    if (!drag) return;
    event.preventDefault();
    const gap = gapAt(event);
    moveStep(list, drag.from, gap - Number(gap > drag.from));
  }
  return (
    <div onDragEnter={onDragOver} onDragOver={onDragOver} onDrop={onDrop} onDragEnd={() => setDrag(undefined)}>
      <ol aria-label={label}>
        {steps.map((data, index) => (
          <StepRow
            key={index}
            {...{ list, index, data }}
            current={selected && index === selectedIndex ? anchorOf(selected) : undefined}
            isDragged={drag?.from === index}
            isDropAbove={drag?.gap === index}
            onDrag={setDrag}
          />
        ))}
      </ol>
      <div className={classes("steps-gap", drag?.gap === steps.length && "drop")} />
      <AddStepMenu list={list} index={steps.length}>
        <Button icon={Plus} className="steps-add">
          {addLabel}
        </Button>
      </AddStepMenu>
    </div>
  );
}

interface StepRowProps {
  readonly list: Spot;
  readonly index: number;
  readonly data: Data;
  /** Only for the step that the selection lies in, so that the others need not be drawn again. */
  readonly current: string | undefined;
  readonly isDragged: boolean;
  readonly isDropAbove: boolean;
  readonly onDrag: (drag: Drag) => void;
}

const StepRow = memo(function StepRow(props: StepRowProps): ReactNode {
  const { list, index, data, current, isDragged, isDropAbove, onDrag } = props;
  const step = list.at(index);
  const name = nameOfStep(data, index);
  const written = mapOf(data);
  const present = SUB_STEPS.filter((role) => written[role] !== undefined);
  const absent = current === undefined ? [] : subStepEntries(step);
  const { preRequest } = mapOf(written.output);

  function subCard(role: SubStep | "preRequest", parent: Spot, own: Data | undefined): ReactNode {
    const part = { role, path: parent.at(role).path };
    return (
      <Card
        small
        {...{ part }}
        current={current ?? ""}
        data={own}
        title={ROLES[role].title}
        icon={SUB_STEP_ICONS[role]}
      />
    );
  }
  function onDragStart({ dataTransfer }: DragEvent): void {
    dataTransfer.effectAllowed = "move";
    dataTransfer.setData("application/x-jobwright-step", String(index));
    onDrag({ from: index });
  }
  return (
    <li className={classes("steps-step", isDragged && "dragged")}>
      <div className={classes("steps-gap", isDropAbove && "drop")}>
        <AddStepMenu list={list} index={index}>
          <Button
            icon={Plus}
            className="icon-only"
            aria-label={`Insert a step before ${name}`}
            excludeFromTabOrder={current === undefined}
          />
        </AddStepMenu>
      </div>
      <div draggable onDragStart={onDragStart}>
        <Card part={{ role: "step", path: step.path }} title={name} data={data} current={current ?? ""} />
      </div>
      {present.length + absent.length > 0 && (
        <ul className="steps-subs" aria-label={`Sub-steps of ${name}`}>
          {present.map((role) => (
            <li key={role}>
              {subCard(role, step, written[role])}
              {role === "output" && preRequest !== undefined && (
                <ul className="steps-subs">
                  <li>{subCard("preRequest", step.at(role), preRequest)}</li>
                </ul>
              )}
            </li>
          ))}
          {absent.length > 0 && (
            <li className="steps-add-sub">
              <Menu entries={absent}>
                <Button variant="quiet" small icon={Plus}>
                  Add sub-step
                </Button>
              </Menu>
            </li>
          )}
        </ul>
      )}
    </li>
  );
});
