import { ChevronDown, LogOut, Moon, Sun } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { AlertCount, FailingChannels } from "../alerts/summary.js";
import { reachable, useUser } from "../api/session.js";
import { Button, IconButton } from "../ui/button.js";
import { Menu } from "../ui/menu.js";
import { useStore } from "../ui/store.js";
import { logOut } from "./login.js";
import logo from "./logo.svg";
import { Link } from "./router.js";
import { toggleTheme, useIsDark } from "./theme.js";

const SECTIONS = {
  monitor: "Monitor",
  alerts: "Alerts",
  slas: "SLAs",
  queues: "Queues",
  documents: "Documents",
  plugins: "Plug-ins",
  connections: "Connections",
  audit: "Audit",
  access: "Access",
};
const PROBE_INTERVAL = 1000;

export function TopBar({ section }: { readonly section: string }): ReactNode {
  const { name, role } = useUser();
  const isDark = useIsDark();
  return (
    <header className="top-bar">
      <Link href="/" className="brand">
        <img src={logo} alt="" />
        Jobwright
      </Link>
      <nav aria-label="Sections" className="grow">
        {Object.entries(SECTIONS).map(([each, label]) => (
          <Link key={each} href={`/${each}`} aria-current={each === section ? "page" : undefined}>
            {label}
            {each === "alerts" && <AlertCount />}
          </Link>
        ))}
      </nav>
      <FailingChannels />
      <IconButton label={isDark ? "Light theme" : "Dark theme"} icon={isDark ? Sun : Moon} onPress={toggleTheme} />
      <Menu entries={[{ label: "Log out", help: `You have the ${role} role.`, icon: LogOut, onAction: logOut }]}>
        <Button variant="quiet">
          {name}
          <ChevronDown aria-hidden />
        </Button>
      </Menu>
    </header>
  );
}

/** Says that the host is away, until it answers again. */
export function HostWatch(): ReactNode {
  const isThere = useStore(reachable);
  useEffect(() => {
    if (isThere) return undefined;
    const timer = setInterval(() => {
      fetch("/healthz").then(
        () => reachable.set(true),
        () => undefined,
      );
    }, PROBE_INTERVAL);
    return () => clearInterval(timer);
  }, [isThere]);
  return (
    <div role="status">
      {!isThere && (
        <p className="host-away">
          The host does not answer, so what you see may be out of date. You can go on editing: drafts are kept in this
          browser.
        </p>
      )}
    </div>
  );
}
