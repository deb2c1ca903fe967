import { CircleAlert, CircleCheck, Info, LoaderCircle, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Problem } from "../../runtime/definitions/index.js";
import type { TestReport } from "../../runtime/protocol/index.js";
import { PLUGIN_FILE } from "../api/plugins.js";
import { hasStatus } from "../api/request.js";
import type { Loaded } from "../api/use-task.js";
import { type Finding, findingOf, inFormWords, isInvitation } from "../draft/finding.js";
import { ADRIFT } from "../draft/follow-text.js";
import { useEditor, useEditorState } from "../draft/hooks.js";
import { describePlace } from "../draft/labels.js";
import { tabOf } from "../draft/view.js";
import type { Path } from "../text/index.js";
import { Button } from "../ui/button.js";
import { count, sentence } from "../ui/words.js";
import type { Harm, Verdict } from "./verdict.js";
import { WayThrough } from "./way-through.js";

const ICONS = { busy: LoaderCircle, neutral: Info, good: CircleCheck, warning: TriangleAlert, error: CircleAlert };
const MOST_LISTED = 10;

/** Closes the dialog, and then goes somewhere. */
export type Leave = (go: () => void) => void;

interface CheckProps {
  readonly state: keyof typeof ICONS;
  readonly title: string;
  readonly action?: ReactNode;
  readonly children?: ReactNode;
}

function Check({ state, title, action, children }: CheckProps): ReactNode {
  const Icon = ICONS[state];
  return (
    <li className="publish-check">
      <Icon aria-hidden className={state === "busy" ? "neutral spin" : state} />
      <div className="stack tight grow">
        <strong role="status">{title}</strong>
        {children}
      </div>
      {action}
    </li>
  );
}

export function HeldCheck({ leave }: { readonly leave: Leave }): ReactNode {
  const { view } = useEditor();
  const { doc, held } = useEditorState((state) => state);
  if (held.length === 0) return null;
  return (
    <Check state="error" title="Something that you typed is not in the plug-in yet">
      {held.map(({ at, message, awaits }, index) => (
        <div key={index} className="row top">
          <p className="grow">
            <span className="muted">{describePlace(doc, at)}: </span>
            {awaits === undefined ? sentence(message) : ADRIFT}
          </p>
          <Button
            small
            onPress={() => leave(() => (awaits === undefined ? view.reveal(at) : view.update({ panel: "problems" })))}
          >
            {awaits === undefined ? "Go to the field" : "Show it"}
          </Button>
        </div>
      ))}
    </Check>
  );
}

export function SecretsCheck({
  secrets,
  leave,
}: {
  readonly secrets: readonly Path[];
  readonly leave: Leave;
}): ReactNode {
  const { state, view } = useEditor();
  if (secrets.length === 0) return null;
  return (
    <Check
      state="warning"
      title={`It seems to hold ${secrets.length === 1 ? "a secret" : `${secrets.length} secrets`}`}
    >
      {secrets.slice(0, MOST_LISTED).map((at, index) => (
        <div key={index} className="row top">
          <p className="grow">{describePlace(state.doc, at)}</p>
          <Button small onPress={() => leave(() => view.reveal(at))}>
            Go to the field
          </Button>
        </div>
      ))}
      <p className="muted">
        Every viewer can read a plug-in, and a revision is never removed. Put each secret in a password attribute of the
        connection, and write <code>{"{{its name}}"}</code> in the field.
      </p>
    </Check>
  );
}

