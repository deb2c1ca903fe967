import { type ReactNode, useState } from "react";
import { RestForm } from "../calls/rest-form.js";
import { useEditor, useEditorState } from "../draft/hooks.js";
import { Section } from "../fields/part.js";
import { Button } from "../ui/button.js";
import type { FormProps } from "./action-form.js";
import { rememberUsers } from "./parts.js";

const LISTED = 12;

export function PresetForm({ at }: FormProps): ReactNode {
  return (
    <>
      <Section title="Shared settings">
        <RestForm at={at} isPreset />
      </Section>
      <Users name={String(at.key)} />
    </>
  );
}

function Users({ name }: { readonly name: string }): ReactNode {
  const editor = useEditor();
  const [search] = useState(() => rememberUsers(name));
  const users = useEditorState(({ doc }) => search(doc));
  return (
    <Section title="Used by">
      {users.length === 0 && <p className="muted">No call uses it yet. Choose it as the preset of a REST call.</p>}
      {users.length > 0 && (
        <div className="row wrap">
          {users.slice(0, LISTED).map(({ label, path }, index) => (
            <Button
              key={index}
              small
              className="steps-user"
              onPress={() => editor.view.reveal([...path, "rest", "preset"])}
            >
              <span className="truncate">{label}</span>
            </Button>
          ))}
          {users.length > LISTED && <span className="muted">and {users.length - LISTED} more</span>}
        </div>
      )}
    </Section>
  );
}
