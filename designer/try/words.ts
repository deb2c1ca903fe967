import type { CallEvent } from "./timeline.js";

export const SLOTS: Record<Exclude<CallEvent["slot"], "main">, string> = {
  verify: "Poll",
  capture: "Progress",
  preRequest: "Find the log",
  output: "Log",
  abort: "On abort",
};

/** For the steps that the engine names. */
export const STEP_TITLES = new Map([
  ["pre", "Before"],
  ["post", "After"],
  ["connectionTest", "Connection test"],
]);

export function duration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  return ms < 120_000 ? `${Number((ms / 1000).toFixed(1))} s` : `${Math.round(ms / 60_000)} min`;
}

export function shortened(text: string, most = 200): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}
