// Which rules hold for a job, a folder or another document.
import { toList } from "../../definitions/index.js";
import type { AlertRule, AlertsValue, Coverage, SharedAlert } from "./rules.js";

/** What an alert is about: a document, or the host, whose name is empty. */
export interface About {
  readonly kind: string;
  readonly name: string;
}

export interface PlacedRule {
  readonly rule: AlertRule;
  /** The document in which it is written, as KIND/NAME. */
  readonly source: string;
  /** The same wherever a shared rule is named. */
  readonly key: string;
}

export interface RuleSources {
  /** The `alerts` of the job or folder itself, and of the folders around it. */
  readonly attached: readonly (About & { readonly alerts: AlertsValue })[];
  /** Those that are named there, and those that hold everywhere. None is disabled. */
  readonly shared: ReadonlyMap<string, SharedAlert>;
}

export function sharedNamesIn(alerts: AlertsValue): string[] {
  return toList(alerts).flatMap((item) => (typeof item === "string" ? item : (item.use ?? [])));
}

/** Each once, by however many ways it is reached. */
export function rulesCovering(about: About, { attached, shared }: RuleSources): PlacedRule[] {
  const found = new Map<string, PlacedRule>();
  const add = (rule: AlertRule, source: string, index: number): void => {
    const key = `${index} ${source}`;
    if (isWanted(rule, about)) found.set(key, { rule, source, key });
  };
  for (const holder of attached) {
    for (const [index, written] of toList(holder.alerts).entries()) {
      const item = typeof written === "string" ? { use: written } : written;
      if (item.use === undefined) {
        if (reaches(holder, item.covers, about)) add(item, `${holder.kind}/${holder.name}`, index);
        continue;
      }
      for (const [place, rule] of shared.get(item.use)?.rules.entries() ?? [])
        if (reaches(holder, item.covers ?? rule.covers, about)) add(rule, `alert/${item.use}`, place);
    }
  }
  for (const [name, { everywhere, rules }] of shared)
    if (everywhere) for (const [place, rule] of rules.entries()) add(rule, `alert/${name}`, place);
  return [...found.values()];
}

function reaches(holder: About, covers: Coverage | undefined, about: About): boolean {
  if (holder.kind === about.kind && holder.name === about.name) return holder.kind !== "folder" || covers !== "jobs";
  return covers === "all" || (covers === "jobs" && about.kind === "job");
}

function isWanted({ kinds, names }: AlertRule, { kind, name }: About): boolean {
  const fits = (wanted: string): boolean => (wanted.endsWith("/") ? name.startsWith(wanted) : name === wanted);
  return (kinds === undefined || toList(kinds).includes(kind)) && (names === undefined || toList(names).some(fits));
}
