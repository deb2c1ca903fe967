import { Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { WorkerDetail } from "../../../runtime/protocol/index.js";
import { useLiveJson } from "../../api/live.js";
import { route } from "../../api/request.js";
import { useMay } from "../../api/session.js";
import { useTitle } from "../../app/router.js";
import { Clocked } from "../../monitor/status.js";
import { Facts, SideCard } from "../../runs/cards.js";
import { Button } from "../../ui/button.js";
import { ErrorNotice, Notice } from "../../ui/feedback.js";
import { Absent, ChangeDialog, Gauge, Head, Part, QueueLink } from "../parts.js";
import { RunRows } from "./run-rows.js";
import { WorkerState, roleOf } from "./badges.js";

export function WorkerPage({ name }: { readonly name: string }): ReactNode {
  const path = route`/workers/${name}`;
  const live = useLiveJson<WorkerDetail>(path);
  const [isRemoving, setRemoving] = useState(false);
  const isAdmin = useMay("admin");
  useTitle(`Worker ${name}`);
  const { value: worker } = live;
  if (!worker) return <Absent noun="worker" live={live} />;
  const badges = (
    <>
      <WorkerState worker={worker} />
      <span className="muted">{roleOf(worker)}</span>
    </>
  );
  return (
    <div className="page">
      <Head noun="worker" name={name} badges={badges}>
        {isAdmin && worker.state !== "up" && (
          <Button icon={Trash2} onPress={() => setRemoving(true)}>
            Remove
          </Button>
        )}
      </Head>
      <ErrorNotice error={live.error} retry={live.reload} />
      <Absence worker={worker} />
      <div className="run-columns">
        <Part title="Unfinished runs">
          <RunRows label="Runs" runs={worker.activeRuns} none="No run is on it." />
        </Part>
        <Cards worker={worker} />
      </div>
      {isRemoving && (
        <ChangeDialog
          title={`Remove ${name}?`}
          action="Remove"
          danger
          send={["DELETE", path]}
          done={`Removed ${name}.`}
          onClose={() => setRemoving(false)}
        >
          <p>
            The runs that wait for its return end as interrupted. Their commands may still be running on its machine.
          </p>
        </ChangeDialog>
      )}
    </div>
  );
}

function Absence({ worker: { state, leftAt, awaitedUntil } }: { readonly worker: WorkerDetail }): ReactNode {
  if (state === "up") return null;
  return (
    <Notice tone={state === "lost" ? "warning" : "neutral"}>
      It {state === "lost" ? "fell silent" : "was stopped"} at <Clocked instant={leftAt} />.{" "}
      {awaitedUntil !== null && Date.parse(awaitedUntil) > Date.now() && (
        <>
          Runs that have a command there wait for its return until <Clocked instant={awaitedUntil} />.
        </>
      )}
    </Notice>
  );
}

function Cards({ worker }: { readonly worker: WorkerDetail }): ReactNode {
  const { load, facts, queues } = worker;
  const links = queues.map((queue) => <QueueLink key={queue} name={queue} />);
  return (
    <div className="run-side">
      {load && (
        <SideCard title="Load">
          <Facts
            facts={[
              ["CPU", <Gauge used={load.cpu} most={100} text={`${load.cpu}%`} />],
              ["Memory", <Gauge used={load.memory} most={100} text={`${load.memory}%`} />],
              ["Commands", <Gauge used={load.commands} most={load.limits.commands} />],
              ["Requests", <Gauge used={load.requests} most={load.limits.requests} />],
              ["Waiting for room", load.waiting],
            ]}
          />
        </SideCard>
      )}
      <SideCard title="Details">
        <Facts
          facts={[
            ["Takes", worker.queuedOnly ? "Only the jobs of its queues" : "Also jobs without a queue"],
            ["Queues", links.length > 0 && <span className="row wrap">{links}</span>],
            ["Address", worker.url],
            ["Joined", <Clocked instant={worker.joinedAt} />],
            ["Last heard", <Clocked instant={worker.seenAt} />],
            ["Version", worker.version],
            ["Machine", facts.hostname],
            ["System", `${facts.os} ${facts.osVersion}, ${facts.architecture}`],
            ["Processors", `${facts.cores} × ${facts.cpuModel}`],
            ["Memory", `${(facts.memory / 1024).toFixed(1)} GiB`],
          ]}
        />
      </SideCard>
    </div>
  );
}
