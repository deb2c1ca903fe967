import type { ReactNode } from "react";
import { useEditor } from "../draft/hooks.js";
import { attempt, exportPlugin } from "../home/actions.js";
import { Button } from "../ui/button.js";
import { applyTogether } from "./apply-together.js";
import type { Harm } from "./verdict.js";

/** How to publish a change that stored jobs or connections do not fit. */
export function WayThrough({ harms }: { readonly harms: readonly Harm[] }): ReactNode {
  const editor = useEditor();
  const { fetch, apply } = applyTogether(harms);
  const isRenaming = harms.some(({ reason }) => reason.includes("is not an attribute"));
  return (
    <>
      <p className="muted">
        {isRenaming
          ? "To change only what people see of an attribute, keep its name and change its label. To rename or remove it, they must change together with the plug-in."
          : "Change them first. For a new required attribute, publish it with a default or as optional, and then set it in each."}
      </p>
      <details open={isRenaming}>
        <summary>Change them together with the plug-in</summary>
        <ol className="publish-steps">
          <li>
            <Button small onPress={attempt(() => exportPlugin(editor.name, editor.sources))}>
              Export the draft
            </Button>{" "}
            and unpack it if it is a zip.
          </li>
          <li>
            In its folder, with <code>JOBWRIGHT_SERVER</code> set to <code>{location.origin}</code> and{" "}
            <code>JOBWRIGHT_TOKEN</code> to an API token, run:
            <pre className="code">{fetch.join("\n")}</pre>
          </li>
          <li>
            In each of those files, rename or remove the attribute, or give the new one a value. Write each secret again
            in place of its <code>******</code>.
          </li>
          <li>
            Store them all at once, and then delete the files that hold secrets:
            <pre className="code">{apply}</pre>
          </li>
        </ol>
      </details>
    </>
  );
}
