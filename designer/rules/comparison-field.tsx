import { Plus } from "lucide-react";
import { Fragment, type ReactNode, useState } from "react";
import { isMap } from "../../runtime/definitions/index.js";
import type { Finding } from "../draft/finding.js";
import { mapOf, textOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useClaim, useData, useText } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { TextField } from "../fields/fields.js";
import { TemplateInput } from "../fields/template-input.js";
import { IconButton } from "../ui/button.js";
import { Messages } from "../ui/field.js";
import { Select } from "../ui/inputs.js";
import { type MenuEntry, MoreMenu } from "../ui/menu.js";
import { type Clause, OPERATORS, type Operator, clausesOf, operandFor, operatorsBeside } from "./comparison.js";
import { Line, RemoveButton, append, remove, start } from "./line.js";

/** An operator and its value, in one line. */
export function ComparisonField({ at, label }: { readonly at: Spot; readonly label: string }): ReactNode {
  useData(at);
  const { anchor, problems } = useClaim(at);
  return (
    <div role="group" aria-label={label} data-anchor={anchor}>
      <Line>
        <span>{label}</span>
        <Clauses at={at} problems={problems} />
        <MoreMenu label="More comparisons" entries={comparisonEntries(at)} />
      </Line>
    </div>
  );
}

export function comparisonEntries(at: Spot): (MenuEntry | false)[] {
  const long = at.short("equals");
  const free = operatorsBeside(clausesOf(at.read()), false);
  const next = free.find((operator) => operator === "notEquals") ?? free[0];
  return [
    next !== undefined && {
      label: "Add a comparison",
      help: "The same value must also fit another.",
      onAction() {
        const clause = long.at(OPERATORS[next].key);
        append(clause, operandFor(next));
        at.editor.view.reveal(clause.path);
      },
    },
    mapOf(at.read()).cdata === undefined && {
      label: "Look inside its XML",
      help: "For a value that is XML itself, as in a CDATA section.",
      onAction: () => start(long.at("cdata"), "//value"),
    },
  ];
}

interface ClausesProps {
  readonly at: Spot;
  /** Those at `at` itself, which the caller has claimed. */
  readonly problems: readonly Finding[];
  readonly isStatus?: boolean;
  /** Equality alone is written without its key. */
  readonly isTerse?: boolean;
}

/** The fields of a comparison, for a Line. */
export function Clauses({ at, problems, isStatus = false, isTerse = false }: ClausesProps): ReactNode {
  const data = useData(at);
  // A field must not vanish because "success" was typed into it.
  const [isTyping, setTyping] = useState(false);
  const clauses = clausesOf(data, isStatus && !isTyping);
  const long = at.short("equals");
  const isScalar = typeof data !== "object" || data === null;
  const isInField = isScalar && clauses[0]?.operator === "equals";

  function choose(clause: Clause, operator: Operator): void {
    const [{ key }, operand] = [OPERATORS[operator], operandFor(operator, clause)];
    const isAlone = Object.keys(mapOf(data)).length < 2;
    setTyping(false);
    at.editor.batch(() => {
      if (isAlone) return at.write(key === "equals" && isTerse ? operand : { [key]: operand });
      at.at(clause.key).rename(key);
      at.at(key).write(operand);
    });
  }
  return (
    <>
      {mapOf(data).cdata !== undefined && <InnerXml at={at.at("cdata")} />}
      {clauses.map((clause, index) => {
        const others = clauses.filter((other) => other !== clause);
        const operators = operatorsBeside(others, isStatus);
        const number = index === 0 ? "" : ` ${index + 1}`;
        const spot = data === undefined && !isTerse ? at.at(clause.key) : long.at(clause.key);
        return (
          <Fragment key={index}>
            {index > 0 && <span>and</span>}
            <Select
              label={`Comparison${number}`}
              hideLabel
              anchor={hasOneField(clause) ? undefined : anchorOf(spot.path)}
              value={clause.operator ?? clause.key}
              options={operators.map((operator) => [operator, OPERATORS[operator].words] as const)}
              onChange={(operator) => choose(clause, operator as Operator)}
            />
            <Operands
              at={spot}
              clause={clause}
              label={index === 0 ? "Value" : `Comparison${number} value`}
              given={isInField ? problems : undefined}
              onType={() => setTyping(true)}
            />
            {isMap(data) && Object.keys(data).length > 1 && (
              <RemoveButton label={`Remove comparison ${index + 1}`} onPress={() => remove(spot)} />
            )}
          </Fragment>
        );
      })}
      {!isInField && problems.length > 0 && (
        <div className="field-notes">
          <Messages problems={problems} />
        </div>
      )}
    </>
  );
}

function hasOneField({ operator }: Clause): boolean {
  return !operator || OPERATORS[operator].shape === "one";
}

function InnerXml({ at }: { readonly at: Spot }): ReactNode {
  return (
    <>
      <span>holds XML in which</span>
      <TextField at={at} label="Inner XPath" hideLabel template keepEmpty placeholder="//value" />
      <RemoveButton label="Do not look inside" onPress={() => remove(at)} />
    </>
  );
}

interface OperandProps {
  readonly at: Spot;
  readonly label: string;
  /** In place of its own problems, where it shares its path with a selector. */
  readonly given?: readonly Finding[];
  readonly onType?: () => void;
}

function Operands({ clause, ...props }: OperandProps & { readonly clause: Clause }): ReactNode {
  const { at, label } = props;
  const { operator, values } = clause;
  switch (operator ? OPERATORS[operator].shape : "one") {
    case "fixed":
      return null;
    case "one":
      return <Operand {...props} />;
    case "range": {
      const bound = (index: number, name: string): ReactNode => (
        <Operand at={at.at(index)} label={`${label}, ${name}`} pair={at} />
      );
      return (
        <>
          {bound(0, "lowest")}
          <span>and</span>
          {bound(1, "highest")}
        </>
      );
    }
    case "list":
      return (
        <>
          {values.map((_, index) => (
            <span key={index} className="rules-item">
              <Operand at={at.at(index)} label={`${label} ${index + 1}`} />
              {values.length > 1 && (
                <RemoveButton
                  label={`Remove ${label.toLowerCase()} ${index + 1}`}
                  onPress={() => remove(at.at(index))}
                />
              )}
            </span>
          ))}
          <IconButton
            small
            icon={Plus}
            label={`Add a ${label.toLowerCase()}`}
            onPress={() => at.editor.view.reveal(at.insert("").path)}
          />
        </>
      );
  }
}

/** `pair` is the range that it is a bound of. */
function Operand({ at, label, given, onType, pair }: OperandProps & { readonly pair?: Spot }): ReactNode {
  const { anchor, problems } = useClaim(at);
  function change(text: string): void {
    onType?.();
    const bounds = pair?.read();
    if (!pair || (Array.isArray(bounds) && bounds.length >= 2)) return at.write(text);
    pair.write([textOf(pair.at(0).read()), ""].with(Number(at.key), text));
  }
  return (
    <TemplateInput
      {...{ at, label, anchor }}
      hideLabel
      placeholder="value"
      problems={given ?? problems}
      value={useText(at)}
      onChange={change}
    />
  );
}
