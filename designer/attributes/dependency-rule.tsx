import { Plus, Trash2, X } from "lucide-react";
import { type ReactNode, memo } from "react";
import type { FieldState } from "../../runtime/definitions/index.js";
import type { Attribute } from "../../runtime/pipeline/index.js";
import { mapOf } from "../draft/data.js";
import { useClaim, useData, useEditor, useText } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { Part } from "../fields/part.js";
import type { Form } from "../form/compile.js";
import { Button, IconButton } from "../ui/button.js";
import { Messages } from "../ui/field.js";
import { type Options, Select } from "../ui/inputs.js";
import { MoreMenu } from "../ui/menu.js";
import {
  type Condition,
  OPERATORS,
  type Operator,
  VERBS,
  conditionsOf,
  decidersIn,
  sentenceOf,
  spelt,
  valuesFor,
  writtenValues,
} from "./dependencies.js";
import { reorderEntries } from "./reorder.js";

/** The state that makes a difference to an attribute. */
export function firstEffect({ state }: Attribute): FieldState {
  return state === "visible" ? "hidden" : "visible";
}

interface RuleProps {
  readonly index: number;
  readonly total: number;
  readonly form: Form;
}

export const DependencyRule = memo(function DependencyRule({ index, total, form }: RuleProps): ReactNode {
  const { root, view } = useEditor();
  const list = root.at("dependencies").sparse();
  const at = list.at(index);
  const rule = useData(at);
  const conditions = conditionsOf(rule);
  const targets = Object.keys(mapOf(mapOf(rule).set));
  const isFree = ({ name }: Attribute): boolean =>
    !targets.includes(name) && !conditions.some((condition) => condition.name === name);
  const [deciders, others] = [decidersIn(form).filter(isFree), [...form.attributes.values()].filter(isFree)];
  const [decider, target] = [deciders[0], others.at(-1)];

  function add(place: Spot, value: string): void {
    place.write(value);
    view.reveal(place.path);
  }
  function moveTo(to: number): void {
    list.move(index, to);
    view.reveal(list.at(to).path);
  }
  function remove(): void {
    at.write(undefined);
    view.reveal(total === 1 ? list.path : list.at(Math.min(index, total - 2)).path);
  }
  return (
    <div role="group" aria-label={`Dependency ${index + 1}`} className="card stack tight">
      <div className="row top">
        <h3 className="grow attributes-sentence">{sentenceOf(rule, form)}</h3>
        <MoreMenu
          label={`Actions for dependency ${index + 1}`}
          entries={[
            ...reorderEntries(index, total, moveTo),
            { label: "Remove", icon: Trash2, danger: true, onAction: remove },
          ]}
        />
      </div>
      <Part at={at} className="stack tight">
        {conditions.map((condition, number) => (
          <ConditionLine
            key={number}
            at={at.at("when", condition.name)}
            {...{ condition, number, form }}
            free={deciders}
            isOnly={conditions.length === 1}
          />
        ))}
        {targets.map((name, number) => (
          <EffectLine
            key={number}
            at={at.at("set", name)}
            {...{ number, form }}
            free={others}
            isOnly={targets.length === 1}
          />
        ))}
      </Part>
      <div className="row wrap attributes-more">
        <Button
          small
          variant="quiet"
          icon={Plus}
          isDisabled={!decider}
          onPress={() => decider && add(at.at("when", decider.name), valuesFor(decider)[0]?.[0] ?? "")}
        >
          Add condition
        </Button>
        <Button
          small
          variant="quiet"
          icon={Plus}
          isDisabled={!target}
          onPress={() => target && add(at.at("set", target.name), firstEffect(target))}
        >
          Add effect
        </Button>
      </div>
    </div>
  );
});

interface LineProps {
  readonly at: Spot;
  readonly number: number;
  readonly form: Form;
  /** The attributes that it can change to. */
  readonly free: readonly Attribute[];
  readonly isOnly: boolean;
}

