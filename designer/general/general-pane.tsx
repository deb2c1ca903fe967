import type { ReactNode } from "react";
import { useEditor, useText } from "../draft/hooks.js";
import { ChoiceField, TextField } from "../fields/fields.js";
import { Section } from "../fields/part.js";
import { FilesSection } from "./files-section.js";
import "./general.css";

export function GeneralPane(): ReactNode {
  const { root, name } = useEditor();
  const isRenamed = useText(root.at("name")) !== name;
  return (
    <div className="scroll">
      <div className="page general">
        <h2 className="visually-hidden">General</h2>
        <Section title="About this job type">
          <div className="columns">
            <TextField at={root.at("title")} label="Title" help="What people see." />
            <TextField
              at={root.at("name")}
              label="Name"
              required
              keepEmpty
              mono
              help={
                isRenamed
                  ? `It will be published as a new plug-in, in place of a change to ${name}.`
                  : "What jobs and connections call it."
              }
            />
          </div>
          <TextField at={root.at("description")} label="Description" rows={3} />
          <ChoiceField
            at={root.at("substitution")}
            label="Values in commands and requests"
            fallback="safe"
            options={[
              ["safe", "Stay text: they are escaped for the place where they go"],
              ["text", "Are pasted in as they are, as imported plug-ins expect"],
            ]}
          />
        </Section>
        <FilesSection />
      </div>
    </div>
  );
}
