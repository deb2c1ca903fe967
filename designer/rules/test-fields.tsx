import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { Refusal, isMap } from "../../runtime/definitions/index.js";
import { textOf } from "../draft/data.js";
import { useClaim, useData, useItems, useKeys } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { ChoiceField } from "../fields/fields.js";
import { Part } from "../fields/part.js";
import { Button } from "../ui/button.js";
import { Select } from "../ui/inputs.js";
import { MoreMenu } from "../ui/menu.js";
import { AddCondition, addCondition } from "./add-condition.js";
import { Clauses, comparisonEntries } from "./comparison-field.js";
import { type Condition, PAST, newCondition, pointsAtKey } from "./conditions.js";
import { Line, RemoveButton, Row, remove } from "./line.js";
import { SELECTOR, SelectorField } from "./selector-field.js";
import { KINDS_FOR, type Source, kindOf } from "./selector.js";

interface Props {
  readonly at: Spot;
  readonly source: Source;
  /** The word before its first condition. */
  readonly lead: string;
  /** The whole `if` or `when`, if `at` is a part of it. */
  readonly root?: Spot;
  /** What its conditions are numbered below, such as "2.". */
  readonly within?: string;
}

/** A row for each condition of a test. The test goes when the last of them does. */
export function TestFields({ at, source, lead, root = at, within = "" }: Props): ReactNode {
  const test = at.sparse();
  const keys = useKeys(test);
  return (
    <Part at={at} className="rules-rows">
      {keys.map((key, index) => {
        // The lone condition of an item goes by the item's number.
        const number = typeof at.key === "number" && keys.length === 1 ? within.slice(0, -1) : `${within}${index + 1}`;
        const props = { test, at: test.at(key), index, source, root, number, lead: index === 0 ? lead : "and" };
        if (key === "any" || key === "all" || key === "not") return <Group key={index} {...props} />;
        if (key === "previous" || key === "lastRun") return <Past key={index} {...props} {...PAST[key]} />;
        return <Comparing key={index} {...props} />;
      })}
    </Part>
  );
}

interface EntryProps extends Required<Omit<Props, "within">> {
  readonly test: Spot;
  readonly index: number;
  readonly number: string;
}

function Comparing({ test, at, index, source, lead, number }: EntryProps): ReactNode {
  const { editor } = at;
  const key = String(at.key);
  const { anchor, problems } = useClaim(at);
  const data = useData(at);
  const isTaken = (selector: string): boolean => selector !== key && test.at(selector).read() !== undefined;

  function rename(selector: string): void {
    if (isTaken(selector)) throw new Refusal("another condition tests this already");
    if (selector !== key) at.rename(selector);
  }
  function testAgain(selector: string): void {
    editor.batch(() => {
      const comparison = editor.state.doc.copy(at.path) ?? textOf(at.read());
      at.write(undefined);
      editor.view.reveal([...addCondition(test, [selector, comparison]).path, SELECTOR]);
    });
  }
  const entries = [
    ...comparisonEntries(at),
    test.parent?.key === "any" && {
      label: "Add a condition to this alternative",
      onAction: () =>
        editor.batch(() => editor.view.reveal([...addCondition(test, another(test, source)).path, SELECTOR])),
    },
    { label: "Remove", icon: Trash2, danger: true, onAction: () => remove(at) },
  ];
  return (
    <Row
      lead={lead}
      label={`Condition ${number}`}
      // A comparison without a key has a field at this path.
      anchor={isMap(data) ? anchor : undefined}
      actions={<MoreMenu label={`Actions for condition ${number}`} entries={entries} />}
    >
      <Line>
        <SelectorField
          owner={at}
          source={source}
          read={() => editor.state.doc.keysAt(test.path)[index] ?? ""}
          write={rename}
          problems={problems.filter((problem) => pointsAtKey(problem, key))}
          remedy={(selector) =>
            isTaken(selector) && (
              <Button small className="rules-remedy" onPress={() => testAgain(selector)}>
                Test it a second time
              </Button>
            )
          }
        />
        <Clauses
          at={at}
          problems={problems.filter((problem) => !pointsAtKey(problem, key))}
          isStatus={kindOf(key) === "status"}
          isTerse
        />
      </Line>
    </Row>
  );
}

/** One whose key is free, if there is such. */
function another(test: Spot, source: Source): Condition {
  const conditions = KINDS_FOR[source].map((kind) => newCondition(kind, source));
  return conditions.find(([key]) => test.at(key).read() === undefined) ?? newCondition("template", source);
}

function Past({ at, lead, number, label, results }: EntryProps & (typeof PAST)["previous"]): ReactNode {
  const actions = <RemoveButton label={`Remove condition ${number}`} onPress={() => remove(at)} />;
  return (
    <Row lead={lead} label={`Condition ${number}`} actions={actions}>
      <Line>
        <span>{label}</span>
        <ChoiceField at={at} label={`Result of ${label}`} hideLabel options={Object.entries(results)} />
      </Line>
    </Row>
  );
}

const JOINTS = [
  ["any", "any of these holds"],
  ["all", "all of these hold"],
] as const;

function Group({ test, at, source, root, lead, number }: EntryProps): ReactNode {
  const list = at.sparse();
  const items = useItems(list);
  const { key } = at;
  const inner = { source, root };
  return (
    <Row
      lead={lead}
      label={`Condition ${number}`}
      actions={<RemoveButton label={`Remove condition ${number}`} onPress={() => remove(at)} />}
    >
      {key === "not" ? (
        <div className="rules-group">
          <Line>this does not hold:</Line>
          <TestFields {...inner} at={at} lead="" within={`${number}.`} />
          <AddCondition {...inner} label="Add to this group" add={(condition) => addCondition(at, condition)} />
        </div>
      ) : (
        <Part at={at} className="rules-group">
          <Line>
            <Select
              label="How they combine"
              hideLabel
              value={String(key)}
              options={JOINTS.filter(([joint]) => joint === key || test.at(joint).read() === undefined)}
              onChange={(joint) => at.rename(joint)}
            />
          </Line>
          {items.map((item, index) => {
            const joint = index === 0 ? "" : key === "any" ? "or" : "and";
            return <TestFields key={index} {...inner} at={item} lead={joint} within={`${number}.${index + 1}.`} />;
          })}
          <AddCondition
            {...inner}
            label="Add to this group"
            add={([selector, value]) => list.insert({ [selector]: value }).at(selector)}
          />
        </Part>
      )}
    </Row>
  );
}
