import { SlidersHorizontal } from "lucide-react";
import { type ReactNode, useState } from "react";
import { isMap, parseFlag } from "../../runtime/definitions/index.js";
import type { CallKind } from "../calls/kind.js";
import { keysOf, mapOf, textOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useData, useKeys } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { ChoiceField, FlagField, TextField } from "../fields/fields.js";
import { Part } from "../fields/part.js";
import { Button } from "../ui/button.js";
import { CUT } from "./cut-fields.js";
import { ExtractionOptions, FromField } from "./extraction-fields.js";
import { AddMenu, Line, RemoveButton, Row, remove, start } from "./line.js";
import { ParameterName } from "./parameter-name.js";
import { SELECTOR } from "./selector-field.js";
import { OUTCOMES, type Outcome, outcomeOf } from "./sentence.js";
import { KEPT_FROM, SAVED_AS, failureIfMissing, freeParameterName } from "./starters.js";

export interface RuleProps {
  readonly rule: Spot;
  /** It holds the call. */
  readonly action: Spot;
  readonly kind: CallKind;
}

type ActionProps = RuleProps & { readonly lead: string };

/** A row for each action of a rule, in the order in which they act. `lead` is the word before the first. */
export function ActionFields(props: ActionProps): ReactNode {
  const { rule, lead } = props;
  const { save, print, then, message } = mapOf(useData(rule));
  const names = useKeys(rule.at("keep"));
  const others = [
    save !== undefined && Saving,
    print !== undefined && Printing,
    (then !== undefined || message !== undefined) && Deciding,
  ].filter((Fields) => Fields !== false);
  const leadOf = (index: number): string => (index === 0 ? lead : "and");
  return (
    <>
      {names.map((name, index) => (
        <Keeping key={index} {...props} lead={leadOf(index)} name={name} index={index} />
      ))}
      {others.map((Fields, index) => (
        <Fields key={Fields.name} {...props} lead={leadOf(names.length + index)} />
      ))}
    </>
  );
}

export function AddAction({ rule, action, kind }: RuleProps): ReactNode {
  const { keep: kept, save, print, then } = mapOf(useData(rule));
  const { editor } = rule;
  function keep(): void {
    const spot = rule.at("keep", freeParameterName(editor.state.doc.data, kind));
    spot.write(KEPT_FROM[kind]);
    editor.view.reveal([...spot.path, SELECTOR]);
  }
  function insistOn(name: string): void {
    const added = action.at("rules").insert(failureIfMissing(name, kind), Number(rule.key) + 1);
    editor.view.reveal(added.at("message").path);
  }
  const entries = [
    { label: "Keep a value", onAction: keep },
    ...(outcomesAt(action).includes("fail") ? keysOf(kept) : []).map((name) => ({
      label: `Fail if ${name} is not found`,
      help: "Adds a rule below, whose outcome you can change.",
      onAction: () => insistOn(name),
    })),
    save === undefined && { label: "Save to a file", onAction: () => start(rule.at("save"), SAVED_AS[kind]) },
    print === undefined && { label: "Print a line", onAction: () => start(rule.at("print"), "") },
    ...(then === undefined ? outcomesAt(action) : []).map((outcome) => ({
      label: OUTCOMES[outcome].replace(/^./, (initial) => initial.toUpperCase()),
      onAction: () => start(rule.at("then"), outcome),
    })),
  ];
  return <AddMenu label="Add an action" entries={entries} />;
}

/** Only a step's own call and its polls can complete it, and capture decides nothing. */
function outcomesAt(action: Spot): Outcome[] {
  if (action.key === "capture") return ["proceed"];
  const completes = action.key === "verify" || action.at("verify").read() !== undefined;
  return completes ? ["fail", "complete", "proceed"] : ["fail", "proceed"];
}

function Keeping({ rule, action, kind, lead, name, index }: ActionProps & { name: string; index: number }): ReactNode {
  const at = rule.at("keep").sparse().at(name);
  const data = useData(at);
  const { when, all: forAll } = mapOf(useData(rule));
  const [wantsOptions, setWantsOptions] = useState(false);
  const hasOptions = wantsOptions || isMap(data);
  const usually = parseFlag(textOf(forAll)) ?? false;
  const long = at.short("from");
  function showOptions(): void {
    setWantsOptions(true);
    at.editor.view.reveal([...at.path, CUT]);
  }
  return (
    <Row
      lead={lead}
      label={`Keep ${index + 1}`}
      anchor={anchorOf(at.path)}
      actions={<RemoveButton label={`Do not keep ${name}`} onPress={() => remove(at)} />}
    >
      <Line>
        <span>keep</span>
        <FromField at={at} source={kind} />
        <span>as</span>
        <ParameterName at={at} index={index} label="Parameter name" />
        {!hasOptions && (
          <Button variant="quiet" small icon={SlidersHorizontal} onPress={showOptions}>
            Options
          </Button>
        )}
      </Line>
      {isMap(data) && <Part at={at} className="rules-problems" />}
      {hasOptions && (
        <ExtractionOptions {...{ at, action, when }} all={parseFlag(textOf(mapOf(data).all)) ?? usually}>
          <FlagField at={long.at("secret")} label="Secret" />
          <FlagField at={long.at("all")} label="Every hit, as a list" fallback={usually} />
        </ExtractionOptions>
      )}
    </Row>
  );
}

function Saving({ rule, lead }: ActionProps): ReactNode {
  const at = rule.at("save").short("file");
  const isLong = isMap(useData(at));
  return (
    <Row
      lead={lead}
      label="Save"
      anchor={anchorOf(at.path)}
      actions={<RemoveButton label="Do not save" onPress={() => remove(at)} />}
    >
      <Line>
        <span>save the reply to</span>
        <TextField at={at.at("file")} label="File name" hideLabel template keepEmpty placeholder="name" />
        <span>and keep its path as</span>
        <ParameterName at={at.at("keep")} label="Parameter for the path" />
      </Line>
      {isLong && <Part at={at} className="rules-problems" />}
      <FlagField at={at.at("stamp")} label="Add the date and time to the name" />
    </Row>
  );
}

function Printing({ rule, lead }: ActionProps): ReactNode {
  const at = rule.at("print");
  return (
    <Row lead={lead} label="Print" actions={<RemoveButton label="Do not print" onPress={() => remove(at)} />}>
      <Line>
        <span>print</span>
        <TextField
          at={at}
          label="Line to print"
          className="rules-wide"
          hideLabel
          template
          keepEmpty
          placeholder="text"
        />
      </Line>
    </Row>
  );
}

function Deciding({ rule, action, lead }: ActionProps): ReactNode {
  const data = useData(rule);
  const outcome = outcomeOf(data);
  const [then, message] = [rule.at("then"), rule.at("message")];
  const outcomes = new Set([...outcomesAt(action), ...(outcome ? [outcome] : [])]);
  const actions = <RemoveButton label="Remove the outcome" onPress={() => remove(then, message)} />;
  return (
    <Row lead={lead} label="Decide" actions={actions}>
      <Line>
        <ChoiceField
          at={then}
          label="Outcome"
          hideLabel
          options={[...outcomes].map((each) => [each, OUTCOMES[each]])}
        />
        {(outcome === "fail" || mapOf(data).message !== undefined) && (
          <>
            <span>with</span>
            <TextField at={message} label="Message" className="rules-wide" hideLabel template placeholder="a message" />
          </>
        )}
      </Line>
    </Row>
  );
}
