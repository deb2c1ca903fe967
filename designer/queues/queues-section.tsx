import type { ReactNode } from "react";
import { Link, useTitle } from "../app/router.js";
import "../runs/runs.css";
import { PlanView } from "./plan/plan-view.js";
import { QueueList } from "./queue-list.js";
import { QueuePage } from "./queue-page.js";
import "./queues.css";
import { WorkerList } from "./workers/worker-list.js";
import { WorkerPage } from "./workers/worker-page.js";

const VIEWS: Readonly<Record<string, string>> = { queues: "Queues", workers: "Workers", plan: "Plan" };

export default function QueuesSection({
  section,
  name,
}: {
  readonly section: string;
  readonly name?: string;
}): ReactNode {
  if (name === undefined || section === "plan") return <Views view={section} />;
  return section === "workers" ? <WorkerPage name={name} /> : <QueuePage name={name} />;
}

function Views({ view }: { readonly view: string }): ReactNode {
  useTitle(VIEWS[view] ?? "Queues");
  return (
    <div className="page">
      <h1>Queues</h1>
      <nav className="tabs queue-tabs" aria-label="Views">
        {Object.entries(VIEWS).map(([each, label]) => (
          <Link key={each} href={`/${each}`} aria-current={each === view ? "page" : undefined}>
            {label}
          </Link>
        ))}
      </nav>
      {view === "queues" && <QueueList />}
      {view === "workers" && <WorkerList />}
      {view === "plan" && <PlanView />}
    </div>
  );
}
