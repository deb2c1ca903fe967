import type { ReactNode } from "react";
import type { Data } from "../text/index.js";
import "./rules.css";
import type { Source } from "./selector.js";
import { OUTCOMES, sentenceOf } from "./sentence.js";

/** A rule as one sentence. `source` is the kind of call that it reads. */
export function RuleSentence({ rule, source }: { readonly rule?: Data; readonly source?: Source }): ReactNode {
  return (
    <span className="rules-sentence">
      {sentenceOf(rule, source).map((piece, index) => {
        if (typeof piece === "string") return piece;
        if ("code" in piece) return <code key={index}>{piece.code}</code>;
        return (
          <strong key={index} className={`rules-${piece.outcome}`}>
            {OUTCOMES[piece.outcome]}
          </strong>
        );
      })}
    </span>
  );
}
