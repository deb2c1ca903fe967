// The cards beside a run's output. One with nothing to show is left out.
import { Fragment, type ReactNode, useCallback } from "react";
import {
  type HeldUp,
  type Page,
  type Run,
  type RunSituation,
  type RunVariable,
  describeActor,
  plainText,
} from "../../runtime/protocol/index.js";
import { requestJson, route } from "../api/request.js";
import { useLoad } from "../api/use-task.js";
import { Link } from "../app/router.js";
import { Clocked, RunName, StatusIcon } from "../monitor/status.js";
import { heldUpCount, historyPath, runPath, timeTaken } from "../monitor/words.js";
import { ErrorNotice } from "../ui/feedback.js";
import { span } from "../ui/time.js";

const CAUSES: Record<Run["cause"], string> = {
  manual: "By hand",
  schedule: "By its schedule",
  "catch-up": "To catch up",
  trigger: "By a trigger",
  action: "By an action",
};

type Fact = readonly [label: string, value: ReactNode];

export function SideCard(props: {
  readonly title: string;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}): ReactNode {
  return (
    <section className="card stack tight" aria-label={props.title}>
      <div className="row">
        <h2 className="grow">{props.title}</h2>
        {props.action}
      </div>
      {props.children}
    </section>
  );
}

export function Facts({ facts }: { readonly facts: readonly Fact[] }): ReactNode {
  return (
    <dl className="run-facts">
      {facts.map(
        ([label, value], index) =>
          Boolean(value) && (
            <Fragment key={index}>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </Fragment>
          ),
      )}
    </dl>
  );
}

const LONGEST_VALUE = 300;

function Value({ text }: { readonly text: string }): ReactNode {
  if (text.length <= LONGEST_VALUE) return <code>{plainText(text) || "(empty)"}</code>;
  return (
    <details>
      <summary>{text.length.toLocaleString("en")} characters</summary>
      <code>{plainText(text)}</code>
    </details>
  );
}

export function Details({ run }: { readonly run: Run }): ReactNode {
  const { job, plugin, connection, revisions } = run;
  const [history, kind, name] = [historyPath(run), job === null ? "folder" : "job", job ?? run.folder];
  const revision = (number?: number): ReactNode =>
    number !== undefined && <span className="muted"> revision {number}</span>;
  const linked = (href: string, text: string, number?: number): ReactNode => (
    <>
      <Link href={href}>{text}</Link>
      {revision(number)}
    </>
  );
  const facts: Fact[] = [
    ["Checkpoint", run.checkpoint !== null && <Value text={run.checkpoint} />],
    ["Made", run.cause === "manual" ? `By ${describeActor(run.createdBy)}` : CAUSES[run.cause]],
    ["Due", <Clocked instant={run.scheduledFor} />],
    ["Started", run.startedAt && <Clocked instant={run.startedAt} />],
    ["Ended", run.endedAt && <Clocked instant={run.endedAt} />],
    [run.endedAt === null ? "So far" : "Took", timeTaken(run)],
    ["CPU time", run.cpuTime !== null && span(run.cpuTime)],
    ["Cycle", run.cycle !== run.date && run.cycle],
    ["Round", run.round > 1 && run.round],
    [job === null ? "Folder" : "Job", name && linked(route`/documents/${kind}/${name}`, name, revisions.job)],
    ["Plug-in", plugin && linked(route`/plugins/${plugin}`, plugin, revisions.plugin)],
    ["Connection", connection && linked("/connections", connection, revisions.connection)],
    ["Queue", run.queue && linked(route`/queues/${run.queue}`, run.queue)],
    ["Member", run.member !== run.queue && run.member],
    ["Worker", run.worker && linked(route`/workers/${run.worker}`, run.worker)],
    ["Id", <code>{run.id}</code>],
  ];
  return (
    <SideCard title="Details" action={history && <Link href={history}>History</Link>}>
      <Facts facts={facts} />
    </SideCard>
  );
}

export function Parameters({ run, shown }: { readonly run: Run } & Pick<RunSituation, "shown">): ReactNode {
  const kept = new Map(Object.entries(run.parameters));
  const chosen = shown.map(({ name, label }): Fact => {
    const text = kept.get(name);
    kept.delete(name);
    return [label, text === undefined ? <span className="muted">Not known yet</span> : <Value text={text} />];
  });
  const others = <Facts facts={Array.from(kept, ([name, text]) => [name, <Value text={text} />])} />;
  if (chosen.length + kept.size === 0) return null;
  return (
    <SideCard title="Parameters">
      {chosen.length === 0 ? others : <Facts facts={chosen} />}
      {chosen.length > 0 && kept.size > 0 && (
        <details>
          <summary className="muted">{kept.size} more</summary>
          {others}
        </details>
      )}
    </SideCard>
  );
}

export function HeldUpRuns({ heldUp }: { readonly heldUp: HeldUp }): ReactNode {
  if (heldUp.count === 0) return null;
  return (
    <SideCard title={`Holds up ${heldUpCount(heldUp)}`}>
      <ul className="run-rows short">
        {heldUp.first.map((run) => (
          <li key={run.id}>
            <StatusIcon run={run} />
            <RunName run={run} />
          </li>
        ))}
      </ul>
      {heldUp.count > heldUp.first.length && <p className="help">These are the nearest {heldUp.first.length}.</p>}
    </SideCard>
  );
}

export function Attempts({ run }: { readonly run: Run }): ReactNode {
  if (run.attempts.length === 0) return null;
  return (
    <SideCard title="Attempts">
      <ol className="run-attempts">
        {[...run.attempts, run].toReversed().map((attempt) => (
          <li key={attempt.attempt}>
            <div className="row">
              <StatusIcon run={attempt} />
              <strong className="grow">Attempt {attempt.attempt}</strong>
              <span className="muted">
                <Clocked instant={attempt.endedAt} />
              </span>
            </div>
            <p className="help">{plainText(attempt.reason)}</p>
          </li>
        ))}
      </ol>
    </SideCard>
  );
}

export function Variables({ run }: { readonly run: Run }): ReactNode {
  // They are resolved as it starts, and some again with each attempt.
  const path = `${runPath(run)}/variables#${run.attempt}${run.status}`;
  const { value, error, reload } = useLoad(
    useCallback((signal) => requestJson<Page<RunVariable>>("GET", path, { signal }), [path]),
  );
  if (!error && !value?.items.length) return null;
  const facts = value?.items.map(({ name, value: text, from }): Fact => [
    name,
    <>
      <Value text={text} />
      <p className="help">
        From the {from.kind} {from.name}
      </p>
    </>,
  ]);
  return (
    <SideCard title="Variables">
      <ErrorNotice error={error} retry={reload} />
      <Facts facts={facts ?? []} />
    </SideCard>
  );
}
