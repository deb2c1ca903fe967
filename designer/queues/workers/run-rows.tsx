import type { ReactNode } from "react";
import type { Run } from "../../../runtime/protocol/index.js";
import { Clocked, RunName, StatusBadge } from "../../monitor/status.js";
import { sentence } from "../../ui/words.js";
import { Table } from "../parts.js";

/** Unfinished runs, each with what it does or waits for. */
export function RunRows(props: {
  readonly label: string;
  readonly runs: readonly Run[];
  readonly none: string;
}): ReactNode {
  const { label, runs, none } = props;
  if (runs.length === 0) return <p className="card muted">{none}</p>;
  return (
    <Table label={label} columns={["Job", "Status", "Due", "Reason"]}>
      {runs.map((run) => (
        <tr key={run.id}>
          <th scope="row">
            <RunName run={run} />
          </th>
          <td>
            <StatusBadge run={run} />
          </td>
          <td className="queue-narrow">
            <Clocked instant={run.scheduledFor} />
          </td>
          <td>{run.reason && sentence(run.reason)}</td>
        </tr>
      ))}
    </Table>
  );
}
