import { CircleCheck, CircleDashed, CircleMinus, CircleStop, CircleX, LoaderCircle } from "lucide-react";
import { Fragment, type ReactNode, memo, useState } from "react";
import type { YamlText } from "../text/index.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/feedback.js";
import { count, sentence } from "../ui/words.js";
import { CallRow } from "./call-row.js";
import { Disclosure } from "./disclosure.js";
import type { Run } from "./session.js";
import { Pairs, ShownText } from "./shown.js";
import { FIRST_ROWS, type StepLog } from "./timeline.js";
import { STEP_TITLES, duration, reasonInFormWords, shortened } from "./words.js";

const ENDINGS = {
  ok: { Icon: CircleCheck, tone: "good", word: "Succeeded" },
  failed: { Icon: CircleX, tone: "error", word: "Failed" },
  aborted: { Icon: CircleStop, tone: "warning", word: "Stopped" },
  skipped: { Icon: CircleMinus, tone: "neutral", word: "Skipped" },
} as const;
const RUNNING = { Icon: LoaderCircle, tone: "info spin", word: "Running" };
const UNKNOWN = { Icon: CircleDashed, tone: "neutral", word: "Not known" };
const LAST_ROWS = 20;

export const RunView = memo(function RunView({ run, isLive }: { run: Run; isLive: boolean }): ReactNode {
  const { steps, parameters, output, ending } = run.timeline;
  const kept = Object.entries(parameters);
  // The reply that decided the run is the one that an author wants to see.
  const decisive = steps.find((step) => step.ending?.status === "failed") ?? steps.findLast(({ rows }) => rows[0]);
  return (
    <>
      <ol className="try-steps" aria-label="Timeline">
        {steps.map((step) => (
          <StepView
            key={step.name}
            doc={run.doc}
            {...{ step, isLive }}
            opened={ending && step === decisive ? step.answered : undefined}
          />
        ))}
      </ol>
      <div className="stack tight">
        {kept.length > 0 && (
          <Disclosure title={`Parameters (${kept.length})`}>
            <Pairs pairs={kept} />
          </Disclosure>
        )}
        {output !== "" && (
          <Disclosure title="Job output">
            <ShownText label="Job output" text={output} end />
          </Disclosure>
        )}
      </div>
    </>
  );
});

interface StepProps {
  readonly doc: YamlText;
  readonly step: StepLog;
  readonly isLive: boolean;
  /** The call whose details show unasked. */
  readonly opened?: number;
}

const StepView = memo(function StepView({ doc, step, isLive, opened }: StepProps): ReactNode {
  const { name, rows, dropped, waiting, repeats, ending } = step;
  const [last, setLast] = useState(LAST_ROWS);
  const { Icon, tone, word } = ending ? ENDINGS[ending.status] : isLive ? RUNNING : UNKNOWN;
  const hidden = Math.max(0, rows.length - FIRST_ROWS - last);
  const title = STEP_TITLES.get(name) ?? name;
  const activity = waiting
    ? `Waiting ${waiting.ms > 0 ? `${duration(waiting.ms)} ` : ""}${waiting.why}`
    : repeats.length > 0 && "Asking again";
  return (
    <li className="try-step" aria-label={title}>
      <div className="row">
        <Icon className={`try-state ${tone}`} aria-hidden />
        <h3 className="grow truncate">{title}</h3>
        <span className="help">{word}</span>
      </div>
      <div className="stack tight try-calls">
        {rows.toSpliced(FIRST_ROWS, hidden).map((row, index) => (
          <Fragment key={row.call.call}>
            {index === FIRST_ROWS && hidden > 0 && (
              <Button small variant="quiet" onPress={() => setLast(last + 5 * LAST_ROWS)}>
                Show more of the {count(hidden, "call")} in between
              </Button>
            )}
            {index === FIRST_ROWS && hidden === 0 && dropped > 0 && (
              <p className="help">{count(dropped, "call")} in between could not be kept.</p>
            )}
            <CallRow {...{ doc, row }} isLive={isLive && !ending} startsOpen={row.call.call === opened} />
          </Fragment>
        ))}
        {isLive && !ending && activity && <p className="help truncate">{activity}…</p>}
        {ending && ending.status !== "ok" && ending.reason !== "" && (
          <p className="help">{sentence(shortened(reasonInFormWords(ending.reason), 1000))}</p>
        )}
      </div>
    </li>
  );
});

export function RunResult({ run: { timeline, lost } }: { readonly run: Run }): ReactNode {
  if (!timeline.ending) return <Notice tone="warning">{lost?.message}</Notice>;
  const { status, reason } = timeline.ending.result;
  const { tone, word } = ENDINGS[status];
  // The word before it has said how the step ended.
  const cause = reasonInFormWords(reason).replace(/^Step "(.*?)" (succeeded|failed):/, "$1:");
  return (
    <Notice tone={tone}>
      <strong>{word}.</strong> {reason !== "" && sentence(shortened(cause, 400))}
    </Notice>
  );
}
