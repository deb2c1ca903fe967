import { CircleAlert, CircleCheck, Info, LoaderCircle, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Problem } from "../../runtime/definitions/index.js";
import { Button } from "./button.js";
import { Store, useStore } from "./store.js";
import { sentence } from "./words.js";

export type Tone = "neutral" | "info" | "good" | "warning" | "error";
const ICONS = { neutral: Info, info: Info, good: CircleCheck, warning: TriangleAlert, error: CircleAlert };

export function Badge({
  tone = "neutral",
  children,
}: {
  readonly tone?: Tone;
  readonly children: ReactNode;
}): ReactNode {
  return <span className={`badge ${tone}`}>{children}</span>;
}

export function Notice(props: {
  readonly tone?: Tone;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}): ReactNode {
  const { tone = "info", action, children } = props;
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === "error" ? "alert" : undefined}>
      <Icon aria-hidden />
      <div className="grow">{children}</div>
      {action}
    </div>
  );
}

/** Why a request or a file was refused: each of its problems, or else its message. */
export function ErrorNotice({ error, retry }: { readonly error?: Error; readonly retry?: () => void }): ReactNode {
  if (!error) return null;
  const { problems = [] } = error as { problems?: readonly Problem[] };
  const again = retry && (
    <Button small onPress={retry}>
      Try again
    </Button>
  );
  return (
    <Notice tone="error" action={again}>
      {problems.length === 0 && <p>{sentence(error.message)}</p>}
      {problems.map(({ file, line, path, message, fix }, index) => {
        const place = line === undefined ? (path ?? file) : [file, `line ${line}`].filter(Boolean).join(", ");
        return (
          <p key={index}>
            {place && <strong>{place}: </strong>}
            {sentence(message)} {fix}
          </p>
        );
      })}
    </Notice>
  );
}

interface EmptyProps {
  readonly icon: LucideIcon;
  readonly title: string;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

/** What stands where nothing is yet: what would be here, and how to get it. */
export function Empty({ icon: Icon, title, actions, children }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      <Icon aria-hidden />
      <p className="empty-title">{title}</p>
      {children && <p className="muted">{children}</p>}
      {actions && <div className="row">{actions}</div>}
    </div>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="loading" role="status" aria-label="Loading">
      <LoaderCircle className="spin" aria-hidden />
    </div>
  );
}

const TOAST_TIME = 5000;
const toast = new Store<{ readonly text: string; readonly tone: Tone } | undefined>(undefined);

/** Says briefly that something was done. What the user must act on belongs in a Notice. */
export function notify(text: string, tone: Tone = "good"): void {
  const shown = { text, tone };
  toast.set(shown);
  setTimeout(() => toast.state === shown && toast.set(undefined), TOAST_TIME);
}

export function Toasts(): ReactNode {
  const shown = useStore(toast);
  return (
    <div className="toasts" role="status" data-live-announcer="true">
      {shown && <Notice tone={shown.tone}>{shown.text}</Notice>}
    </div>
  );
}