export function HostChecks({
  verdict,
  leave,
}: {
  readonly verdict: Loaded<Verdict>;
  readonly leave: Leave;
}): ReactNode {
  const { state, view } = useEditor();
  if (verdict.error) {
    const again = (
      <Button small onPress={verdict.reload}>
        Try again
      </Button>
    );
    return (
      <Check state="error" title="The host could not check it" action={again}>
        <p>{sentence(verdict.error.message)}</p>
      </Check>
    );
  }
  if (!verdict.value) return <Check state="busy" title="The host is checking it" />;
  const { warnings, broken, atRisk } = verdict.value;
  const placed = (problem: Problem): Finding =>
    problem.file === PLUGIN_FILE ? findingOf(problem, state.doc) : { ...problem, at: [] };
  const refusals = verdict.value.errors.map(placed);
  const errors = refusals.filter((each) => !isInvitation(each));
  const rows = (findings: readonly Finding[]): ReactNode =>
    findings.map((finding, index) => <ProblemRow key={index} finding={finding} leave={leave} />);
  const toSteps = (
    <Button small onPress={() => leave(() => view.reveal(["steps"]))}>
      Go to the steps
    </Button>
  );
  return (
    <>
      {refusals.some(isInvitation) && (
        <Check state="error" title="It has no steps yet" action={toSteps}>
          <p>A job of this type would have nothing to do. Add a step, and then publish it.</p>
        </Check>
      )}
      {errors.length > 0 && (
        <Check state="error" title={`${count(errors.length, "error")} to mend first`}>
          {rows(errors)}
        </Check>
      )}
      {broken.length > 0 && (
        <Check state="error" title={`This would break ${tally(broken)}, so the host refuses it`}>
          <Harms harms={broken} />
          <WayThrough harms={broken} />
        </Check>
      )}
      {atRisk.length > 0 && (
        <Check state="warning" title={`This can break ${tally(atRisk)}`}>
          <Harms harms={atRisk} />
          <p className="muted">Such a job starts only if each submission gives the value. A default avoids that.</p>
        </Check>
      )}
      {refusals.length + broken.length + atRisk.length === 0 && (
        <Check state="good" title="The host accepts it, and no job or connection breaks" />
      )}
      {warnings.length > 0 && (
        <Check state="warning" title={count(warnings.length, "warning")}>
          <details open={warnings.length <= 3}>
            <summary className="muted">They do not stop you from publishing.</summary>
            <div className="stack tight">{rows(warnings.map(placed))}</div>
          </details>
        </Check>
      )}
    </>
  );
}

/** Such as "2 jobs and 1 connection". */
function tally(harms: readonly Harm[]): string {
  const counts = ["job", "connection"].flatMap((kind) => {
    const { size } = new Set(harms.filter((harm) => harm.kind === kind).map(({ name }) => name));
    return size > 0 ? count(size, kind) : [];
  });
  return counts.join(" and ");
}

function Harms({ harms }: { readonly harms: readonly Harm[] }): ReactNode {
  return (
    <ul>
      {harms.map(({ kind, name, reason }, index) => (
        <li key={index}>
          {kind === "job" ? "Job" : "Connection"} <code>{name}</code>: {reason}.
        </li>
      ))}
    </ul>
  );
}

function ProblemRow({ finding, leave }: { readonly finding: Finding; readonly leave: Leave }): ReactNode {
  const { state, view } = useEditor();
  const { file, line, column, at } = finding;
  const { message, fix } = inFormWords(finding);
  const isInText = file === PLUGIN_FILE && line !== undefined;
  const place = (tabOf(at) !== "yaml" && describePlace(state.doc, at)) || `Line ${line}`;
  const goThere = (): void => (tabOf(at) === "yaml" ? view.revealLine(line ?? 1, column) : view.reveal(at));
  return (
    <div className="row top">
      <p className="grow">
        {isInText ? <span className="muted">{place}: </span> : file && <code>{file}: </code>}
        {sentence(message)} {fix}
      </p>
      {isInText && (
        <Button small aria-label={`Go there: line ${line}`} onPress={() => leave(goThere)}>
          Go there
        </Button>
      )}
    </div>
  );
}

export function TestsCheck({ report, leave }: { report: Loaded<TestReport | null>; leave: Leave }): ReactNode {
  const { view } = useEditor();
  const { value, error } = report;
  if (hasStatus(error, 400)) return <Check state="neutral" title="The tests cannot run until the errors are mended" />;
  if (error) {
    return (
      <Check state="warning" title="The tests could not run">
        <p>{sentence(error.message)}</p>
      </Check>
    );
  }
  if (value === undefined) return <Check state="busy" title="Running the tests" />;
  const tests = value?.tests ?? [];
  const failed = tests.filter(({ failure }) => failure !== undefined);
  const faults = (value?.problems ?? []).filter(({ severity }) => severity === "error");
  if (failed.length + faults.length === 0) {
    if (tests.length === 0)
      return <Check state="neutral" title="No tests yet. Try the plug-in, and save the run as one" />;
    return <Check state="good" title={tests.length === 1 ? "Its test passes" : `All ${tests.length} tests pass`} />;
  }
  const open = (
    <Button small onPress={() => leave(() => view.open("tests"))}>
      Open the tests
    </Button>
  );
  const title =
    failed.length > 0 ? `${failed.length} of ${count(tests.length, "test")} failed` : "A test file has errors";
  const lines = [...failed.map(({ name }) => name), ...faults.map(({ file, message }) => `${file}: ${message}`)];
  return (
    <Check state="warning" title={title} action={open}>
      <ul>
        {lines.slice(0, MOST_LISTED).map((line, index) => (
          <li key={index}>{line}</li>
        ))}
        {lines.length > MOST_LISTED && <li className="muted">And {lines.length - MOST_LISTED} more.</li>}
      </ul>
    </Check>
  );
}
