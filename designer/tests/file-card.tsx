import { CircleCheck, CircleDashed, CircleX, Code, Copy, Pencil, Trash2 } from "lucide-react";
import { type ReactNode, useMemo, useState } from "react";
import type { TestReport } from "../../runtime/protocol/index.js";
import { YamlText } from "../text/index.js";
import { duration } from "../try/words.js";
import { Button } from "../ui/button.js";
import { notify } from "../ui/feedback.js";
import { Messages } from "../ui/field.js";
import { MoreMenu } from "../ui/menu.js";
import { Difference } from "./difference.js";
import { NameDialog } from "./name-dialog.js";
import { duplicateTest, namesIn, removeTest, renameTest } from "./test-files.js";
import type { TestRun } from "./test-runs.js";

interface FileCardProps {
  readonly path: string;
  readonly text: string;
  readonly run?: TestRun;
  readonly onEdit: (line: number) => void;
  /** Undefined removes the file. */
  readonly onChange: (text: string | undefined) => void;
  /** What had the focus has gone. */
  readonly onRemoved: () => void;
}

/** The tests that a file holds now, each with its last result. */
export function FileCard({ path, text, run, onEdit, onChange, onRemoved }: FileCardProps): ReactNode {
  const doc = useMemo(() => YamlText.of(text), [text]);
  const [renamed, setRenamed] = useState<number>();
  const names = namesIn(doc);
  const problems = run?.report.problems.filter(({ file }) => file === path) ?? [];
  const results = run?.report.tests.filter(({ file }) => file === path) ?? [];

  function remove(rest: string | undefined, what: string): void {
    onChange(rest);
    notify(`${what} is deleted. Undo brings it back.`);
    // After the menu has tried to hand the focus back to its button.
    setTimeout(onRemoved, 50);
  }
  return (
    <section className="card flush tests-file" aria-label={path}>
      <div className="row tests-head">
        <h3 className="mono truncate grow">{path}</h3>
        <Button small icon={Code} onPress={() => onEdit(1)}>
          Edit the file
        </Button>
        <MoreMenu
          label={`Actions for ${path}`}
          entries={[
            { label: "Delete the file", icon: Trash2, danger: true, onAction: () => remove(undefined, "The file") },
          ]}
        />
      </div>
      <ul>
        {problems.map((problem, index) => (
          <li key={`problem ${index}`} className="row">
            <div className="grow">
              <Messages problems={[problem]} />
            </div>
            <Button small onPress={() => onEdit(problem.line ?? 1)}>
              Line {problem.line ?? 1}
            </Button>
          </li>
        ))}
        {names.map((name, index) => {
          const namesakes = names.slice(0, index).filter((other) => other === name).length;
          const result = results.filter((each) => each.name === name)[namesakes];
          const edit = (): void => onEdit(doc.lineAt(["tests", index]));
          const shown = name || `Test ${index + 1}`;
          return (
            <li key={index} className="stack tight" aria-label={shown}>
              <div className="row">
                <Verdict result={result} />
                <button type="button" className="try-link grow" onClick={edit}>
                  {shown}
                </button>
                {result && <span className="help">{duration(result.ms)}</span>}
                <MoreMenu
                  label={`Actions for ${shown}`}
                  entries={[
                    { label: "Edit", icon: Code, onAction: edit },
                    { label: "Rename", icon: Pencil, onAction: () => setRenamed(index) },
                    { label: "Duplicate", icon: Copy, onAction: () => onChange(duplicateTest(doc, index)) },
                    {
                      label: "Delete",
                      icon: Trash2,
                      danger: true,
                      onAction: () => remove(removeTest(doc, index), "The test"),
                    },
                  ]}
                />
              </div>
              {run && result?.difference && <Difference doc={run.doc} difference={result.difference} onEdit={onEdit} />}
            </li>
          );
        })}
        {names.length + problems.length === 0 && <li className="muted">No test can be read in this file.</li>}
      </ul>
      {renamed !== undefined && (
        <NameDialog
          title="Rename the test"
          action="Rename"
          initial={names[renamed] ?? ""}
          taken={names.toSpliced(renamed, 1)}
          onClose={() => setRenamed(undefined)}
          onName={(name) => {
            onChange(renameTest(doc, renamed, name));
            setRenamed(undefined);
          }}
        />
      )}
    </section>
  );
}

function Verdict({ result }: { readonly result?: TestReport["tests"][number] }): ReactNode {
  if (!result) return <CircleDashed className="try-state neutral" role="img" aria-label="Not run" />;
  if (result.failure === undefined) return <CircleCheck className="try-state good" role="img" aria-label="Passed" />;
  return <CircleX className="try-state error" role="img" aria-label="Failed" />;
}
