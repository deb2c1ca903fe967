import type { About } from "../../scheduler/index.js";
import type { Engine } from "../runs/engine.js";

export function consoleUrl({ settings, mode }: Engine, path: string): string {
  return (settings.publicUrl ?? mode.url) + path;
}

export function pageOf({ kind, name }: About, runId: string | null): string {
  if (runId !== null) return `/runs/${runId}`;
  if (kind === "worker" || kind === "queue") return `/${kind}s/${encodeURIComponent(name)}`;
  return kind === "host" ? "/alerts" : `/documents/${kind}/${encodeURIComponent(name)}`;
}
