import { ArrowDown, ArrowUp, ChevronRight, Copy, Trash2 } from "lucide-react";
import type { KeyboardEvent, ReactNode } from "react";
import { mapOf } from "../draft/data.js";
import { useData } from "../draft/hooks.js";
import { FlagField } from "../fields/fields.js";
import { Part } from "../fields/part.js";
import { useIsMissed } from "../tests/missed.js";
import { Button } from "../ui/button.js";
import { classes } from "../ui/classes.js";
import { Badge } from "../ui/feedback.js";
import { MoreMenu } from "../ui/menu.js";
import { ActionFields, AddAction, type RuleProps } from "./action-fields.js";
import { AddCondition } from "./add-condition.js";
import { RuleSentence } from "./rule-sentence.js";
import { TestFields } from "./test-fields.js";

interface Props extends RuleProps {
  readonly index: number;
  readonly isLast: boolean;
  readonly isOpen: boolean;
  readonly onOpen: (isOpen: boolean) => void;
  readonly onMove: (to: number) => void;
  readonly onDuplicate: () => void;
  readonly onRemove: () => void;
}

/** A rule: one sentence at rest, and the same sentence as controls when it is open. */
export function RuleRow(props: Props): ReactNode {
  const { rule, kind, index, isLast, isOpen, onOpen, onMove, onDuplicate, onRemove } = props;
  const data = useData(rule) ?? null;
  const missed = useIsMissed(rule.path) && <Badge tone="warning">No test reaches this</Badge>;
  const name = `rule ${index + 1}`;
  const entries = [
    { label: "Move up", icon: ArrowUp, disabled: index === 0, onAction: () => onMove(index - 1) },
    { label: "Move down", icon: ArrowDown, disabled: isLast, onAction: () => onMove(index + 1) },
    { label: "Duplicate", icon: Copy, onAction: onDuplicate },
    { label: "Remove", icon: Trash2, danger: true, onAction: onRemove },
  ];
  function closeOnEscape({ key, target, currentTarget }: KeyboardEvent): void {
    // React's events also rise from the menus, which are not inside.
    if (isOpen && key === "Escape" && currentTarget.contains(target as Node)) onOpen(false);
  }
  function moveOnArrow(event: KeyboardEvent): void {
    const step = event.key === "ArrowUp" && index > 0 ? -1 : Number(event.key === "ArrowDown" && !isLast);
    if (event.altKey && step !== 0) onMove(index + step);
  }
  return (
    <div
      role="group"
      aria-label={`Rule ${index + 1}`}
      className={classes("rules-rule", isOpen && "open")}
      onKeyDown={closeOnEscape}
    >
      <button
        type="button"
        className="rules-toggle"
        aria-expanded={isOpen}
        aria-label={isOpen ? `Close ${name}` : undefined}
        onClick={() => onOpen(!isOpen)}
        onKeyDown={moveOnArrow}
      >
        <ChevronRight aria-hidden />
        {!isOpen && (
          <span>
            <RuleSentence rule={data} source={kind} /> {missed}
          </span>
        )}
      </button>
      <Part at={rule} className="rules-rows">
        {isOpen && <RuleFields {...props} badge={missed} onDone={() => onOpen(false)} />}
      </Part>
      <MoreMenu label={`Actions for ${name}`} entries={entries} />
    </div>
  );
}

function RuleFields({ badge, onDone, ...props }: RuleProps & { badge: ReactNode; onDone: () => void }): ReactNode {
  const { rule, kind } = props;
  const { when, all } = mapOf(useData(rule));
  const isConditional = when !== undefined && when !== null;
  return (
    <>
      {isConditional && <TestFields at={rule.at("when")} source={kind} lead="When" />}
      <ActionFields {...props} lead={isConditional ? "then" : "Always"} />
      {all !== undefined && (
        <FlagField at={rule.at("all")} label="Each value that this rule keeps is a list of every hit" />
      )}
      <div className="row wrap rules-foot">
        <AddCondition root={rule.at("when")} source={kind} />
        <AddAction {...props} />
        <span className="grow" />
        {badge}
        <Button small onPress={onDone}>
          Done
        </Button>
      </div>
    </>
  );
}
