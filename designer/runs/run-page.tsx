import { SearchX } from "lucide-react";
import { Fragment, type ReactNode, useCallback } from "react";
import { type Run, type RunSituation, hasEnded } from "../../runtime/protocol/index.js";
import { RunAlerts } from "../alerts/run-alerts.js";
import { useLive } from "../api/live.js";
import { hasStatus, requestJson } from "../api/request.js";
import { lazyPart } from "../app/lazy-part.js";
import { Link, useTitle } from "../app/router.js";
import { AuditTrail } from "../audit/audit-trail.js";
import { ActionDialogs } from "../monitor/action-dialogs.js";
import { RunButtons } from "../monitor/run-buttons.js";
import { StatusBadge, lookOf } from "../monitor/status.js";
import { nameOf, runPath } from "../monitor/words.js";
import { SlasOfRun } from "../slas/sla-card.js";
import { Boundary } from "../ui/boundary.js";
import { Badge, Empty, ErrorNotice, Loading } from "../ui/feedback.js";
import { Attempts, Details, HeldUpRuns, Parameters, Variables } from "./cards.js";
import { EditButton } from "./edit/edit-button.js";
import { OutputCard } from "./output/output-card.js";
import "./runs.css";
import { Parts } from "./parts.js";
import { Standing } from "./standing.js";
import { Steps } from "./steps.js";

const FolderViews = lazyPart(() => import("./folder/folder-views.js"));

export default function RunPage({ id }: { readonly id: string }): ReactNode {
  const { value, error, reload } = useLive(
    useCallback(
      (signal) =>
        Promise.all([
          requestJson<Run>("GET", runPath({ id }), { signal }),
          requestJson<RunSituation>("GET", `${runPath({ id })}/situation`, { signal }),
        ]),
      [id],
    ),
    ([run]) => run.status === "running" && run.folder === null,
  );
  useTitle(value ? `${lookOf(value[0]).label}: ${nameOf(value[0])}` : "Run");
  if (hasStatus(error, 404)) {
    return (
      <Empty icon={SearchX} title="There is no such run" actions={<Link href="/monitor">Go to the monitor</Link>}>
        It may have been removed with the old history, or you may not be allowed to see it.
      </Empty>
    );
  }
  if (!value) return <div className="page">{error ? <ErrorNotice error={error} retry={reload} /> : <Loading />}</div>;
  const [run, situation] = value;
  return (
    <div className="page">
      <Head situation={situation} />
      <ErrorNotice error={error} retry={reload} />
      <Standing run={run} situation={situation} />
      <SlasOfRun run={run} />
      <div className={run.folder === null ? "run-columns" : "run-columns of-folder"}>
        <div className="stack">
          {run.everyMember === "whole" ? (
            <Parts run={run} />
          ) : run.folder === null ? (
            <>
              <Steps run={run} situation={situation} />
              <OutputCard run={run} />
            </>
          ) : (
            <Boundary>
              <FolderViews run={run} />
            </Boundary>
          )}
          <div className="stack tight">
            <h2>Audit trail</h2>
            <AuditTrail
              subject={id}
              version={JSON.stringify([run.status, run.reason, run.attempt, situation.actions])}
            />
          </div>
        </div>
        <div className="run-side">
          <Parameters run={run} shown={situation.shown} />
          <RunAlerts run={run} />
          <Details run={run} />
          <HeldUpRuns heldUp={situation.holdsUp} />
          <Attempts run={run} />
          <Variables run={run} />
        </div>
      </div>
      <ActionDialogs />
    </div>
  );
}

function Head({ situation }: { readonly situation: RunSituation }): ReactNode {
  const ended =
    situation.status === "ok" ? (["again"] as const) : situation.folder === null ? (["set-ok"] as const) : [];
  return (
    <div className="row wrap run-head">
      <div className="grow">
        <nav aria-label="Where this run is" className="run-crumbs">
          <Link href="/monitor">Monitor</Link>
          {situation.folderRuns.map((folder) => (
            <Fragment key={folder.id}>
              {" / "}
              <Link href={runPath(folder)}>{nameOf(folder)}</Link>
            </Fragment>
          ))}
        </nav>
        <div className="row wrap">
          <h1>{nameOf(situation)}</h1>
          <StatusBadge run={situation} />
          {situation.late && <Badge tone="warning">Late</Badge>}
          {situation.date !== null && <span className="muted">for {situation.date}</span>}
        </div>
      </div>
      <EditButton run={situation} />
      <RunButtons run={situation} beside={hasEnded(situation) ? ended : ["run-now", "hold", "abort", "force-abort"]} />
    </div>
  );
}
