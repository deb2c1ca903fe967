import type { ReactNode } from "react";
import type { Spot } from "../draft/spot.js";
import { SoapForm } from "../soap/soap-form.js";
import { Segmented } from "../ui/inputs.js";
import "./calls.css";
import { CommandForm } from "./command-form.js";
import { CALL_KINDS, type CallKind, useCallKind } from "./kind.js";
import { RestForm } from "./rest-form.js";
import { newCall } from "./shapes.js";
import { exchange } from "./shelf.js";

interface Props {
  /** It holds the call. */
  readonly at: Spot;
  readonly isLoad?: boolean;
}

/** The choice of command, REST or SOAP, and that call's form. */
export function CallForm(props: Props): ReactNode {
  return (
    <div className="stack">
      <CallKindChoice {...props} />
      <CallFields {...props} />
    </div>
  );
}

export function CallKindChoice({ at }: Props): ReactNode {
  const { editor } = at;
  const kind = useCallKind(at);
  function choose(chosen: CallKind | ""): void {
    if (chosen) exchange(editor, kind && { at: at.at(kind) }, { at: at.at(chosen) }, newCall(chosen, editor.state.doc));
  }
  const options = Object.entries(CALL_KINDS) as [CallKind, string][];
  return <Segmented<CallKind | ""> label="Kind of call" value={kind ?? ""} options={options} onChange={choose} />;
}

export function CallFields({ at, isLoad }: Props): ReactNode {
  switch (useCallKind(at)) {
    case "command":
      return <CommandForm action={at} isLoad={isLoad} />;
    case "rest":
      return <RestForm at={at.at("rest")} />;
    case "soap":
      return <SoapForm at={at.at("soap")} />;
    case undefined:
      return <p className="muted">Choose whether this runs a command, or calls a REST or SOAP service.</p>;
  }
}
