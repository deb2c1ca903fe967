import { Plus } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { useCallKind } from "../calls/kind.js";
import { listOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useEditorState, useItems, useView } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { tabOf } from "../draft/view.js";
import { Part, Section } from "../fields/part.js";
import { startsWith } from "../text/index.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/feedback.js";
import { Menu } from "../ui/menu.js";
import { RuleRow } from "./rule-row.js";
import { SELECTOR } from "./selector-field.js";
import { outcomeOf } from "./sentence.js";
import { type Starter, freeParameterName, startersFor } from "./starters.js";

/** A whole Section. `at` holds the call and its `rules`; its key tells which sub-step it is. */
export function RulesForm({ at }: { readonly at: Spot }): ReactNode {
  return <Rules key={anchorOf(at.path)} action={at} />;
}

/** After a menu has handed the focus back to its button. */
const MENU_DELAY = 50;

function Rules({ action }: { readonly action: Spot }): ReactNode {
  const { editor } = action;
  const list = action.at("rules").sparse();
  const rules = useItems(list);
  const kind = useCallKind(action) ?? "rest";
  const [open, setOpen] = useOpenRule(list);
  const element = useRef<HTMLDivElement>(null);
  const starters = startersFor(kind, action.key, SELECTOR);
  const neverEnds = useEditorState(
    () => action.key === "verify" && !listOf(list.read()).some((rule) => outcomeOf(rule) === "complete"),
  );

  function add({ rule, field }: Starter): void {
    const name = freeParameterName(editor.state.doc.data, kind);
    editor.view.reveal([...list.insert(rule(name)).path, ...field(name)]);
  }
  /** The nearest rule, or else the button that adds one. */
  function focus(index: number): void {
    setTimeout(() => {
      const toggles = [...(element.current?.querySelectorAll<HTMLElement>(".rules-toggle") ?? [])];
      (toggles[index] ?? toggles.at(-1) ?? element.current?.querySelector("button"))?.focus();
    }, MENU_DELAY);
  }
  function move(from: number, to: number): void {
    list.move(from, to);
    setOpen(open === from ? to : open === to ? from : open);
    focus(to);
  }
  function remove(index: number): void {
    list.at(index).write(undefined);
    setOpen(open === undefined || open === index ? undefined : open - Number(open > index));
    focus(index);
  }
  function duplicate(rule: Spot, index: number): void {
    editor.view.reveal(list.insert(editor.state.doc.copy(rule.path) ?? {}, index + 1).path);
  }

  const menu = (
    <Menu entries={starters.map((starter) => ({ ...starter, onAction: () => add(starter) }))}>
      <Button small icon={Plus}>
        Add a rule
      </Button>
    </Menu>
  );
  const help =
    rules.length > 0
      ? "They all run on each answer, from the top down."
      : `None yet, so only the ${kind === "command" ? "exit code" : "status"} counts. Add one to keep a value or to decide the step.`;
  return (
    <div ref={element}>
      <Section title="Rules" help={help} actions={menu}>
        <Part at={list} className="rules-list">
          {rules.map((rule, index) => (
            <RuleRow
              key={index}
              {...{ rule, action, kind, index }}
              isLast={index === rules.length - 1}
              isOpen={index === open}
              onOpen={(isOpen) => {
                setOpen(isOpen ? index : undefined);
                element.current?.querySelectorAll<HTMLElement>(".rules-toggle")[index]?.focus();
              }}
              onMove={(to) => move(index, to)}
              onDuplicate={() => duplicate(rule, index)}
              onRemove={() => remove(index)}
            />
          ))}
        </Part>
        {neverEnds && (
          <Notice
            action={
              <Button small onPress={() => starters[0] && add(starters[0])}>
                Add that rule
              </Button>
            }
          >
            Polling goes on until a rule completes the step. Add one that tells when the work is done.
          </Notice>
        )}
      </Section>
    </div>
  );
}

/** The one rule that is open. Revealing a path in another opens that. */
function useOpenRule(list: Spot): [number | undefined, (index: number | undefined) => void] {
  // A request is stale once something else has been selected.
  const revealed = useView(({ revealed: asked, selected }) =>
    asked && selected[tabOf(asked.path)] === asked.path ? asked : undefined,
  );
  const [choice, setChoice] = useState<{ open?: number; since?: object }>({});
  const { path } = list;
  const index = revealed && startsWith(revealed.path, path) ? revealed.path[path.length] : undefined;
  if (revealed !== choice.since && index !== undefined) setChoice({ open: Number(index), since: revealed });
  return [choice.open, (open) => setChoice({ open, since: revealed })];
}
