import { type ReactNode, Suspense } from "react";
import { isMap, parseFlag } from "../../runtime/definitions/index.js";
import { lazyPart } from "../app/lazy-part.js";
import { mapOf, textOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useClaim, useData } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { TextField } from "../fields/fields.js";
import type { Data } from "../text/index.js";
import { Checkbox } from "../ui/inputs.js";
import { CutFields, type SetKeys } from "./cut-fields.js";
import { fromOf } from "./cut.js";
import { Line } from "./line.js";
import { SelectorField } from "./selector-field.js";
import type { Source } from "./selector.js";

// It brings the engine's readers of JSON, XML and patterns with it.
const Preview = lazyPart(() => import("./preview.js"));

interface Props {
  readonly at: Spot;
  /** The selector while none is written. */
  readonly fallback?: string;
}

export function FromField({ at, source, fallback = "" }: Props & { readonly source: Source }): ReactNode {
  const from = at.short("from").at("from");
  const { anchor, problems } = useClaim(from);
  return (
    <span className="rules-item" data-anchor={anchor}>
      <SelectorField
        owner={at}
        source={source}
        read={() => fromOf(at.read()) || fallback}
        write={(selector) => from.write(selector)}
        problems={problems}
      />
    </span>
  );
}

/** Gives the extraction its long form, which needs the selector. */
export function lengthen(at: Spot, fallback = ""): void {
  if (!isMap(at.read())) at.write({ from: at.read() ? at.editor.state.doc.copy(at.path) : fallback });
}

interface OptionsProps extends Props {
  /** It holds the call. */
  readonly action: Spot;
  readonly when?: Data;
  readonly all?: boolean;
  /** More check boxes. */
  readonly children?: ReactNode;
}

/** What is cut from a selector's hits, with a preview. */
export function ExtractionOptions({ at, fallback = "", action, when, all, children }: OptionsProps): ReactNode {
  const data = useData(at);
  const { trim, cdata } = mapOf(data);
  const set: SetKeys = (keys) =>
    at.editor.batch(() => {
      lengthen(at, fallback);
      for (const [key, value] of Object.entries(keys)) at.at(key).write(value);
    });
  return (
    <div className="rules-options">
      <CutFields at={at} set={set} />
      <div className="rules-flags">
        {children}
        <Checkbox
          label="Trim white space"
          anchor={anchorOf(at.at("trim").path)}
          checked={parseFlag(textOf(trim)) ?? false}
          onChange={(on) => set({ trim: on || undefined })}
        />
        <Checkbox
          label="Look inside its XML"
          checked={cdata !== undefined}
          onChange={(on) => set({ cdata: on ? "//value" : undefined })}
        />
      </div>
      {cdata !== undefined && (
        <Line>
          <span>First read the value as XML, and find</span>
          <TextField at={at.at("cdata")} label="Inner XPath" hideLabel template keepEmpty placeholder="//value" />
        </Line>
      )}
      <Suspense>
        <Preview action={action} extraction={data ?? fallback} when={when} all={all} />
      </Suspense>
    </div>
  );
}
