import { Layers } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { QueueSummary } from "../../runtime/protocol/index.js";
import { useLive } from "../api/live.js";
import { listAll } from "../api/request.js";
import { Link } from "../app/router.js";
import { Empty, ErrorNotice, Loading } from "../ui/feedback.js";
import { TextInput } from "../ui/inputs.js";
import { count } from "../ui/words.js";
import { Gauge, None, QueueLink, Table, WorkerLink } from "./parts.js";
import { QueueState } from "./queue-state.js";

/** With more than this, there is a field to find one. */
const AT_A_GLANCE = 15;

const fetchQueues = (signal: AbortSignal): Promise<QueueSummary[]> => listAll("/queue-status", signal);

export function QueueList(): ReactNode {
  const { value: queues, error, reload } = useLive(fetchQueues);
  const [search, setSearch] = useState("");
  const found = queues?.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase())) ?? [];
  return (
    <>
      <ErrorNotice error={error} retry={reload} />
      {!queues && !error && <Loading />}
      {queues?.length === 0 && (
        <div className="card">
          <Empty icon={Layers} title="There are no queues" actions={<Link href="/documents">Go to the documents</Link>}>
            An execution queue runs jobs on one worker, up to a limit, and a generic queue shares them among several.
            Each is a document of the kind <code>queue</code>.
          </Empty>
        </div>
      )}
      {(search !== "" || found.length > AT_A_GLANCE) && (
        <div className="row">
          <TextInput label="Name" hideLabel placeholder="Find a queue" value={search} onChange={setSearch} />
        </div>
      )}
      {search !== "" && found.length === 0 && <p className="card muted">No queue matches.</p>}
      {found.length > 0 && (
        <Table label="Queues" columns={["Queue", "State", "Type", "Runs on", "Running", "Waiting"]}>
          {found.map((queue) => (
            <Row key={queue.name} queue={queue} />
          ))}
        </Table>
      )}
    </>
  );
}

function Row({ queue }: { readonly queue: QueueSummary }): ReactNode {
  const { name, description, type, worker, memberCount, running, limit, waiting } = queue;
  return (
    <tr>
      <th scope="row">
        <QueueLink name={name} />
        {description !== null && <p className="help">{description}</p>}
      </th>
      <td>
        <QueueState queue={queue} />
      </td>
      <td>{queue.managed ? "Managed" : type === "generic" ? "Generic" : "Execution"}</td>
      <td>
        {type === "generic" ? count(memberCount, "member") : worker === null ? <None /> : <WorkerLink name={worker} />}
      </td>
      <td>
        <Gauge used={running} most={limit} />
      </td>
      <td>{waiting > 0 ? <strong>{waiting.toLocaleString("en")}</strong> : <None>0</None>}</td>
    </tr>
  );
}
