import { FlaskConical, Play, RotateCw, X } from "lucide-react";
import { type ReactNode, useDeferredValue, useEffect, useMemo, useRef, useState } from "react";
import { ApiError, hasStatus } from "../api/request.js";
import { useMay } from "../api/session.js";
import { lazyPart } from "../app/lazy-part.js";
import { areSame } from "../draft/editor.js";
import { useEditor, useEditorState } from "../draft/hooks.js";
import { useObstacle } from "../try/obstacle.js";
import { Boundary } from "../ui/boundary.js";
import { Button, IconButton } from "../ui/button.js";
import { Badge, Empty, ErrorNotice, Notice } from "../ui/feedback.js";
import { useStore } from "../ui/store.js";
import { count } from "../ui/words.js";
import { CoverageCard } from "./coverage-card.js";
import { FileCard } from "./file-card.js";
import { FIRST_FILE, addTest, testFilesOf } from "./test-files.js";
import { type TestRun, TestRuns } from "./test-runs.js";
import "./tests.css";

const FileEditor = lazyPart(() => import("../yaml/file-editor.js"));

const BLANK_TEST = `name: ""
# Each call that the job makes, in order: "request" or "command", and its "reply".
calls: []
expect: { status: ok }
`;

export function TestsPane(): ReactNode {
  const editor = useEditor();
  const runs = TestRuns.of(editor);
  const { busy, last, error } = useStore(runs);
  const mayRun = useMay("author");
  const files = useDeferredValue(useEditorState((state) => state.files));
  const isStale = useEditorState(() => !!last && !areSame({ text: last.doc.text, files: last.files }, editor.sources));
  const obstacle = useObstacle("the tests");
  const [edited, setEdited] = useState<{ path: string; line?: number }>();
  const heading = useRef<HTMLHeadingElement>(null);
  const paths = testFilesOf(files);
  const hasTests = paths.length > 0;
  useEffect(() => {
    if (mayRun && hasTests) void runs.run();
  }, [runs, mayRun, hasTests]);
  const problems = useMemo(() => last?.report.problems.filter(({ file }) => file === edited?.path), [last, edited]);
  const elsewhere = last?.report.problems.filter(({ file = "" }) => !testFilesOf(last.files).includes(file)) ?? [];
  const keepFocus = (): void => heading.current?.focus();

  function change(path: string, text: string | undefined): void {
    editor.batch(() => editor.setFile(path, text));
    if (mayRun) void runs.run();
  }
  const start = (
    <>
      <Button variant="primary" icon={Play} isDisabled={!mayRun} onPress={() => editor.view.update({ panel: "try" })}>
        Try the job
      </Button>
      <Button
        onPress={() => {
          change(FIRST_FILE, addTest(undefined, BLANK_TEST, "succeeds"));
          setEdited({ path: FIRST_FILE, line: 1 });
        }}
      >
        Write one by hand
      </Button>
    </>
  );
  return (
    <>
      <div className="scroll grow">
        <div className="page tests-page">
          <div className="row wrap">
            <h2 ref={heading} tabIndex={-1}>
              Tests
            </h2>
            <div role="status" aria-label="Result of the tests" className="row grow">
              {hasTests && last && <Tally run={last} />}
              {hasTests && isStale && !busy && <Badge tone="warning">Out of date: the draft has changed</Badge>}
            </div>
            {hasTests && (
              <Button
                variant={isStale ? "primary" : "plain"}
                icon={RotateCw}
                isPending={busy}
                isDisabled={!mayRun}
                onPress={() => void runs.run()}
              >
                Run the tests
              </Button>
            )}
          </div>
          {!hasTests && (
            <div className="card">
              <Empty icon={FlaskConical} title="No tests yet" actions={start}>
                Try the job, then choose Save as test. A test replays that run in a moment, and makes no real call.
              </Empty>
            </div>
          )}
          {hasTests && !mayRun && <Notice>Running tests needs the author role.</Notice>}
          {obstacle && hasStatus(error, 400) ? obstacle : <ErrorNotice error={error} />}
          {elsewhere.length > 0 && <ErrorNotice error={new ApiError(400, "", elsewhere)} />}
          {paths.map((path) => (
            <FileCard
              key={path}
              path={path}
              text={files[path] ?? ""}
              run={last}
              onEdit={(line) => setEdited({ path, line })}
              onChange={(text) => change(path, text)}
              onRemoved={keepFocus}
            />
          ))}
          {hasTests && last && last.report.tests.length > 0 && <CoverageCard run={last} />}
        </div>
      </div>
      {edited && paths.includes(edited.path) && (
        <section className="tests-editor" aria-label={`Text of ${edited.path}`}>
          <div className="row">
            <h3 className="mono truncate grow">{edited.path}</h3>
            <IconButton
              label="Close the file"
              icon={X}
              small
              onPress={() => {
                setEdited(undefined);
                keepFocus();
              }}
            />
          </div>
          <div className="grow">
            <Boundary>
              <FileEditor
                {...edited}
                problems={last?.files[edited.path] === files[edited.path] ? problems : undefined}
              />
            </Boundary>
          </div>
        </section>
      )}
    </>
  );
}

function Tally({ run: { report } }: { readonly run: TestRun }): ReactNode {
  const failed = report.tests.filter(({ failure }) => failure !== undefined).length;
  const passed = report.tests.length - failed;
  return (
    <>
      {passed > 0 && <Badge tone="good">{passed} passed</Badge>}
      {failed > 0 && <Badge tone="error">{failed} failed</Badge>}
      {report.problems.length > 0 && <Badge tone="error">{count(report.problems.length, "problem")}</Badge>}
    </>
  );
}
