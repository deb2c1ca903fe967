import { Blocks } from "lucide-react";
import type { ReactNode } from "react";
import { Empty } from "../ui/feedback.js";
import { PATTERNS } from "./patterns.js";

/** For a host without plug-ins. `onPick` is left out for a user who cannot make one. */
export function Welcome({ onPick }: { readonly onPick?: (pattern: string) => void }): ReactNode {
  if (!onPick) {
    return (
      <div className="card">
        <Empty icon={Blocks} title="No plug-ins yet">
          They appear here once someone with the author role has published one.
        </Empty>
      </div>
    );
  }
  return (
    <div className="card home-welcome">
      <Empty icon={Blocks} title="Build your first job type">
        A plug-in turns an API or a script into a job that others can run. Choose a pattern, try it, and publish it.
      </Empty>
      <div className="home-patterns">
        {PATTERNS.map(({ id, label, help, icon: Icon }) => (
          <button key={id} type="button" className="home-pattern" onClick={() => onPick(id)}>
            <Icon aria-hidden />
            <strong>{label}</strong>
            <span className="help">{help}</span>
          </button>
        ))}
      </div>
      <p className="muted">Already have one? Drop its YAML, .ctmai or zip file anywhere on this page.</p>
    </div>
  );
}
