import type { ReactNode } from "react";
import { isMap } from "../../runtime/definitions/index.js";
import { useCallKind } from "../calls/kind.js";
import { mapOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useData } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { Part } from "../fields/part.js";
import { AddCondition, addCondition } from "./add-condition.js";
import type { Condition } from "./conditions.js";
import { ExtractionOptions, FromField, lengthen } from "./extraction-fields.js";
import { Line } from "./line.js";
import { TestFields } from "./test-fields.js";

interface Props {
  readonly at: Spot;
  /** It holds the call. */
  readonly action: Spot;
  readonly label: string;
  readonly isValues?: boolean;
}

/** A selector with its cut and a preview: an output sub-step's `from`, or a load's `values`. */
export function ExtractionForm({ at, action, label, isValues = false }: Props): ReactNode {
  const source = useCallKind(action) ?? "rest";
  const data = useData(at);
  const { when } = mapOf(data);
  const fallback = isValues ? "line" : "body";
  const test = at.at("when");
  function add(condition: Condition): Spot {
    lengthen(at, fallback);
    return addCondition(test, condition);
  }
  return (
    <div key={anchorOf(at.path)} role="group" aria-label={label} className="rules-rows" data-anchor={anchorOf(at.path)}>
      <span className="rules-label">{label}</span>
      {isMap(data) && <Part at={at} className="rules-problems" />}
      <Line>
        <FromField {...{ at, source, fallback }} />
        {isValues && <AddCondition root={test} source={source} add={add} />}
      </Line>
      {isValues && when !== undefined && <TestFields at={test} source={source} lead="If" />}
      <ExtractionOptions {...{ at, fallback, action, when }} all={isValues} />
    </div>
  );
}
