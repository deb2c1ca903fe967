import { SearchX } from "lucide-react";
import { type ReactNode, useState } from "react";
import { commenting } from "../api/comment.js";
import { type Live, refreshLive } from "../api/live.js";
import { hasStatus, request, route } from "../api/request.js";
import { useTask } from "../api/use-task.js";
import { Link } from "../app/router.js";
import { Button } from "../ui/button.js";
import { CommentField } from "../ui/comment-field.js";
import { Dialog } from "../ui/dialog.js";
import { Empty, ErrorNotice, Loading, notify } from "../ui/feedback.js";
import { capital } from "../ui/words.js";

export function QueueLink({ name }: { readonly name: string }): ReactNode {
  return <Link href={route`/queues/${name}`}>{name}</Link>;
}

export function WorkerLink({ name }: { readonly name: string }): ReactNode {
  return <Link href={route`/workers/${name}`}>{name}</Link>;
}

export function None({ children = "–" }: { readonly children?: ReactNode }): ReactNode {
  return <span className="muted">{children}</span>;
}

/** A bar with its figure beside it. Without `most` there is only the figure. */
export function Gauge(props: {
  readonly used: number;
  readonly most: number | null;
  readonly text?: string;
}): ReactNode {
  const { used, most, text = most === null ? String(used) : `${used} of ${most}` } = props;
  const share = most ? Math.min(used / most, 1) : 0;
  return (
    <span className="gauge">
      {most !== null && (
        <i className={share >= 0.9 ? "warning" : "info"}>
          <i style={{ width: `${100 * share}%` }} />
        </i>
      )}
      {text}
    </span>
  );
}

/** A column with an empty title holds buttons. */
export function Table(props: {
  readonly label: string;
  readonly columns: readonly string[];
  readonly children: ReactNode;
}): ReactNode {
  return (
    <div className="card flush">
      <table className="table queue-table" aria-label={props.label}>
        <thead>
          <tr>
            {props.columns.map((column) => (
              <th key={column}>{column || <span className="visually-hidden">Actions</span>}</th>
            ))}
          </tr>
        </thead>
        <tbody>{props.children}</tbody>
      </table>
    </div>
  );
}

export function Part(props: {
  readonly title: string;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}): ReactNode {
  return (
    <section className="stack tight" aria-label={props.title}>
      <div className="row wrap">
        <h2 className="grow">{props.title}</h2>
        {props.action}
      </div>
      {props.children}
    </section>
  );
}

type Noun = "queue" | "worker";

/** The page of one queue or worker, while there is nothing to show. */
export function Absent({ noun, live }: { readonly noun: Noun; readonly live: Live<unknown> }): ReactNode {
  const { error, reload } = live;
  if (!hasStatus(error, 404))
    return <div className="page">{error ? <ErrorNotice error={error} retry={reload} /> : <Loading />}</div>;
  return (
    <Empty
      icon={SearchX}
      title={`There is no such ${noun}`}
      actions={<Link href={`/${noun}s`}>Go to the {noun}s</Link>}
    >
      It may have been removed, or {noun === "queue" ? "you may not be allowed to see it" : "it has never joined"}.
    </Empty>
  );
}

export function Head(props: {
  readonly noun: Noun;
  readonly name: string;
  readonly badges: ReactNode;
  readonly children: ReactNode;
}): ReactNode {
  const { noun, name, badges, children } = props;
  return (
    <div className="row wrap run-head">
      <div className="grow">
        <nav aria-label={`Where this ${noun} is`} className="run-crumbs">
          <Link href={`/${noun}s`}>{capital(noun)}s</Link>
        </nav>
        <div className="row wrap">
          <h1>{name}</h1>
          {badges}
        </div>
      </div>
      {children}
    </div>
  );
}

export interface ChangeProps {
  readonly title: string;
  /** The button that says yes. */
  readonly action: string;
  readonly danger?: boolean;
  readonly send: readonly [method: "POST" | "PUT" | "DELETE", path: string, body?: object];
  /** What is said afterwards. */
  readonly done: string;
  /** A field does not hold what it must. */
  readonly isIncomplete?: boolean;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** Says what a change does, and asks why for the audit trail. */
export function ChangeDialog(props: ChangeProps): ReactNode {
  const {
    title,
    action,
    danger,
    send: [method, path, body],
    done,
    isIncomplete,
    onClose,
    children,
  } = props;
  const [comment, setComment] = useState("");
  const task = useTask(async () => {
    await request(method, path, { body, headers: commenting(comment) });
    refreshLive();
    notify(done);
    onClose();
  });
  const yes = (
    <Button type="submit" variant={danger ? "danger" : "primary"} isPending={task.busy} isDisabled={isIncomplete}>
      {action}
    </Button>
  );
  return (
    <Dialog title={title} onClose={onClose} onSubmit={() => isIncomplete || task.run()} actions={yes}>
      {children}
      <CommentField value={comment} onChange={setComment} />
      <ErrorNotice error={task.error} />
    </Dialog>
  );
}
