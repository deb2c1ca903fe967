import { type ReactNode, useState } from "react";
import { mapOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useData, useText } from "../draft/hooks.js";
import { ownKey } from "../draft/own-key.js";
import type { Spot } from "../draft/spot.js";
import { TextField } from "../fields/fields.js";
import type { Written } from "../text/index.js";
import { Select } from "../ui/inputs.js";
import { type Bound, CUT_KEYS, type CutKind, ENDS, STARTS, cutsOf } from "./cut.js";
import { Line } from "./line.js";

/** Sets several keys of an extraction in one step. */
export type SetKeys = (keys: Readonly<Record<string, Written | undefined>>) => void;

interface Props {
  readonly at: Spot;
  readonly set: SetKeys;
}

/** Below an extraction: what to reveal for the choice of its cut. */
export const CUT = ownKey("cut");

const CUTS = [
  ["whole", "all of it"],
  ["part", "a part of it"],
  ["regex", "the match of a pattern"],
  ["column", "a column"],
] as const;

const FIRST = { whole: {}, part: { after: "" }, regex: { regex: "" }, column: { column: 1 } };

export function CutFields({ at, set }: Props): ReactNode {
  const written = cutsOf(useData(at));
  // A part from the start to the end has no key.
  const [wantsPart, setWantsPart] = useState(false);
  const cuts = written.length === 0 && wantsPart ? (["part"] as const) : written;
  const has = (kind: CutKind): boolean => cuts.some((cut) => cut === kind);
  function choose(kind: CutKind | "whole"): void {
    setWantsPart(false);
    set({ ...without(Object.values(CUT_KEYS).flat()), ...FIRST[kind] });
  }
  const setBound: SetKeys = (keys) => {
    setWantsPart(true);
    set(keys);
  };
  return (
    <>
      <Line>
        <span className="rules-word">Take</span>
        <Select
          label="Take"
          hideLabel
          anchor={anchorOf(at.at(CUT).path)}
          value={cuts.at(0) ?? "whole"}
          options={CUTS}
          onChange={choose}
        />
        {has("regex") && (
          <TextField at={at.at("regex")} label="Pattern" hideLabel template keepEmpty placeholder="id=(\d+)" />
        )}
        {has("column") && <Column at={at} />}
      </Line>
      {has("regex") && (
        <p className="help">A regular expression. Its first group is taken, or else all that it matches.</p>
      )}
      {has("part") && (
        <>
          <BoundFields at={at} set={setBound} name="Start" bounds={STARTS} edge="at the beginning" />
          <BoundFields at={at} set={setBound} name="End" bounds={ENDS} edge="at the end" />
        </>
      )}
    </>
  );
}

function BoundFields(props: Props & { name: string; bounds: readonly Bound[]; edge: string }): ReactNode {
  const { at, set, name, bounds, edge } = props;
  const map = mapOf(useData(at));
  const bound = bounds.find(({ key }) => map[key] !== undefined);
  function choose(key: string): void {
    const next = bounds.find((each) => each.key === key);
    const isAlike = bound && !bound.unit === !next?.unit;
    const value = isAlike ? map[bound.key] : next?.unit ? 1 : "";
    set({ ...without(bounds.map((each) => each.key)), ...(next && { [key]: value }) });
  }
  const options = [["", edge] as const, ...bounds.map(({ key, label }) => [key, label] as const)];
  return (
    <Line>
      <span className="rules-word">{name}</span>
      <Select label={name} hideLabel value={bound?.key ?? ""} options={options} onChange={choose} />
      {bound && (
        <TextField
          at={at.at(bound.key)}
          label={`${name} ${bound.unit ? "count" : "text"}`}
          hideLabel
          keepEmpty
          mono
          template={!bound.unit}
          placeholder={bound.unit ? "1" : "text"}
        />
      )}
    </Line>
  );
}

const SEPARATORS = [
  ["blanks", "white space"],
  ["tab", "tabs"],
  ["text", "the text"],
] as const;
const SEPARATOR_OF = { blanks: undefined, tab: "\t", text: "," };

function Column({ at }: { readonly at: Spot }): ReactNode {
  const separator = at.at("separator");
  const exists = useData(separator) !== undefined;
  const kind = useText(separator) === "\t" ? "tab" : exists ? "text" : "blanks";
  return (
    <>
      <TextField at={at.at("column")} label="Column number" hideLabel keepEmpty mono placeholder="1" />
      <span>split at</span>
      <Select
        label="Split at"
        hideLabel
        value={kind}
        options={SEPARATORS}
        onChange={(chosen) => separator.write(SEPARATOR_OF[chosen])}
      />
      {kind === "text" && <TextField at={separator} label="Separator" hideLabel template keepEmpty placeholder="," />}
    </>
  );
}

function without(keys: readonly string[]): Record<string, undefined> {
  return Object.fromEntries(keys.map((key) => [key, undefined]));
}
