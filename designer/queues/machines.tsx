import { type ReactNode, useState } from "react";
import { type Fleet, MOST_MACHINES, type ManagedMachine } from "../../runtime/protocol/index.js";
import { useLiveJson } from "../api/live.js";
import { route } from "../api/request.js";
import { Clocked } from "../monitor/status.js";
import { Button } from "../ui/button.js";
import { Badge, ErrorNotice, Loading, Notice, type Tone } from "../ui/feedback.js";
import { errorIf } from "../ui/field.js";
import { TextInput } from "../ui/inputs.js";
import { When } from "../ui/when.js";
import { capital, count, sentence } from "../ui/words.js";
import { ChangeDialog, Gauge, None, Part, Table, WorkerLink } from "./parts.js";

const TONES: Partial<Record<ManagedMachine["state"], Tone>> = { creating: "info", starting: "info", running: "good" };

/** Of a managed queue. */
export function Machines({ queue, mayManage }: { readonly queue: string; readonly mayManage: boolean }): ReactNode {
  const { value: fleet, error, reload } = useLiveJson<Fleet>(route`/queues/${queue}/machines`);
  const [isAsking, setAsking] = useState(false);
  const [doomed, setDoomed] = useState<string>();
  if (!fleet) return error ? <ErrorNotice error={error} retry={reload} /> : <Loading />;
  const change = mayManage && !fleet.smart && (
    <Button small onPress={() => setAsking(true)}>
      Change the number
    </Button>
  );
  return (
    <Part title="Machines" action={change}>
      <p className="muted">{wishOf(fleet)}</p>
      {fleet.cause !== null && (
        <Notice tone="warning">
          {sentence(fleet.cause)}{" "}
          {fleet.retryAt !== null && (
            <>
              The next try is at <Clocked instant={fleet.retryAt} />.
            </>
          )}
        </Notice>
      )}
      {fleet.machines.length === 0 ? (
        <p className="card muted">It has no machines.</p>
      ) : (
        <Table label="Machines" columns={["Machine", "State", "Since", "Jobs", "Address", ""]}>
          {fleet.machines.map((machine) => (
            <Row key={machine.name} machine={machine} limit={fleet.limit} onEnd={mayManage ? setDoomed : undefined} />
          ))}
        </Table>
      )}
      {isAsking && <NumberDialog fleet={fleet} onClose={() => setAsking(false)} />}
      {doomed !== undefined && (
        <ChangeDialog
          title={`Terminate ${doomed}?`}
          action="Terminate"
          danger
          send={["POST", route`/machines/${doomed}/terminate`]}
          done={`${doomed} will be terminated.`}
          onClose={() => setDoomed(undefined)}
        >
          <p>
            Its runs end first. The machine is then deleted at its provider, and the queue makes another if it needs
            one.
          </p>
        </ChangeDialog>
      )}
    </Part>
  );
}

function wishOf({ plugin, smart, wanted, requested, written }: Fleet): string {
  const wish = `It wants ${count(wanted, "machine")} from ${plugin}`;
  if (smart) return `${wish} now, and keeps between ${smart.minimum} and ${smart.maximum} as its work demands.`;
  return requested === written ? `${wish}.` : `${wish}, on an operator's word. Its document asks for ${written}.`;
}

function Row(props: {
  readonly machine: ManagedMachine;
  readonly limit: number;
  readonly onEnd?: (name: string) => void;
}): ReactNode {
  const {
    machine: { name, state, since, connected, jobs, address, cause, outdated, terminatesAt },
    limit,
    onEnd,
  } = props;
  return (
    <tr>
      <th scope="row">{connected ? <WorkerLink name={name} /> : name}</th>
      <td>
        <Badge tone={cause === null ? TONES[state] : "error"}>{capital(state)}</Badge>{" "}
        {outdated && <Badge tone="warning">Outdated</Badge>}
        {cause !== null && <p className="help">{sentence(cause)}</p>}
        {terminatesAt !== null && (
          <p className="help">
            Kept until <Clocked instant={terminatesAt} />
          </p>
        )}
      </td>
      <td>
        <When instant={since} />
      </td>
      <td>
        <Gauge used={jobs} most={limit} />
      </td>
      <td>{address ?? <None />}</td>
      <td className="actions">
        {onEnd && state !== "terminating" && (
          <Button small variant="quiet" aria-label={`Terminate ${name}`} onPress={() => onEnd(name)}>
            Terminate
          </Button>
        )}
      </td>
    </tr>
  );
}

function NumberDialog({ fleet, onClose }: { readonly fleet: Fleet; readonly onClose: () => void }): ReactNode {
  const [text, setText] = useState(String(fleet.requested ?? ""));
  const requested = text.trim() === "" ? null : Number(text);
  const isWrong = !/^\s*\d*\s*$/.test(text) || (requested ?? 0) > MOST_MACHINES;
  return (
    <ChangeDialog
      title="Change the number of machines"
      action="Change"
      send={["PUT", route`/queues/${fleet.queue}/machines`, { requested }]}
      done={`Asked for ${count(requested ?? fleet.written ?? 0, "machine")}.`}
      isIncomplete={isWrong}
      onClose={onClose}
    >
      <TextInput
        label="Machines"
        help={`It holds until the document's number changes. Leave it empty to go back to that, which is ${fleet.written}.`}
        problems={errorIf(isWrong && `write a whole number from 0 to ${MOST_MACHINES}`)}
        value={text}
        onChange={setText}
        autoFocus
      />
    </ChangeDialog>
  );
}
