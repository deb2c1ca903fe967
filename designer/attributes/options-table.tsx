import { Plus, Trash2 } from "lucide-react";
import { type ReactNode, useId } from "react";
import { listOf, mapOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useClaim, useEditorState, useItems, useText } from "../draft/hooks.js";
import { ownKey } from "../draft/own-key.js";
import type { Spot } from "../draft/spot.js";
import { FlagField, TextField } from "../fields/fields.js";
import { Part, Section } from "../fields/part.js";
import { useTyped } from "../fields/use-typed.js";
import { Button } from "../ui/button.js";
import { TextInput } from "../ui/inputs.js";
import { MoreMenu } from "../ui/menu.js";
import { withOptionValue } from "./option-value.js";
import { reorderEntries } from "./reorder.js";
import { optionValue } from "./types.js";

/** `at` is the select. */
export function OptionsTable({ at }: { readonly at: Spot }): ReactNode {
  const list = at.at("options");
  const total = useItems(list).length;
  const chosen = useEditorState(() => defaultIndex(at));
  const fallback = useText(at.at("default"));
  const radios = useId();
  function add(): void {
    const values = listOf(list.read()).map(optionValue);
    let number = total + 1;
    while (values.includes(`option${number}`)) number++;
    at.editor.view.reveal(list.insert(`option${number}`).path);
  }
  const addButton = (
    <Button small icon={Plus} onPress={add}>
      Add option
    </Button>
  );
  return (
    <Section title="Options" help="Steps get the value, and users see the label." actions={addButton}>
      <Part at={list} className="stack tight">
        <div className="attributes-option attributes-heads" aria-hidden>
          <span>Value</span>
          <span>Label</span>
          <span>Default</span>
        </div>
        {Array.from({ length: total }, (_, index) => (
          <OptionRow key={index} select={at} {...{ index, total, radios }} isDefault={index === chosen} />
        ))}
      </Part>
      <TextField
        at={at.at("default")}
        label="Default value"
        placeholder="None"
        help={fallback && chosen >= 0 ? "Empty it for no default." : "Pick it above, or write a template."}
        template
      />
      <FlagField at={at.at("hideOptions")} label="Hide the options" help="Users must know one, and type it." />
    </Section>
  );
}

/** A default can name its option by the label. */
function defaultIndex(select: Spot): number {
  const { options, default: fallback } = mapOf(select.read());
  if (typeof fallback !== "string") return -1;
  const byValue = listOf(options).findIndex((option) => optionValue(option) === fallback);
  return byValue >= 0 ? byValue : listOf(options).findIndex((option) => mapOf(option).label === fallback);
}

interface RowProps {
  readonly select: Spot;
  readonly index: number;
  readonly total: number;
  readonly radios: string;
  readonly isDefault: boolean;
}

function OptionRow({ select, index, total, radios, isDefault }: RowProps): ReactNode {
  const { editor } = select;
  const [list, fallback] = [select.at("options"), select.at("default")];
  const option = list.at(index).short("value");
  const value = useText(option.at("value"));
  const claim = useClaim(option.at("value"));
  const title = `Option ${index + 1}`;
  // What is held stays here when a label gives the option its long form.
  const holder = list.at(index, ownKey("value"));
  const problems = [...useClaim(holder).problems, ...claim.problems];
  const [typed, onChange] = useTyped(
    holder,
    () => optionValue(option.read()),
    (text) => editor.change(withOptionValue(editor.state, select.path, index, text)),
  );

  function moveTo(to: number): void {
    list.move(index, to);
    editor.view.reveal(list.at(to).path);
  }
  function remove(): void {
    editor.batch(() => {
      option.write(undefined);
      if (isDefault) fallback.write(undefined);
    });
    editor.view.reveal(list.at(Math.min(index, total - 2)).path);
  }
  return (
    <div role="group" aria-label={title} className="attributes-option" data-anchor={anchorOf(option.path)}>
      <TextInput {...claim} label={`${title} value`} hideLabel mono value={typed} {...{ problems, onChange }} />
      <TextField at={option.at("label")} label={`${title} label`} hideLabel placeholder={value} />
      <input
        type="radio"
        name={radios}
        aria-label={`${title} is the default`}
        checked={isDefault}
        onChange={() => fallback.write(value)}
      />
      <MoreMenu
        label={`Actions for option ${index + 1}`}
        entries={[
          ...reorderEntries(index, total, moveTo),
          { label: "Remove", icon: Trash2, danger: true, disabled: total === 1, onAction: remove },
        ]}
      />
    </div>
  );
}
