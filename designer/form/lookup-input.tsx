import { ChevronDown, RefreshCw } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { Autocomplete, Input, ListBox, ListBoxItem, Popover, TextField } from "react-aria-components";
import type { Problem } from "../../runtime/definitions/index.js";
import { useTask } from "../api/use-task.js";
import { Button } from "../ui/button.js";
import { classes } from "../ui/classes.js";
import { type Message, errorIf } from "../ui/field.js";
import { TextInput, type TextInputProps } from "../ui/inputs.js";
import { count } from "../ui/words.js";

const MOST_SHOWN = 200;

interface LookupProps extends TextInputProps {
  readonly load?: (signal: AbortSignal) => Promise<readonly string[]>;
}

/** A text box with a load button. Text that is not among the choices is taken too. */
export function LookupInput({ load, ...props }: LookupProps): ReactNode {
  const { label, onChange, problems = [] } = props;
  const box = useRef<HTMLDivElement>(null);
  const loading = useRef<AbortController>(undefined);
  const [choices, setChoices] = useState<readonly string[]>();
  const [isOpen, setOpen] = useState(false);
  const { run, busy, error } = useTask(async () => {
    loading.current = new AbortController();
    setChoices(undefined);
    const found = (await load?.(loading.current.signal)) ?? [];
    setChoices(found);
    // Someone who has gone on to another field is not interrupted.
    const focused = document.activeElement;
    setOpen(found.length > 0 && (focused === document.body || Boolean(box.current?.contains(focused))));
  });
  useEffect(() => () => loading.current?.abort(), []);
  const none: Message[] = choices?.length === 0 ? [{ severity: "warning", message: "the load found no choices" }] : [];
  const buttons = (
    <div className="row">
      {Boolean(choices?.length) && (
        <Button
          className="icon-only"
          icon={ChevronDown}
          aria-label={`Show choices for ${label}`}
          onPress={() => setOpen(true)}
        />
      )}
      <Button icon={RefreshCw} aria-label={`Load choices for ${label}`} isPending={busy} onPress={() => run()}>
        Load
      </Button>
    </div>
  );
  return (
    <div ref={box}>
      <TextInput
        {...props}
        className={classes("form-with-button", props.className)}
        problems={[...problems, ...none, ...reasonsOf(error)]}
        adornment={load && buttons}
      />
      <Popover
        className="popover form-choices"
        aria-label={`Choices for ${label}`}
        triggerRef={box}
        isOpen={isOpen}
        onOpenChange={setOpen}
        placement="bottom start"
        offset={4}
      >
        <Choices
          choices={choices ?? []}
          onChoose={(choice) => {
            onChange(choice);
            setOpen(false);
          }}
        />
      </Popover>
    </div>
  );
}

function reasonsOf(error: Error | undefined): Message[] {
  const { problems = [] } = (error ?? {}) as { problems?: readonly Problem[] };
  const errors = problems.filter(({ severity }) => severity === "error");
  return (errors.length > 0 ? errors.slice(0, 3) : errorIf(error?.message)).map((reason) => ({
    ...reason,
    message: `The load failed: ${reason.message}`,
  }));
}

function Choices(props: {
  readonly choices: readonly string[];
  readonly onChoose: (choice: string) => void;
}): ReactNode {
  const { choices, onChoose } = props;
  const [filter, setFilter] = useState("");
  const fitting = choices
    .map((text, id) => ({ text, id }))
    .filter(({ text }) => text.toLowerCase().includes(filter.toLowerCase()));
  return (
    <Autocomplete inputValue={filter} onInputChange={setFilter}>
      <TextField aria-label="Filter the choices" autoFocus>
        <Input className="input" placeholder={`Filter ${count(choices.length, "choice")}`} />
      </TextField>
      <ListBox
        aria-label="Choices"
        className="scroll"
        items={fitting.slice(0, MOST_SHOWN)}
        renderEmptyState={() => <p className="help">No choice holds that text.</p>}
        onAction={(id) => onChoose(choices[Number(id)] ?? "")}
      >
        {({ text }) => <ListBoxItem className="menu-item">{text}</ListBoxItem>}
      </ListBox>
      {fitting.length > MOST_SHOWN && <p className="help">Type to find the other {fitting.length - MOST_SHOWN}.</p>}
    </Autocomplete>
  );
}
