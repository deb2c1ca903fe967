import { Plus } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import type { RuleDefinition } from "../../runtime/definitions/index.js";
import { MASK } from "../../runtime/expressions/index.js";
import { asData, listOf } from "../draft/data.js";
import { useEditor } from "../draft/hooks.js";
import { faultInNewName, parametersOf } from "../names/index.js";
import { RuleSentence } from "../rules/rule-sentence.js";
import type { Path, YamlText } from "../text/index.js";
import { Button } from "../ui/button.js";
import { Notice, notify } from "../ui/feedback.js";
import { errorIf } from "../ui/field.js";
import { Checkbox, type Options, Select, TextInput } from "../ui/inputs.js";
import { count } from "../ui/words.js";
import { follow, isSame } from "./follow.js";
import { partAt } from "./places.js";
import { type Choice, type Marks, keepRule } from "./suggest/choice.js";
import { indexFor, looksSecret, suggestName } from "./suggest/placing.js";
import type { CallEvent } from "./timeline.js";
import { useSettledDoc } from "./use-settled.js";
import { shortened } from "./words.js";

export interface Wish {
  readonly action: "keep" | "complete" | "fail";
  readonly all: boolean;
}

export function marksFor({ one, every, test }: Choice, { action, all }: Wish): Marks | undefined {
  return (action === "keep" ? (all ? every : one) : test)?.marks;
}

interface SuggestionProps {
  /** The text that was run. */
  readonly doc: YamlText;
  readonly call: CallEvent;
  readonly choice: Choice;
  readonly wish: Wish;
  readonly onWish: (wish: Wish) => void;
  readonly onClose: () => void;
}

/** The rule for a value that was picked, to adjust and add. */
export function Suggestion({ doc, call, choice, wish, onWish, onClose }: SuggestionProps): ReactNode {
  const editor = useEditor();
  const now = useSettledDoc();
  const rulesIn = (later: YamlText): Path | undefined => {
    const action = follow(partAt(doc, call.at), doc.data, later.data);
    return action && later.get([...action, call.kind]) !== undefined ? [...action, "rules"] : undefined;
  };
  const path = rulesIn(now);
  const rules = path && now.get(path);
  const [name, setName] = useState(() => suggestName(now.data, rules, choice));
  const [secret, setSecret] = useState(() => choice.text.includes(MASK) || looksSecret(name));
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    form.current?.scrollIntoView({ block: "nearest" });
  }, []);

  const { action, all } = wish;
  const keeping = all ? choice.every : choice.one;
  const rule: RuleDefinition | undefined =
    action === "keep" ? keeping && keepRule(keeping, { name, all, secret }) : { when: choice.test?.when, then: action };
  if (!rule) return <Notice>{choice.obstacle}</Notice>;

  const isThere = listOf(rules).some((other) => isSame(other, asData(rule)));
  const isKept = parametersOf(now.data).includes(name);
  const fault = action === "keep" && !isKept ? faultInNewName(now.data, name) : undefined;
  const options: Options<Wish["action"]> = [
    ["keep", "Keep it in a parameter"],
    ...(choice.test && call.slot === "verify" ? [["complete", "Complete when it is this"] as const] : []),
    ...(choice.test && call.slot !== "capture" ? [["fail", "Fail when it is this"] as const] : []),
  ];

  function add(wanted: RuleDefinition): void {
    const at = rulesIn(editor.state.doc);
    if (!at || fault) return;
    const list = editor.at(at);
    const known = listOf(list.read()).findIndex((other) => isSame(other, asData(wanted)));
    const spot = known < 0 ? list.insert(wanted, indexFor(wanted, list.read())) : list.at(known);
    if (known < 0) notify("The rule is added. Run again to see it work.");
    onClose();
    editor.view.reveal(spot.path);
  }
  return (
    <form
      ref={form}
      aria-label="Suggested rule"
      className="stack tight try-suggestion"
      onSubmit={(event) => {
        event.preventDefault();
        add(rule);
      }}
      onKeyDown={({ key }) => key === "Escape" && onClose()}
    >
      <div className="try-wish">
        <Select label="What to do" options={options} value={action} onChange={(to) => onWish({ action: to, all })} />
        {action === "keep" && (
          <TextInput label="Parameter name" mono value={name} onChange={setName} problems={errorIf(fault)} />
        )}
      </div>
      {action === "keep" && (
        <div className="row wrap try-flags">
          {choice.every && (
            <Checkbox
              label={`Every one, as a list (${choice.every.marks.count.toLocaleString("en")})`}
              checked={all}
              disabled={!choice.one}
              onChange={(on) => onWish({ action, all: on })}
            />
          )}
          <Checkbox label="Secret" checked={secret} onChange={setSecret} />
        </div>
      )}
      <div className="try-sentence" aria-live="polite">
        <RuleSentence rule={asData(rule)} source={call.kind} />
        {action === "keep" ? (
          <p className="help">
            Here it keeps {keeping?.value === "" ? "empty text" : <code>{shortened(keeping?.value ?? "", 120)}</code>}
          </p>
        ) : (
          <p className="help">Here it holds for {count(choice.test?.marks.count ?? 0, "value")}.</p>
        )}
      </div>
      {action === "keep" && keeping?.caveat && <p className="help">{keeping.caveat}</p>}
      {action === "keep" && isKept && !isThere && (
        <p className="help">Another rule keeps {name} too. The later one wins.</p>
      )}
      {isThere && <p className="help">This call has that rule already.</p>}
      {!path && <p className="help">This call has been changed or removed since the run. Run again.</p>}
      <div className="row">
        <Button
          type="submit"
          small
          variant="primary"
          icon={isThere ? undefined : Plus}
          isDisabled={!path || Boolean(fault)}
        >
          {isThere ? "Go to the rule" : "Add rule"}
        </Button>
        <Button small onPress={onClose}>
          Cancel
        </Button>
      </div>
    </form>
  );
}
