import { Unplug } from "lucide-react";
import { Component, type ReactNode, Suspense } from "react";
import { reachable } from "../api/session.js";
import { Button } from "./button.js";
import { Empty, Loading, Notice } from "./feedback.js";
import { useStore } from "./store.js";

/** Waits for a part that loads late, and keeps its failure from blanking the whole page. */
export class Boundary extends Component<{ readonly children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override render(): ReactNode {
    const { error } = this.state;
    if (!error) return <Suspense fallback={<Waiting />}>{this.props.children}</Suspense>;
    return (
      <div className="page">
        <Notice tone="error" action={<Button onPress={() => location.reload()}>Reload</Button>}>
          <p>This part cannot be shown. Your drafts are kept.</p>
          <p className="mono">{error.message}</p>
        </Notice>
      </div>
    );
  }
}

function Waiting(): ReactNode {
  if (useStore(reachable)) return <Loading />;
  return (
    <Empty icon={Unplug} title="Waiting for the host">
      This part opens as soon as the host answers again.
    </Empty>
  );
}
