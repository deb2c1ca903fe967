import { type ReactNode, useCallback, useState } from "react";
import {
  type AllocationPlan,
  type Page,
  type PlanEntry,
  type PlannedQueue,
  describeActor,
} from "../../../runtime/protocol/index.js";
import { usePermissions } from "../../api/permissions.js";
import { queryOf } from "../../api/query.js";
import { requestJson, route } from "../../api/request.js";
import { useLoad } from "../../api/use-task.js";
import { Link } from "../../app/router.js";
import { useLast } from "../../documents/use-last.js";
import { Clocked } from "../../monitor/status.js";
import { Button } from "../../ui/button.js";
import { Badge, ErrorNotice, Loading } from "../../ui/feedback.js";
import { Checkbox, TextInput } from "../../ui/inputs.js";
import { clock, span } from "../../ui/time.js";
import { count, sentence } from "../../ui/words.js";
import { None, Part, Table } from "../parts.js";
import { OverrideDialog } from "./dialogs.js";
import { Timeline } from "./timeline.js";

const MOST_LOADED = 5000;
const A_PAGE = 50;

async function fetchEntries(query: object, signal: AbortSignal): Promise<Page<PlanEntry>> {
  const items: PlanEntry[] = [];
  let next: string | null = "";
  while (next !== null && items.length < MOST_LOADED) {
    const path: string = `/allocation/entries${queryOf({ ...query, after: next, limit: 1000 })}`;
    const page = await requestJson<Page<PlanEntry>>("GET", path, { signal });
    items.push(...page.items);
    next = page.next;
  }
  return { items, next };
}

export function QueuePlan({ plan, queue }: { readonly plan: AllocationPlan; readonly queue: PlannedQueue }): ReactNode {
  const { name } = queue;
  // The entries are asked for again only once they have changed.
  const edition = JSON.stringify([{ date: plan.date, queue: name }, plan.madeAt, plan.version]);
  const loaded = useLoad(
    useCallback((signal) => fetchEntries((JSON.parse(edition) as [object])[0], signal), [edition]),
  );
  const page = useLast(loaded.value);
  const [chosen, setChosen] = useState<PlanEntry>();
  const choose = usePermissions({ kind: "queue", name }).may("manage") ? setChosen : undefined;
  if (!page) return loaded.error ? <ErrorNotice error={loaded.error} retry={loaded.reload} /> : <Loading />;
  return (
    <>
      <ErrorNotice error={loaded.error} retry={loaded.reload} />
      <Timeline plan={plan} queue={queue} entries={page.items} onChoose={choose} />
      {page.next !== null && (
        <p className="help">
          These are the day's first {count(MOST_LOADED, "start")}. <code>jobwright plan</code> lists all.
        </p>
      )}
      <Starts entries={page.items.filter(({ fixed }) => !fixed)} onChoose={choose} />
      {chosen && <OverrideDialog entry={chosen} onClose={() => setChosen(undefined)} />}
    </>
  );
}

type Choose = (entry: PlanEntry) => void;

function Starts({
  entries,
  onChoose,
}: {
  readonly entries: readonly PlanEntry[];
  readonly onChoose?: Choose;
}): ReactNode {
  const [search, setSearch] = useState("");
  const [hasPast, setHasPast] = useState(false);
  const [shown, setShown] = useState(A_PAGE);
  const [now, text] = [Date.now(), search.trim().toLowerCase()];
  const named = entries.filter(({ job }) => job.toLowerCase().includes(text));
  const found = named.filter(({ end }) => hasPast || Date.parse(end) >= now);
  const lack =
    named.length > 0 ? `None is to come, and ${count(named.length, "past start")} can be shown.` : "No start matches.";
  const filters = (
    <div className="row wrap plan-filters">
      <Checkbox label="Also those that are past" checked={hasPast} onChange={setHasPast} />
      <TextInput label="Job" hideLabel placeholder="Find a job" value={search} onChange={setSearch} />
    </div>
  );
  return (
    <Part title="Starts" action={filters}>
      {found.length === 0 ? (
        <p className="card muted">
          {entries.length === 0 ? "No schedule starts a job of this queue on that day." : lack}
        </p>
      ) : (
        <Table label="Starts" columns={["Job", "Due", "Expected start", "Takes", "Member", ""]}>
          {found.slice(0, shown).map((entry) => (
            <Row key={`${entry.job} ${entry.at}`} entry={entry} onChoose={onChoose} />
          ))}
        </Table>
      )}
      {found.length > shown && (
        <div className="row">
          <Button onPress={() => setShown(shown * 2)}>Show more</Button>
        </div>
      )}
    </Part>
  );
}

function Row({ entry, onChoose }: { readonly entry: PlanEntry; readonly onChoose?: Choose }): ReactNode {
  const { job, at, start, end, member, basis, reason, override, choices } = entry;
  return (
    <tr>
      <th scope="row">
        <Link href={route`/history/job/${job}`}>{job}</Link>
      </th>
      <td>
        <Clocked instant={at} />
      </td>
      <td>{member === null ? <None /> : <Clocked instant={start} />}</td>
      <td>
        {span(Date.parse(end) - Date.parse(start))} {basis === "guess" && <None>(a guess: no past run)</None>}
      </td>
      <td>
        {member ?? <Badge tone="error">None</Badge>}{" "}
        {override && <Badge tone="warning">Chosen by {describeActor(override.by)}</Badge>}
        {reason !== null && <p className="help">{sentence(reason)}</p>}
      </td>
      <td className="actions">
        {onChoose && choices.length > 0 && (
          <Button small variant="quiet" aria-label={`Override ${job} at ${clock(at)}`} onPress={() => onChoose(entry)}>
            Override
          </Button>
        )}
      </td>
    </tr>
  );
}
