import { type ReactNode, useRef, useState } from "react";
import { Refusal } from "../../runtime/definitions/index.js";
import { useClaim } from "../draft/hooks.js";
import { ownKey } from "../draft/own-key.js";
import type { Spot } from "../draft/spot.js";
import { TemplateInput } from "../fields/template-input.js";
import { useTyped } from "../fields/use-typed.js";
import type { Message } from "../ui/field.js";
import { Select } from "../ui/inputs.js";
import {
  KINDS_FOR,
  SELECTORS,
  type SelectorKind,
  type Source,
  argumentOf,
  exampleOf,
  kindAsTyped,
  kindOf,
  labelOf,
  selectorOf,
} from "./selector.js";

/** Below the owner of a selector: where its half-typed text is held, and what to reveal for its field. */
export const SELECTOR = ownKey("selector");

interface Props {
  /** The comparison or the extraction. */
  readonly owner: Spot;
  readonly source: Source;
  readonly read: () => string;
  /** It gets only whole selectors, and can throw a Refusal. */
  readonly write: (selector: string) => void;
  /** The engine's problems with it. */
  readonly problems: readonly Message[];
  /** What it offers for text that it holds back. */
  readonly remedy?: (selector: string) => ReactNode;
}

/** The kind of value to read, and its path or name. Text that is no selector of that kind stays out of the plug-in. */
export function SelectorField({ owner, source, read, write, problems, remedy }: Props): ReactNode {
  const own = owner.at(SELECTOR);
  const claim = useClaim(own);
  const [chosen, setChosen] = useState<SelectorKind>();
  const typedAs = useRef<SelectorKind>("template");
  const [text, setText] = useTyped(own, read, (selector) => {
    if (!kindAsTyped(selector, typedAs.current)) throw new Refusal(SELECTORS[typedAs.current].argument?.rule ?? "");
    write(selector);
  });
  const isHeld = text !== read();
  const offered = KINDS_FOR[source];
  const bare = offered.find((each) => SELECTORS[each].argument && !SELECTORS[each].argument.around) ?? "template";
  const kind = (chosen && (kindAsTyped(text, chosen) ?? (isHeld ? chosen : undefined))) ?? kindOf(text) ?? bare;
  const { argument } = SELECTORS[kind];

  function change(as: SelectorKind, selector: string): void {
    typedAs.current = as;
    setChosen(as);
    setText(selector);
  }
  const kinds = offered.includes(kind) ? offered : [...offered, kind];
  const shown = { anchor: claim.anchor, problems: [...claim.problems, ...problems] };
  return (
    <>
      <Select
        label="Read"
        hideLabel
        {...(!argument && shown)}
        value={kind}
        options={kinds.map((each) => [each, labelOf(each, source)] as const)}
        onChange={(next) => change(next, exampleOf(next, source))}
      />
      {argument && (
        <TemplateInput
          at={owner}
          label={argument.label}
          hideLabel
          {...shown}
          placeholder={kind === "template" ? "{{name}}" : argumentOf(kind, exampleOf(kind, source))}
          value={argumentOf(kind, text)}
          onChange={(typed) => change(kind, selectorOf(kind, typed))}
        />
      )}
      {isHeld && kindOf(text) && remedy?.(text)}
    </>
  );
}
