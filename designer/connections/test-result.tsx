import { type ReactNode, useCallback, useState } from "react";
import type { StoredDocument, Trial } from "../../runtime/protocol/index.js";
import { route } from "../api/request.js";
import { useMay } from "../api/session.js";
import { useLoad } from "../api/use-task.js";
import { Link } from "../app/router.js";
import { reasonInFormWords } from "../try/words.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { ErrorNotice, Notice } from "../ui/feedback.js";
import { sentence } from "../ui/words.js";
import { testStored } from "./host.js";

export function TestResult({ trial: { status, reason, output } }: { readonly trial: Trial }): ReactNode {
  const works = status === "ok";
  return (
    <>
      <Notice tone={works ? "good" : "error"}>
        <p>
          <strong>{works ? "The connection works." : "The test failed."}</strong>{" "}
          {reason && sentence(reasonInFormWords(reason))}
        </p>
      </Notice>
      {output && (
        <pre className="code connections-output" role="region" aria-label="Output of the test" tabIndex={0}>
          {output}
        </pre>
      )}
    </>
  );
}

export function NoTest({ plugin }: { readonly plugin: string }): ReactNode {
  const mayAdd = useMay("author");
  return (
    <Notice>
      This plug-in has no connection test.{" "}
      {mayAdd && (
        <>
          You can add one to <Link href={route`/plugins/${plugin}/steps`}>its steps</Link>.
        </>
      )}
    </Notice>
  );
}

interface TestDialogProps {
  readonly connection: StoredDocument;
  readonly hasTest: boolean;
  readonly onClose: () => void;
}

export function TestDialog({ connection, hasTest, onClose }: TestDialogProps): ReactNode {
  return (
    <Dialog title={`Test of ${connection.name}`} size="medium" onClose={onClose}>
      {hasTest ? <RunningTest name={connection.name} /> : <NoTest plugin={String(connection.plugin)} />}
    </Dialog>
  );
}

function RunningTest({ name }: { readonly name: string }): ReactNode {
  const [round, setRound] = useState({ name });
  const { value, error } = useLoad(useCallback((signal) => testStored(round.name, signal), [round]));
  return (
    <>
      <div role="status" className="stack">
        {value && <TestResult trial={value} />}
      </div>
      <ErrorNotice error={error} />
      <div className="row">
        <Button isPending={!value && !error} onPress={() => setRound({ name })}>
          {value || error ? "Test again" : "Testing"}
        </Button>
      </div>
    </>
  );
}
