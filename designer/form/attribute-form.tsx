import { Fragment, type ReactNode } from "react";
import type { Problem } from "../../runtime/definitions/index.js";
import type { Attribute } from "../../runtime/pipeline/index.js";
import { Messages } from "../ui/field.js";
import { AttributeInput, type AttributeInputProps, type LoadChoices } from "./attribute-input.js";
import type { Form } from "./compile.js";
import { type Entered, type Value, fieldsOf } from "./fields.js";
import "./form.css";
import { attributeAtFault, inUsersWords } from "./problems.js";

export interface AttributeFormProps {
  readonly form: Form;
  readonly group: Attribute["group"];
  /** Of both groups, since a connection's value can decide which of a job's fields show. */
  readonly values: Entered;
  readonly onChange: (name: string, value: Value) => void;
  /** The host's. Those about this group's attributes are shown. */
  readonly problems?: readonly Problem[];
  readonly load?: LoadChoices;
  /** Says that a required value is missing even if its field was not touched. */
  readonly showMissing?: boolean;
  readonly readOnly?: boolean;
  /** The attributes that have a value which cannot be seen here. */
  readonly elsewhere?: ReadonlySet<string>;
  /** In place of each field's own control. */
  readonly input?: (props: AttributeInputProps) => ReactNode;
}

/** The form that users get for a connection or a job. */
export function AttributeForm(props: AttributeFormProps): ReactNode {
  const { form, group, values, onChange, problems = [], load, showMissing, readOnly, elsewhere } = props;
  const { input = (each) => <AttributeInput {...each} /> } = props;
  const fields = fieldsOf(form, values, elsewhere).filter(({ attribute }) => attribute.group === group);
  return (
    <div className="stack form-fields">
      {fields.map((field) => {
        const { name } = field.attribute;
        const refused = problems.filter((problem) => attributeAtFault(problem, form) === name);
        const own = showMissing || values.has(name) ? field.problems : [];
        if (field.state === "hidden") return <Messages key={name} problems={refused} />;
        return (
          <Fragment key={name}>
            {input({
              field,
              load,
              problems: (own.length > 0 ? own : refused).map((problem) => inUsersWords(problem, field.attribute)),
              readOnly: readOnly === true || field.state === "readonly",
              onChange: (value) => onChange(name, value),
            })}
          </Fragment>
        );
      })}
    </div>
  );
}
