import { Copy } from "lucide-react";
import type { ReactNode } from "react";
import { route } from "../api/request.js";
import { Link } from "../app/router.js";
import { useData, useEditor } from "../draft/hooks.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { Notice, notify } from "../ui/feedback.js";
import { needsConnection, runExample } from "./run-example.js";

/** Says what can come next. */
export function PublishedDialog({ revision, onClose }: { revision: number; onClose: () => void }): ReactNode {
  const { name, root } = useEditor();
  const plugin = useData(root);
  const example = runExample(location.origin, name, plugin);

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(example);
      notify("The command is copied.");
    } catch {
      // There is no clipboard on a page without HTTPS.
      notify("This browser does not allow that. Select the command, and copy it.", "warning");
    }
  }
  return (
    <Dialog title={`Revision ${revision} is published`} size="medium" onClose={onClose}>
      <Notice tone="good">
        New runs of <code>{name}</code> use it from now on. Those under way keep their revision.
      </Notice>
      {needsConnection(plugin) && (
        <div>
          <h3>Connect it</h3>
          <p>
            A connection holds the address and the secrets of one server.{" "}
            <Link href={route`/connections?plugin=${name}&new`}>Create a connection</Link>
          </p>
        </div>
      )}
      <div>
        <h3>Run it through the API</h3>
        <p>
          You need a token, which an administrator makes under <Link href="/access">Access</Link>. Fill in what is
          written in capitals.
        </p>
      </div>
      <pre className="code">{example}</pre>
      <div className="row">
        <Button icon={Copy} onPress={() => void copy()}>
          Copy the command
        </Button>
        <span className="grow" />
        <Button variant="primary" onPress={onClose} autoFocus>
          Done
        </Button>
      </div>
    </Dialog>
  );
}
