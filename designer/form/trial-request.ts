// What the host is asked with the values that an author has entered.
import type { Problem } from "../../runtime/definitions/index.js";
import type { TryRequest } from "../../runtime/protocol/index.js";
import { tryDraft } from "../api/drafts.js";
import type { Editor } from "../draft/editor.js";
import { anchorOf } from "../draft/held.js";
import { reasonInFormWords } from "../try/words.js";
import { fieldsOf, sentValues } from "./fields.js";
import { TrialValues } from "./trial-values.js";

/** What is entered now, with the draft. */
export function trialRequest(editor: Editor): Pick<TryRequest, "draft" | "connection" | "connectionValues" | "with"> {
  const { connection, values, state } = TrialValues.of(editor);
  const fields = fieldsOf(state.form, values.entered, values.elsewhere);
  return {
    draft: editor.sources,
    ...(connection ? { connection: connection.name } : { connectionValues: sentValues(fields, "connection") }),
    with: sentValues(fields, "job"),
  };
}

/** Whether `TrialInputs` shows this problem of the host's. */
export function isInputProblem({ path = "" }: Problem): boolean {
  return /^(with|connection|connectionValues)(\.|$)/.test(path);
}

export async function loadChoices(editor: Editor, load: string, signal: AbortSignal): Promise<readonly string[]> {
  const { view } = editor;
  let call: number | undefined;
  const { result, values = [] } = await tryDraft(
    { ...trialRequest(editor), load },
    {
      signal,
      onEvent(event) {
        if (event.type === "call" && event.step === "load") call = event.call;
        if (event.type !== "reply" || event.call !== call || !event.body) return;
        // The load's own form previews its selector on this reply.
        view.update({ replies: { ...view.state.replies, [anchorOf(["attributes", load, "load"])]: event.body.text } });
      },
    },
  );
  if (result.status !== "ok") throw new Error(reasonInFormWords(result.reason));
  return values;
}
