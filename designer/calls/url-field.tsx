import type { ReactNode } from "react";
import { useText } from "../draft/hooks.js";
import { TextField, type TextFieldProps } from "../fields/fields.js";
import { docPlaceholders } from "./doc-placeholders.js";

/** For a URL or a path, which is often pasted from an API's documentation. */
export function UrlField(props: TextFieldProps): ReactNode {
  const found = docPlaceholders(useText(props.at));
  function mend(): void {
    props.at.write(found?.mended);
    props.at.editor.view.reveal(props.at.path);
  }
  const hint = found && (
    <>
      <code>{found.written}</code> is not filled in. A value is written <code>{found.meant}</code> here.{" "}
      <button type="button" className="call-link" onClick={mend}>
        Change it
      </button>
    </>
  );
  return <TextField {...props} template help={hint ?? props.help} />;
}
