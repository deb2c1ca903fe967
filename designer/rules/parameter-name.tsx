import { type ReactNode, useRef } from "react";
import { Refusal, isName } from "../../runtime/definitions/index.js";
import type { Content } from "../draft/editor.js";
import { followItems } from "../draft/held.js";
import { useClaim } from "../draft/hooks.js";
import { NAME_FIELD } from "../draft/own-key.js";
import type { Spot } from "../draft/spot.js";
import { useTyped } from "../fields/use-typed.js";
import type { YamlText } from "../text/index.js";
import { TextInput } from "../ui/inputs.js";
import { withUsesRenamed } from "./parameter.js";

interface Props {
  /** An entry of `keep`, or the value that names a parameter. */
  readonly at: Spot;
  /** For an entry: its place in `keep`. */
  readonly index?: number;
  readonly label: string;
}

/**
 * The name of a kept parameter. Each keystroke renames from the plug-in as it was before the first, so a name that is
 * only passed on the way neither takes another's uses nor loses its own.
 */
export function ParameterName({ at, index, label }: Props): ReactNode {
  const { editor } = at;
  const parent = at.path.slice(0, -1);
  const own = at.at(NAME_FIELD);
  const typing = useRef<{ before: Content; from: string; after: YamlText }>(undefined);
  const read = (): string => {
    const name = index === undefined ? at.read() : editor.state.doc.keysAt(parent)[index];
    return typeof name === "string" ? name : "";
  };

  function rename(to: string): void {
    const now = read();
    const isOptional = index === undefined;
    if (to === now) return;
    if (!isName(to) && !(isOptional && to === "")) throw new Refusal("a name has only letters, digits, _ and -");
    // The first name makes `save` a map, which only its spot knows how to do.
    if (isOptional && now === "" && typing.current?.after !== editor.state.doc) {
      at.write(to);
      typing.current = { before: editor.state, from: "", after: editor.state.doc };
      return;
    }
    const { state } = editor;
    const { before, from } = typing.current?.after === state.doc ? typing.current : { before: state, from: now };
    const everywhere = from && to && from !== to ? withUsesRenamed(before.doc, before.files, from, to) : undefined;
    let { doc } = before;
    if (everywhere) doc = doc.withText(everywhere.text);
    else if (isOptional) doc = doc.set(at.path, to || undefined);
    else doc = doc.renameKey([...parent, from], to);
    const held = isOptional ? state.held : followItems(state.held, parent, (key) => (key === now ? to : key));
    editor.change({ doc, files: (everywhere ?? before).files, held });
    typing.current = { before, from, after: doc };
  }
  const [value, onChange] = useTyped(index === undefined ? at : own, read, rename);
  return (
    <TextInput
      {...useClaim(index === undefined ? at : own)}
      {...{ label, value, onChange }}
      hideLabel
      mono
      placeholder={index === undefined ? "optional" : "name"}
      control={{ onBlur: () => (typing.current = undefined) }}
    />
  );
}
