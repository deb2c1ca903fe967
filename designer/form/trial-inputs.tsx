import type { ReactNode } from "react";
import type { Problem } from "../../runtime/definitions/index.js";
import type { TryRequest } from "../../runtime/protocol/index.js";
import type { Editor } from "../draft/editor.js";

/** The connection (a stored one, or values typed here) and the job's form, for the open draft. `problems` are the host's. */
export function TrialInputs(_: { readonly problems?: readonly Problem[] }): ReactNode {
  return null;
}

/** What is entered there now, with the draft. */
export function trialRequest(editor: Editor): Pick<TryRequest, "draft" | "connection" | "connectionValues" | "with"> {
  return { draft: editor.sources };
}
