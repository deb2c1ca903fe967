import { ChevronRight, CircleAlert, TriangleAlert } from "lucide-react";
import { type ReactNode, useId, useState } from "react";
import { useClaim, useEditorState, useSeverity, useView } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { type Path, startsWith } from "../text/index.js";
import { classes } from "../ui/classes.js";
import { Messages } from "../ui/field.js";
import "./fields.css";

/** Wraps the fields of one part of the plug-in, and shows those of its problems that belong to none of them. */
export function Part(props: {
  readonly at: Spot;
  readonly className?: string;
  readonly children?: ReactNode;
}): ReactNode {
  const { anchor, problems } = useClaim(props.at);
  return (
    <div className={classes("part", props.className ?? "stack")} data-anchor={anchor}>
      {problems.length > 0 && (
        <div className="part-problems">
          <Messages problems={problems} />
        </div>
      )}
      {props.children}
    </div>
  );
}

interface SectionProps {
  readonly title: string;
  readonly help?: ReactNode;
  /** At the right of the title. */
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

/** A titled card of a form. */
export function Section({ title, help, actions, children }: SectionProps): ReactNode {
  return (
    <div role="group" aria-label={title} className="card stack">
      <div className="row wrap">
        <div className="grow section-title">
          <h3>{title}</h3>
          {help && <p className="help">{help}</p>}
        </div>
        {actions}
      </div>
      {children}
    </div>
  );
}

interface FoldProps {
  readonly title: string;
  /** What it edits. It starts open if any of these is written, and opens when one is revealed. */
  readonly holds: readonly Spot[];
  /** Shown beside the title while it is shut. */
  readonly summary?: string;
  readonly children: ReactNode;
}

/** Settings that most authors never need. */
export function Fold({ title, holds, summary, children }: FoldProps): ReactNode {
  const id = useId();
  const paths = holds.map(({ path }) => path);
  const isUsed = useEditorState(() => holds.some((spot) => spot.read() !== undefined));
  const revealed = useView((view) => view.revealed);
  const [choice, setChoice] = useState({ open: isUsed, since: undefined as typeof revealed });
  const isRevealed = revealed !== choice.since && paths.some((path) => revealed && startsWith(revealed.path, path));
  if (isRevealed) setChoice({ open: true, since: revealed });
  const { open } = choice;
  return (
    <div className="fold">
      <button
        type="button"
        aria-expanded={open}
        aria-controls={id}
        onClick={() => setChoice({ open: !open, since: revealed })}
      >
        <ChevronRight aria-hidden />
        {title}
        {!open && <span className="muted truncate">{summary ?? (isUsed && "in use")}</span>}
        {!open && <ProblemMark paths={paths} />}
      </button>
      <div id={id} className="stack" hidden={!open}>
        {open && children}
      </div>
    </div>
  );
}

/** A small sign, if there is a problem at or below any of `paths`. */
export function ProblemMark(props: { readonly paths: readonly Path[]; readonly except?: readonly Path[] }): ReactNode {
  const severity = useSeverity(props.paths, props.except);
  if (!severity) return null;
  const Icon = severity === "error" ? CircleAlert : TriangleAlert;
  return <Icon className={`problem-mark ${severity}`} role="img" aria-label={`has ${severity}s`} />;
}
