import { ROLES, type Role } from "../steps/parts.js";

/** For the steps that the engine names. */
export const STEP_TITLES = new Map<string, string>(
  (["pre", "post", "connectionTest"] as const).map((name) => [name, ROLES[name].title]),
);

// Other quoted text is matched only to be passed over: it is the author's, or a reply's.
const ENGINE_WORDS =
  /\b([Ss]tep) "(pre|post|connectionTest)"|"[^"]*"|\b(verify|capture|output|preRequest|abort)(?= rule \d| timed out after | of step "| call failed)/g;

/** The engine's reasons call the parts of a plug-in by their keys in the YAML. */
export function reasonInFormWords(reason: string): string {
  return reason.replace(ENGINE_WORDS, (all, step?: string, name?: Role, slot?: Role) => {
    if (name) return `${step} "${ROLES[name].title}"`;
    return slot ? `“${ROLES[slot].title}”` : all;
  });
}

export function duration(ms: number): string {
  if (ms < 1000) return `${Math.round(ms)} ms`;
  return ms < 120_000 ? `${Number((ms / 1000).toFixed(1))} s` : `${Math.round(ms / 60_000)} min`;
}

export function shortened(text: string, most = 200): string {
  return text.length > most ? `${text.slice(0, most)}…` : text;
}
