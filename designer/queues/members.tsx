import type { ReactNode } from "react";
import { type CharacteristicValue, type MemberStatus, plainText } from "../../runtime/protocol/index.js";
import { Facts } from "../runs/cards.js";
import { Badge } from "../ui/feedback.js";
import { ago, count, sentence } from "../ui/words.js";
import { Gauge, None, QueueLink, Table, WorkerLink } from "./parts.js";

export function Members({ members }: { readonly members: readonly MemberStatus[] }): ReactNode {
  if (members.length === 0) return <p className="card muted">It has no members, so its runs wait.</p>;
  return (
    <Table label="Members" columns={["Member", "Worker", "Takes runs", "Running", "Characteristics"]}>
      {members.map(({ name, kind, worker, obstacle, running, limit, values }) => (
        <tr key={name}>
          <th scope="row">{kind === "queue" ? <QueueLink name={name} /> : name}</th>
          <td>{worker === null ? <None /> : <WorkerLink name={worker} />}</td>
          <td>
            <Badge tone={obstacle === null ? "good" : "warning"}>{obstacle === null ? "Yes" : "No"}</Badge>
            {obstacle !== null && <p className="help">{sentence(`it ${obstacle}`)}</p>}
          </td>
          <td>
            <Gauge used={running} most={limit} />
          </td>
          <td className="queue-values">
            <Characteristics values={values} />
          </td>
        </tr>
      ))}
    </Table>
  );
}

/** What documents declare comes first. The machine's own facts are many, and are folded away. */
export function Characteristics({ values }: { readonly values: readonly CharacteristicValue[] }): ReactNode {
  const [declared, facts] = [
    values.filter(({ source }) => source !== "machine"),
    values.filter(({ source }) => source === "machine"),
  ];
  const listed = (some: typeof values): ReactNode => (
    <Facts facts={some.map((each) => [each.name, <Value of={each} />])} />
  );
  if (values.length === 0) return <None />;
  return (
    <>
      {declared.length > 0 && listed(declared)}
      {facts.length > 0 && (
        <details className="queue-facts">
          <summary>{count(facts.length, "machine fact")}</summary>
          {listed(facts)}
        </details>
      )}
    </>
  );
}

function Value({ of: { value, source, failure, measuredAt } }: { readonly of: CharacteristicValue }): ReactNode {
  if (failure !== null) return <span className="message error">{sentence(failure)}</span>;
  if (value === null) return <None>Not measured yet</None>;
  return (
    <>
      <code>{plainText(value) || "(empty)"}</code>{" "}
      {source === "dynamic" && measuredAt !== null && <None>{ago(measuredAt)}</None>}
    </>
  );
}
