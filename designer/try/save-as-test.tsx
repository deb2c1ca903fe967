import { Check, FlaskConical } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useEditor } from "../draft/hooks.js";
import { NameDialog } from "../tests/name-dialog.js";
import { addTest, freeTestName, namesIn } from "../tests/test-files.js";
import { TestRuns } from "../tests/test-runs.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { Notice, notify } from "../ui/feedback.js";
import { isSame } from "./follow.js";
import type { Run } from "./session.js";

const NAMES = { ok: "succeeds", failed: "fails", aborted: "is aborted" };

export function SaveAsTest({
  run: { doc, timeline },
  testFile,
}: {
  readonly run: Run;
  readonly testFile: string;
}): ReactNode {
  const editor = useEditor();
  const [stage, setStage] = useState<"offered" | "asking" | "saved">("offered");
  const { recording, ending } = timeline;
  const { test, unrecorded } = recording ?? {};
  const close = (): void => setStage("offered");
  const file = editor.state.files[testFile];
  return (
    <>
      <Button
        icon={stage === "saved" ? Check : FlaskConical}
        isPending={stage === "asking" && !recording}
        onPress={() => (stage === "saved" ? editor.view.open("tests") : setStage("asking"))}
      >
        {stage === "saved" ? "Show the test" : "Save as test"}
      </Button>
      {stage === "asking" && recording && !test && (
        <Dialog title="This run cannot be saved as a test" onClose={close}>
          <p>{unrecorded}</p>
        </Dialog>
      )}
      {stage === "asking" && test && (
        <NameDialog
          title="Save as test"
          action="Save"
          initial={freeTestName(NAMES[ending?.result.status ?? "ok"], namesIn(file))}
          taken={namesIn(file)}
          help={`It goes into ${testFile}, with this run's replies. Values marked as secret, and well-known fields of replies such as access_token, get stand-ins. All other data stays, so read the test before you publish it.`}
          onClose={close}
          onName={(name) => {
            const text = addTest(editor.state.files[testFile], test.yaml, name);
            editor.batch(() => editor.setFile(testFile, text));
            setStage("saved");
            notify(`The test is saved in ${testFile}.`);
            void TestRuns.of(editor).run();
          }}
        >
          {!test.replays && (
            <Notice tone="warning">
              Replayed, this test does not end as the run did, so it will fail until you edit it. That happens when a
              run depends on a secret's value, on text that was cut, or on a race.
            </Notice>
          )}
          {!isSame(doc.data, editor.state.doc.data) && (
            <Notice tone="warning">
              The draft has changed since this run, so the test may not fit it. Run again to record the draft as it is.
            </Notice>
          )}
        </NameDialog>
      )}
    </>
  );
}
