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
            label="Substitution of values in commands and requests"
            help="With text, whoever can set a value can run commands and change requests. Imported plug-ins may need it."
            fallback="safe"
            options={[
              ["safe", "Safe: each is escaped for the place where it goes"],
              ["text", "Text: each is pasted in as it is"],
            ]}
          />
        </Section>
        <FilesSection />
      </div>
    </div>
  );
}
