import { type ReactNode, useCallback } from "react";
import { type Run, type RunSituation, plainText } from "../../runtime/protocol/index.js";
import { useLive } from "../api/live.js";
import { route } from "../api/request.js";
import { Link } from "../app/router.js";
import { Cause, FailureCard } from "../monitor/failure-card.js";
import { fetchRuns } from "../monitor/host.js";
import { RunName, StatusBadge, lookOf } from "../monitor/status.js";
import { Notice } from "../ui/feedback.js";
import { sentence } from "../ui/words.js";

const MOST_FAILURES = 3;

interface StandingProps {
  readonly run: Run;
  readonly situation: RunSituation;
}

/** The top of a run's page: why it failed, what it waits for, or what it is doing. */
export function Standing({ run, situation }: StandingProps): ReactNode {
  const { failure, lateReason, stalled, folderRuns } = situation;
  const { tone, label } = lookOf(run);
  const around = stalled ? folderRuns[0]?.id : run.folder === null ? undefined : run.id;
  const isToldByFailures = run.folder !== null && run.status === "failed";
  const reason = <Notice tone={tone}>{plainText(run.reason)}</Notice>;
  return (
    <>
      {lateReason !== null && <Notice tone="warning">{sentence(lateReason)}</Notice>}
      {failure && run.folder === null ? (
        <section className={`card failure-card ${tone}`} aria-label="Cause">
          <div className="stack tight grow">
            <h2>
              {failure.step === null || situation.stepNames.length < 2
                ? label
                : `${label} at the step “${failure.step}”`}
            </h2>
            <Cause run={situation} />
            {situation.outcomeUnknown && (
              <Notice tone="warning">
                Its last call may have had an effect. Look at the other system, and then restart it or set it ok.
              </Notice>
            )}
          </div>
        </section>
      ) : run.waitingFor.length > 0 ? (
        <Waits run={run} situation={situation} />
      ) : (
        !isToldByFailures && reason
      )}
      {around !== undefined && run.status !== "ok" && (
        <FailuresInside id={around} otherwise={isToldByFailures && reason} />
      )}
    </>
  );
}

function Waits({ run, situation: { awaits } }: StandingProps): ReactNode {
  // What keeps it besides its terms, such as a hold, comes before them in its reason.
  const obstacle = /^(.*)\. Waiting for /s.exec(run.reason)?.[1];
  return (
    <section className="card stack tight" aria-label="What it waits for">
      <h2>What it waits for</h2>
      <ul className="run-waits">
        {obstacle !== undefined && <li>{sentence(obstacle)}</li>}
        {run.waitingFor.map((phrase, index) => (
          <li key={index} className="row wrap">
            <span>{sentence(phrase)}</span>
            {run.queue !== null && phrase.startsWith(`the queue "${run.queue}"`) && (
              <Link href={route`/queues/${run.queue}`}>Go to the queue</Link>
            )}
            {awaits
              .filter(
                ({ kind, name }) =>
                  phrase.includes(`"${name}"`) ||
                  (name === run[kind === "job" ? "job" : "folder"] && phrase.includes("earlier run")),
              )
              .flatMap(({ runs }) => runs)
              .map((other, place) => (
                <span key={place} className="row run-chip">
                  <RunName run={other} />
                  <StatusBadge run={other} />
                </span>
              ))}
          </li>
        ))}
      </ul>
    </section>
  );
}

function FailuresInside({ id, otherwise }: { readonly id: string; readonly otherwise: ReactNode }): ReactNode {
  const { value } = useLive(
    useCallback((signal) => fetchRuns({ view: "failed", inside: id, limit: MOST_FAILURES }, signal), [id]),
  );
  if (!value?.items.length) return otherwise;
  return (
    <section className="stack tight" aria-label="Failures in the folder run">
      <h2>{value.next === null ? "What failed" : "The latest failures"} in the folder run</h2>
      {value.items.map((run) => (
        <FailureCard key={run.id} run={run} />
      ))}
    </section>
  );
}
