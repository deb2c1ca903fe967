import type { ReactNode } from "react";
import type { QueueStatus } from "../../runtime/protocol/index.js";
import { useLiveJson } from "../api/live.js";
import { usePermissions } from "../api/permissions.js";
import { queryOf } from "../api/query.js";
import { route } from "../api/request.js";
import { Link, useTitle } from "../app/router.js";
import { AuditTrail } from "../audit/audit-trail.js";
import { ALGORITHM_WORDS } from "../documents/form/hints/queues.js";
import { Clocked } from "../monitor/status.js";
import { Facts, SideCard } from "../runs/cards.js";
import { ErrorNotice } from "../ui/feedback.js";
import { span } from "../ui/time.js";
import { sentence } from "../ui/words.js";
import { Machines } from "./machines.js";
import { Characteristics, Members } from "./members.js";
import { Absent, Gauge, Head, Part, QueueLink, Table, WorkerLink } from "./parts.js";
import { QueueButton, QueueNotices, QueueState } from "./queue-state.js";

export function QueuePage({ name }: { readonly name: string }): ReactNode {
  const live = useLiveJson<QueueStatus>(route`/queues/${name}/status`);
  const mayManage = usePermissions({ kind: "queue", name }).may("manage");
  useTitle(`Queue ${name}`);
  const { value: queue } = live;
  if (!queue) return <Absent noun="queue" live={live} />;
  // Until a machine has connected, its row among the machines says all.
  const members = queue.members.filter(({ kind, connected }) => kind === "queue" || connected);
  return (
    <div className="page">
      <Head noun="queue" name={name} badges={<QueueState queue={queue} />}>
        {mayManage && <QueueButton name={name} action={queue.stopped ? "start" : "stop"} />}
        {mayManage && <QueueButton name={name} action={queue.closed ? "open" : "close"} />}
      </Head>
      {queue.description !== null && <p className="muted">{queue.description}</p>}
      <ErrorNotice error={live.error} retry={live.reload} />
      <QueueNotices queue={queue} />
      <div className="run-columns">
        <div className="stack">
          <Waiting queue={queue} />
          <Running queue={queue} />
          {queue.managed && <Machines queue={name} mayManage={mayManage} />}
          {queue.type === "generic" && (members.length > 0 || !queue.managed) && (
            <Part title="Members">
              <Members members={members} />
            </Part>
          )}
          <Part title="Audit trail">
            <AuditTrail
              subject={`queue/${name}`}
              version={JSON.stringify([queue.stopped, queue.closed, queue.counters.since])}
            />
          </Part>
        </div>
        <div className="run-side">
          <Details queue={queue} />
          <Counters queue={queue} mayManage={mayManage} />
          {queue.values.length > 0 && (
            <SideCard title="Characteristics">
              <Characteristics values={queue.values} />
            </SideCard>
          )}
        </div>
      </div>
    </div>
  );
}

interface Props {
  readonly queue: QueueStatus;
}

function RunCell({
  of: { run, job, plugin },
}: {
  readonly of: Pick<QueueStatus["waitingRuns"][number], "run" | "job" | "plugin">;
}): ReactNode {
  return (
    <th scope="row">
      <Link href={route`/runs/${run}`}>{job ?? plugin ?? run}</Link>
    </th>
  );
}

function Rest({ all, shown }: { readonly all: number; readonly shown: number }): ReactNode {
  return (
    all > shown && (
      <p className="help">
        Of {all.toLocaleString("en")}, {shown} are shown. The others come later, or are hidden from you.
      </p>
    )
  );
}

function Waiting({ queue: { waiting, waitingRuns } }: Props): ReactNode {
  return (
    <Part title="Waiting">
      {waiting === 0 && <p className="card muted">No run waits for a place.</p>}
      {waitingRuns.length > 0 && (
        <Table label="Waiting" columns={["Job", "Priority", "Reason"]}>
          {waitingRuns.map((each) => (
            <tr key={each.run}>
              <RunCell of={each} />
              <td>{each.priority}</td>
              <td>{sentence(each.reason)}</td>
            </tr>
          ))}
        </Table>
      )}
      <Rest all={waiting} shown={waitingRuns.length} />
    </Part>
  );
}

function Running({ queue: { running, runningRuns } }: Props): ReactNode {
  return (
    <Part title="Running">
      {running === 0 && <p className="card muted">Nothing runs in it.</p>}
      {runningRuns.length > 0 && (
        <Table label="Running" columns={["Job", "Member", "Since"]}>
          {runningRuns.map((each) => (
            <tr key={each.run}>
              <RunCell of={each} />
              <td>{each.member}</td>
              <td>
                <Clocked instant={each.since} />
              </td>
            </tr>
          ))}
        </Table>
      )}
      <Rest all={running} shown={runningRuns.length} />
    </Part>
  );
}

function Details({ queue }: Props): ReactNode {
  const { name, type, worker, algorithm, heuristic, fence, running, limit, memberOf } = queue;
  const generics = memberOf.map((each) => <QueueLink key={each} name={each} />);
  return (
    <SideCard title="Details" action={<Link href={route`/documents/queue/${name}`}>Document</Link>}>
      <Facts
        facts={[
          ["Type", queue.managed ? "Managed queue" : type === "generic" ? "Generic queue" : "Execution queue"],
          ["Worker", worker !== null && <WorkerLink name={worker} />],
          ["Chooses", algorithm && ALGORITHM_WORDS[algorithm]],
          ["Plan", heuristic && <Link href={`/plan${queryOf({ queue: name })}`}>Today's plan</Link>],
          ["Running", <Gauge used={running} most={limit} />],
          ["Fence", fence > 0 && `Only priorities above ${fence}`],
          ["Member of", generics.length > 0 && <span className="row wrap">{generics}</span>],
        ]}
      />
    </SideCard>
  );
}

function Counters({ queue: { name, counters }, mayManage }: Props & { readonly mayManage: boolean }): ReactNode {
  const { since, dispatched, ok, failed, aborted, interrupted, missed, averageWait, averageTime } = counters;
  const counts = {
    Dispatched: dispatched,
    Succeeded: ok,
    Failed: failed,
    Aborted: aborted,
    Interrupted: interrupted,
    Missed: missed,
  };
  return (
    <SideCard title="Counters" action={mayManage && <QueueButton name={name} action="reset" />}>
      <Facts
        facts={[
          ...Object.entries(counts).map(([label, number]) => [label, number.toLocaleString("en")] as const),
          ["Average wait", averageWait !== null && span(averageWait)],
          ["Average run", averageTime !== null && span(averageTime)],
          ["Since", <Clocked instant={since} />],
        ]}
      />
    </SideCard>
  );
}