function ConditionLine(props: LineProps & { readonly condition: Condition }): ReactNode {
  const { at, condition, number, form, isOnly } = props;
  const { editor } = at;
  const { name, operator } = condition;
  const attribute = form.attributes.get(name);
  const options = valuesFor(attribute);
  const values = condition.values.map((value) => spelt(attribute, value));
  const unused = options.find(([value]) => !values.includes(value))?.[0];
  const hasBoth = OPERATORS.every(([key]) => key in mapOf(at.read()));

  function write(how: Operator, texts: readonly string[]): void {
    if (how === operator) at.short("equals").at(how).write(writtenValues(texts));
    else at.write(how === "equals" ? writtenValues(texts) : { notEquals: writtenValues(texts) });
  }
  function read(other: string): void {
    editor.batch(() => {
      write(operator, [valuesFor(form.attributes.get(other))[0]?.[0] ?? ""]);
      if (hasBoth) at.at(operator === "equals" ? "notEquals" : "equals").write(undefined);
      at.rename(other);
    });
  }
  function add(value: string): void {
    write(operator, [...condition.values, value]);
  }
  return (
    <Line
      at={at}
      word={number === 0 ? "When" : "and"}
      title={`Condition ${number + 1}`}
      removes={isOnly ? undefined : hasBoth ? at.at(operator) : at}
    >
      <Select label="Attribute" hideLabel value={name} options={namesFor(props)} onChange={read} />
      <Select
        label="Comparison"
        hideLabel
        value={operator}
        options={OPERATORS}
        disabled={hasBoth}
        onChange={(how) => write(how, condition.values)}
      />
      {values.map((value, index) => (
        <div key={index} className="row">
          {index > 0 && <span className="muted">or</span>}
          <Select
            label={index === 0 ? "Value" : `Value ${index + 1}`}
            hideLabel
            value={value}
            options={options}
            onChange={(chosen) => write(operator, condition.values.with(index, chosen))}
          />
          {index > 0 && (
            <IconButton
              small
              icon={X}
              label={`Remove value ${index + 1}`}
              onPress={() => {
                write(operator, condition.values.toSpliced(index, 1));
                editor.view.reveal(at.path);
              }}
            />
          )}
        </div>
      ))}
      {(attribute?.type === "select" || values.length === 0) && (
        <IconButton small icon={Plus} label="Add a value" onPress={() => unused !== undefined && add(unused)} />
      )}
    </Line>
  );
}

function EffectLine(props: LineProps): ReactNode {
  const { at, number, form, isOnly } = props;
  const { editor } = at;
  const state = useText(at).toLowerCase();
  const attribute = form.attributes.get(String(at.key));
  const setters = form.dependencies.filter(({ set }) => set.has(String(at.key)));
  const isIdle = attribute?.state === "visible" && state === "visible" && setters.length <= 1;
  function hideOtherwise(): void {
    editor.root.at(attribute?.group === "job" ? "attributes" : "connection", at.key, "state").write("hidden");
    editor.view.reveal(at.path);
  }
  return (
    <Line at={at} word={number === 0 ? "then" : "and"} title={`Effect ${number + 1}`} removes={isOnly ? undefined : at}>
      <Select label="Action" hideLabel value={state} options={VERBS} onChange={(chosen) => at.write(chosen)} />
      <Select
        label="Attribute"
        hideLabel
        value={String(at.key)}
        options={namesFor(props)}
        onChange={(name) => at.rename(name)}
      />
      {isIdle && (
        <p className="help">
          It is visible anyway.{" "}
          <button type="button" className="attributes-link" onClick={hideOtherwise}>
            Hide it otherwise
          </button>
        </p>
      )}
    </Line>
  );
}

function namesFor({ at, form, free }: LineProps): Options {
  const offered = [...form.attributes.values()].filter((each) => each.name === at.key || free.includes(each));
  const isAmbiguous = (label: string): boolean => offered.filter((each) => each.label === label).length > 1;
  return offered.map(({ name, label }) => [name, isAmbiguous(label) ? `${label} (${name})` : label || name]);
}

function Line(props: { at: Spot; word: string; title: string; removes?: Spot; children: ReactNode }): ReactNode {
  const { at, word, title, removes, children } = props;
  const { anchor, problems } = useClaim(at);
  function remove(): void {
    removes?.write(undefined);
    at.editor.view.reveal(at.path.slice(0, 2));
  }
  return (
    <div role="group" aria-label={title} className="attributes-line" data-anchor={anchor}>
      <span className="muted">{word}</span>
      <div className="stack tight">
        <div className="row wrap">{children}</div>
        <Messages problems={problems} />
      </div>
      {removes && <IconButton small icon={Trash2} label={`Remove ${title.toLowerCase()}`} onPress={remove} />}
    </div>
  );
}
