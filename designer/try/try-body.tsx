import { Play, Square } from "lucide-react";
import { type ReactNode, useLayoutEffect, useMemo, useRef, useState } from "react";
import { ApiError, hasStatus } from "../api/request.js";
import { useEditor } from "../draft/hooks.js";
import { isInputProblem } from "../form/trial-request.js";
import { TrialValues } from "../form/trial-values.js";
import { Button } from "../ui/button.js";
import { ErrorNotice, notify } from "../ui/feedback.js";
import { useStore } from "../ui/store.js";
import { useObstacle } from "./obstacle.js";
import { RunResult, RunView } from "./run-view.js";
import { SaveAsTest } from "./save-as-test.js";
import type { TrySession } from "./session.js";
import { Setup } from "./setup.js";
import { useTarget } from "./use-target.js";

/** This near to the end of the timeline, the view moves on with the run. */
const NEAR_THE_END = 40;

export function TryBody({ session }: { readonly session: TrySession }): ReactNode {
  const { phase, run, refusal, kept } = useStore(session);
  const obstacle = useObstacle("the job");
  const problems = hasStatus(refusal, 400) ? refusal.problems : undefined;
  const otherRefusal = useMemo(() => beyondInputs(refusal), [refusal]);

  // The values fold away when a run starts, and come back if the host refuses them.
  const occasion = problems?.some(isInputProblem) ? problems : run?.timeline.id;
  const [toggled, setToggled] = useState<{ isOpen: boolean; occasion: unknown }>();
  const isOpen = toggled && toggled.occasion === occasion ? toggled.isOpen : typeof occasion !== "string";
  const toggle = (open: boolean): void => setToggled({ isOpen: open, occasion });
  const choice = useTarget(kept, () => toggle(true));

  const scroller = useRef<HTMLDivElement>(null);
  const runButton = useRef<HTMLButtonElement>(null);
  const follows = useRef(true);
  const isLive = phase === "running" || phase === "stopping";
  useLayoutEffect(() => {
    if (isLive && follows.current) scroller.current?.scrollTo({ top: scroller.current.scrollHeight });
  }, [isLive, run]);
  useLayoutEffect(() => {
    if (problems) scroller.current?.querySelector<HTMLElement>("[aria-invalid]")?.focus();
  }, [problems]);

  function start(): void {
    if (phase !== "idle" || obstacle) return;
    // The field that has the focus is about to fold away.
    runButton.current?.focus();
    const target = choice.target();
    follows.current = true;
    if (target) void session.start(target);
    else notify("That step is no longer there. Choose what to run.", "info");
  }
  return (
    <>
      <div
        ref={scroller}
        className="scroll grow try-body"
        data-own-undo
        onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
          follows.current = scrollHeight - scrollTop - clientHeight < NEAR_THE_END;
        }}
      >
        <Setup {...{ choice, problems, isOpen }} onToggle={toggle} onEnter={start} />
        {run && <RunView key={run.timeline.id} run={run} isLive={isLive} />}
      </div>
      <div className="stack tight try-foot">
        <div role="status" aria-label="Result">
          {run && phase === "idle" && !refusal && <RunResult run={run} />}
        </div>
        <ErrorNotice error={otherRefusal} />
        {phase === "idle" && obstacle}
        <div className="row">
          <Button
            ref={runButton}
            variant={isLive ? "danger" : "primary"}
            icon={isLive ? Square : Play}
            isPending={phase === "starting"}
            isDisabled={Boolean(obstacle) && phase === "idle"}
            onPress={isLive ? () => void session.stop() : start}
          >
            {phase === "stopping" ? "Stop the clean-up too" : isLive ? "Stop" : "Run"}
          </Button>
          <RealCalls />
          {run?.timeline.ending && run.testFile !== undefined && phase === "idle" && (
            <SaveAsTest key={run.timeline.id} run={run} testFile={run.testFile} />
          )}
        </div>
      </div>
    </>
  );
}

/** Beside the button, since the choice of a connection folds away. */
function RealCalls(): ReactNode {
  const trial = TrialValues.of(useEditor());
  useStore(trial);
  const { connection } = trial;
  return (
    <p className="help grow">
      {connection ? (
        <>
          The calls are real, and use the connection <strong>{connection.name}</strong>.
        </>
      ) : (
        "The calls are real, and are made from the host."
      )}
    </p>
  );
}

/** What is left of a refusal once the fields have shown their part of it. */
function beyondInputs(refusal: Error | undefined): Error | undefined {
  if (!hasStatus(refusal, 400) || refusal.problems.length === 0) return refusal;
  const others = refusal.problems.filter((problem) => !isInputProblem(problem));
  return others.length > 0 ? new ApiError(400, refusal.message, others) : undefined;
}
