import { CircleAlert, TriangleAlert } from "lucide-react";
import { type ReactNode, useId } from "react";
import type { Problem } from "../../runtime/definitions/index.js";
import { classes } from "./classes.js";
import { sentence } from "./words.js";

export type Message = Pick<Problem, "severity" | "message" | "fix">;

export interface FieldProps {
  readonly label: string;
  /** Only screen readers get the label. */
  readonly hideLabel?: boolean;
  readonly help?: ReactNode;
  readonly required?: boolean;
  readonly problems?: readonly Message[];
  readonly className?: string;
  /** How a problem finds its field. */
  readonly anchor?: string;
}

export interface ControlProps {
  readonly id: string;
  readonly "aria-describedby"?: string;
  readonly "aria-invalid"?: true;
  readonly "aria-required"?: true;
}

/** A label, a control, its help and its problems. */
export function Field(props: FieldProps & { readonly children: (control: ControlProps) => ReactNode }): ReactNode {
  const { label, hideLabel, help, required, problems = [], className, anchor, children } = props;
  const id = useId();
  const hasNotes = Boolean(help) || problems.length > 0;
  return (
    <div className={classes("field", className)} data-anchor={anchor}>
      <label htmlFor={id} className={classes(hideLabel && "visually-hidden", required && "required")}>
        {label}
      </label>
      {children({
        id,
        "aria-describedby": hasNotes ? `${id}-notes` : undefined,
        "aria-invalid": problems.some(({ severity }) => severity === "error") || undefined,
        "aria-required": required || undefined,
      })}
      {hasNotes && (
        <div id={`${id}-notes`} className="field-notes">
          <Messages problems={problems} />
          {help && <p className="help">{help}</p>}
        </div>
      )}
    </div>
  );
}

export function Messages({ problems }: { readonly problems: readonly Message[] }): ReactNode {
  return problems.map(({ severity, message, fix }, index) => (
    <p key={index} className={`message ${severity}`}>
      {severity === "error" ? <CircleAlert aria-hidden /> : <TriangleAlert aria-hidden />}
      <span>
        {sentence(message)} {fix}
      </span>
    </p>
  ));
}

/** For a field's `problems`. */
export function errorIf(message: string | false | undefined): Message[] {
  return message ? [{ severity: "error", message }] : [];
}
