// What the alerts page shows, as its address keeps it.
import { queryOf, readQuery } from "../api/query.js";

export const TABS = { alerts: "Alerts", incidents: "Incidents", channels: "Channels" };
const KEYS = ["tab", "status", "severity", "type", "search", "run", "after", "alert", "incident"] as const;

export type Address = Partial<Record<(typeof KEYS)[number], string>>;

export function readAddress(search: string): Address {
  return readQuery(search, KEYS);
}

export function alertsPath(address: Address): string {
  return `/alerts${queryOf(address)}`;
}

/** Both lists begin with what is open. */
export function statusOf({ status = "open" }: Address): string | undefined {
  return status === "all" ? undefined : status;
}

export function documentPath({ kind, name }: { readonly kind: string; readonly name: string }): string {
  // A worker has no document.
  if (kind === "worker") return `/workers/${encodeURIComponent(name)}`;
  return `/documents/${encodeURIComponent(kind)}/${encodeURIComponent(name)}`;
}
