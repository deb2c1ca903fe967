import type { ReactNode } from "react";
import type { WorkerStatus } from "../../../runtime/protocol/index.js";
import { useLive } from "../../api/live.js";
import { listAll } from "../../api/request.js";
import { ErrorNotice, Loading } from "../../ui/feedback.js";
import { When } from "../../ui/when.js";
import { Gauge, None, QueueLink, Table, WorkerLink } from "../parts.js";
import { WorkerState, roleOf } from "./badges.js";

const COLUMNS = ["Worker", "Role", "State", "Since", "Queues", "Running", "CPU", "Memory", "Version"];

const fetchWorkers = (signal: AbortSignal): Promise<WorkerStatus[]> => listAll("/workers", signal);

export function WorkerList(): ReactNode {
  const { value: workers, error, reload } = useLive(fetchWorkers);
  return (
    <>
      <ErrorNotice error={error} retry={reload} />
      {!workers && !error && <Loading />}
      {workers && (
        <Table label="Workers" columns={COLUMNS}>
          {workers.map((worker) => (
            <Row key={worker.name} worker={worker} />
          ))}
        </Table>
      )}
      {workers?.length === 1 && (
        <p className="help">
          A host runs jobs too. With a PostgreSQL database, <code>jobwright worker</code> adds other machines.
        </p>
      )}
    </>
  );
}

function Row({ worker }: { readonly worker: WorkerStatus }): ReactNode {
  const { name, facts, load, queues, runs, version } = worker;
  const share = (used: number | undefined): ReactNode =>
    used === undefined ? <None /> : <Gauge used={used} most={100} text={`${used}%`} />;
  return (
    <tr>
      <th scope="row">
        <WorkerLink name={name} />
        <p className="help">{[facts.hostname, facts.os].filter(Boolean).join(", ")}</p>
      </th>
      <td>{roleOf(worker)}</td>
      <td>
        <WorkerState worker={worker} />
      </td>
      <td>
        <When instant={worker.leftAt ?? worker.joinedAt} />
      </td>
      <td>
        <div className="row wrap">
          {queues.map((queue) => (
            <QueueLink key={queue} name={queue} />
          ))}
          {queues.length === 0 && <None />}
        </div>
      </td>
      <td>{runs.running}</td>
      <td>{share(load?.cpu)}</td>
      <td>{share(load?.memory)}</td>
      <td>{version}</td>
    </tr>
  );
}
