import type { ReactNode } from "react";
import { hasStatus, requestJson } from "../api/request.js";
import { session } from "../api/session.js";
import { useLoad } from "../api/use-task.js";
import type { Identity } from "../../runtime/protocol/index.js";
import { Boundary } from "../ui/boundary.js";
import { Confirmations } from "../ui/dialog.js";
import { ErrorNotice, Loading, Toasts } from "../ui/feedback.js";
import { useStore } from "../ui/store.js";
import { lazyPart } from "./lazy-part.js";
import { LoginAgain, LoginPage, SetupPage } from "./login.js";
import { useSegments } from "./router.js";
import { HostWatch, TopBar } from "./top-bar.js";

const MonitorPage = lazyPart(() => import("../monitor/monitor-page.js"));
const RunPage = lazyPart(() => import("../runs/run-page.js"));
const AlertsPage = lazyPart(() => import("../alerts/alerts-page.js"));
const HistoryPage = lazyPart(() => import("../history/history-page.js"));
const SlasPage = lazyPart(() => import("../slas/slas-page.js"));
const QueuesSection = lazyPart(() => import("../queues/queues-section.js"));
const HomePage = lazyPart(() => import("../home/home-page.js"));
const EditorPage = lazyPart(() => import("../editor/editor-page.js"));
const ConnectionsPage = lazyPart(() => import("../connections/connections-page.js"));
const DocumentsSection = lazyPart(() => import("../documents/documents-section.js"));
const AuditPage = lazyPart(() => import("../audit/audit-page.js"));
const AccessPage = lazyPart(() => import("../access/access-page.js"));

/** Under which entry of the top bar a section is, if it has none of its own. */
const ENTRIES = new Map(Object.entries({ runs: "monitor", history: "monitor", workers: "queues", plan: "queues" }));

export function App(): ReactNode {
  return (
    <>
      <HostWatch />
      <Screen />
      <Confirmations />
      <Toasts />
    </>
  );
}

async function identify(): Promise<void> {
  try {
    session.set({ kind: "in", user: await requestJson<Identity>("GET", "/me", { logsIn: true }) });
  } catch (error) {
    if (!hasStatus(error, 401)) throw error;
    session.set({ kind: "out" });
  }
}

function Screen(): ReactNode {
  const state = useStore(session);
  const [section = "monitor", name, tab] = useSegments();
  const { error, reload } = useLoad(identify);
  if (state.kind === "unknown") {
    return <main className="page">{error ? <ErrorNotice error={error} retry={reload} /> : <Loading />}</main>;
  }
  if (!("user" in state)) return section === "setup" ? <SetupPage /> : <LoginPage />;
  return (
    <>
      <TopBar section={ENTRIES.get(section) ?? section} />
      <main>
        <Boundary key={`${section}/${name}`}>
          <Page {...{ section, name, tab }} />
        </Boundary>
      </main>
      {state.kind === "expired" && <LoginAgain name={state.user.name} />}
    </>
  );
}

function Page({ section, name, tab }: { section: string; name?: string; tab?: string }): ReactNode {
  if (section === "runs" && name !== undefined) return <RunPage id={name} />;
  if (section === "monitor" || section === "runs") return <MonitorPage />;
  if (section === "alerts") return <AlertsPage />;
  if (section === "history") return <HistoryPage kind={name} name={tab} />;
  if (section === "slas") return <SlasPage />;
  if ((ENTRIES.get(section) ?? section) === "queues") return <QueuesSection {...{ section, name }} />;
  if (section === "connections") return <ConnectionsPage />;
  if (section === "documents") return <DocumentsSection />;
  if (section === "audit") return <AuditPage />;
  if (section === "access") return <AccessPage />;
  return name === undefined ? <HomePage /> : <EditorPage name={name} tab={tab} />;
}
