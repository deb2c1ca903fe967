import type { ReactNode } from "react";
import { freeName } from "../draft/free-name.js";
import { useText } from "../draft/hooks.js";
import { TextField, type TextFieldProps } from "../fields/fields.js";
import { faultInNewName } from "../names/index.js";
import { notify } from "../ui/feedback.js";
import "./calls.css";

interface SecretFieldProps extends TextFieldProps {
  /** The name and the label of the attribute that can take its place. */
  readonly attribute: readonly [string, string];
  /** The secret can follow a word such as Bearer, which stays. */
  readonly hasScheme?: boolean;
}

/** A field for a password or a token, which offers to move it out of the plug-in. */
export function SecretField({ attribute: [wanted, label], hasScheme, help, ...field }: SecretFieldProps): ReactNode {
  const { at } = field;
  const { editor } = at;
  const text = useText(at);
  const scheme = (hasScheme && /^(bearer|basic|token)( +|$)/i.exec(text)?.[0]) || "";
  const isLiteral = text.length > scheme.length + 1 && !text.includes("{{");

  function makeAttribute(): void {
    const name = freeName(wanted, (each) => faultInNewName(editor.state.doc.data, each) !== undefined);
    editor.batch(() => {
      editor.root.at("connection", name).write({ label, type: "password" });
      at.write(`${scheme}{{${name}}}`);
    });
    editor.view.reveal(at.path);
    notify(`Connections now ask for "${label}". Enter its value there.`);
  }
  const hint = (
    <>
      Everyone who opens the plug-in can read this.{" "}
      <button type="button" className="call-link" onClick={makeAttribute}>
        Use a connection attribute
      </button>
    </>
  );
  return <TextField template {...field} help={isLiteral ? hint : help} />;
}
