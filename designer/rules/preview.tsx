import { type ReactNode, useDeferredValue, useMemo, useState } from "react";
import { anchorOf } from "../draft/held.js";
import { useView } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import type { Data } from "../text/index.js";
import { Button } from "../ui/button.js";
import { TextInput } from "../ui/inputs.js";
import { count, sentence } from "../ui/words.js";
import { fromOf } from "./cut.js";
import { type Answer, type Taken, evaluate } from "./evaluate.js";
import { questionOf, readsBody } from "./sample.js";

interface Props {
  readonly action: Spot;
  readonly extraction: Data;
  readonly when?: Data;
  readonly all?: boolean;
}

const MOST_HITS = 20;
const AROUND = 120;
const LONGEST = 1000;

/** Samples outlive their form, but not the page: a reply can hold secrets. */
const samples = new WeakMap<object, Map<string, string | undefined>>();

/** What an extraction takes from a sample, which is the call's last real reply until the author edits it. */
export default function Preview({ action, extraction, when, all = false }: Props): ReactNode {
  const isBody = readsBody(fromOf(extraction));
  const anchor = anchorOf(action.path);
  const reply = useView(({ replies }) => (isBody ? replies?.[anchor] : undefined));
  const key = `${anchor} ${String(isBody)}`;
  const [, setEdits] = useState(0);
  const typed = samples.get(action.editor)?.get(key);
  function type(text: string | undefined): void {
    samples.set(action.editor, (samples.get(action.editor) ?? new Map<string, string | undefined>()).set(key, text));
    setEdits((edits) => edits + 1);
  }
  const text = typed ?? reply ?? "";
  const question = useDeferredValue(
    useMemo(() => questionOf(extraction, when, all, text), [extraction, when, all, text]),
  );
  const answer = useMemo(() => (question.text === "" ? undefined : evaluate(question)), [question]);
  return (
    <div role="group" aria-label="Preview" className="rules-preview" data-own-undo>
      <TextInput
        label={typed === undefined && reply !== undefined ? "Sample text: the last reply" : "Sample text"}
        rows={1}
        mono
        placeholder={
          isBody ? "Paste a reply or try the step, to see what is taken" : "Type a value, to see what is taken"
        }
        value={text}
        onChange={type}
      />
      {typed !== undefined && reply !== undefined && (
        <Button variant="quiet" small onPress={() => type(undefined)}>
          Use the last reply
        </Button>
      )}
      <div role="status">{answer && <Result answer={answer} all={all} />}</div>
    </div>
  );
}

function Result({ answer: { taken, fault }, all }: { readonly answer: Answer; readonly all: boolean }): ReactNode {
  if (fault !== undefined) return <p className="help">No preview. {sentence(fault)}</p>;
  if (taken.length === 0) return <p className="help">Nothing in this sample fits.</p>;
  const isEmpty = taken.every(({ from, to }) => from === to);
  return (
    <>
      <p className="rules-label">
        {all ? `Takes ${count(taken.length, "value")}` : isEmpty ? "Takes empty text" : "Takes"}
      </p>
      <ul className="code mono">
        {taken.slice(0, MOST_HITS).map((each, index) => (
          <Hit key={index} {...each} />
        ))}
        {taken.length > MOST_HITS && <li className="muted">and {taken.length - MOST_HITS} more</li>}
      </ul>
    </>
  );
}

function Hit({ hit, from, to }: Taken): ReactNode {
  const clipped = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length)}…` : text);
  return (
    <li>
      {from > AROUND && "…"}
      {hit.slice(Math.max(0, from - AROUND), from)}
      <mark>{clipped(hit.slice(from, to), LONGEST)}</mark>
      {clipped(hit.slice(to), AROUND)}
    </li>
  );
}
