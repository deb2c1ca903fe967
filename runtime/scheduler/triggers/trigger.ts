// `triggers`: what starts a job or a folder, besides its schedule.
import type * as z from "zod";
import { type Place, field } from "../../definitions/index.js";
import { checkDuration } from "../durations.js";
import {
  type Mention,
  type Milestone,
  type Subject,
  checkLinkedName,
  checkOneOf,
  milestoneField,
  subjectIn,
  subjectKeys,
} from "../subject.js";
import { checkVariables, variablesField } from "../variables.js";
import { checkFile, fileField, fileWatchOf } from "./file.js";
import { checkMonitor, monitorField } from "./monitor.js";
import { checkWebhook, topicOfWebhook, webhookField } from "./webhook.js";

const { duration, flag, keys, optional, text } = field;

export const TRIGGER_TYPES = ["job", "folder", "file", "webhook", "monitor"] as const;

export const triggerField = keys({
  ...subjectKeys,
  server: optional(text.min(1), "The linked server that the job or folder is on."),
  on: optional(milestoneField, "What a run of it must do. Default: succeeded."),
  file: optional(fileField, "A file that arrives and stops growing: its path, or a map."),
  webhook: optional(webhookField, "A signed request."),
  monitor: optional(monitorField, "A computer or a page that fails."),
  name: optional(field.name, "Tells it from the other triggers here, so that it keeps its state through any edit."),
  description: optional(text, "What it is for."),
  enabled: optional(flag, "With false, it is ignored."),
  minInterval: optional(duration, "For how long it is ignored after it has fired."),
  variables: optional(variablesField, "Set only for the runs that it starts."),
});
export type TriggerDefinition = z.output<typeof triggerField>;

/** `place` is that of the document. */
export function checkTriggers(triggers: readonly TriggerDefinition[] = [], place: Place): void {
  const keys = new Set<string>();
  for (const [index, trigger] of triggers.entries()) {
    const at = place.at("triggers", index);
    checkOneOf(trigger, TRIGGER_TYPES, at, "a trigger");
    const subject = subjectIn(trigger);
    if (subject && trigger.server !== undefined) checkLinkedName(subject, at);
    for (const key of ["server", "on"] as const) {
      if (trigger[key] !== undefined && !subject) at.at(key).key.error(`"${key}" goes only with "job" or "folder"`);
    }
    if (trigger.file !== undefined) checkFile(trigger.file, at.at("file"));
    if (trigger.webhook) checkWebhook(trigger.webhook, at.at("webhook"));
    if (trigger.monitor) checkMonitor(trigger.monitor, at.at("monitor"));
    checkDuration(trigger.minInterval, at.at("minInterval"));
    checkVariables(trigger.variables ?? {}, at.at("variables"));
    if (keys.has(keyOfTrigger(trigger))) at.error("this trigger is here twice", { fix: "Give each its own name." });
    keys.add(keyOfTrigger(trigger));
  }
}

export function mentionsInTriggers(triggers: readonly TriggerDefinition[] = []): Mention[] {
  return triggers.flatMap((trigger, index): Mention[] => {
    const path = ["triggers", index];
    if (trigger.enabled === false) return [];
    if (trigger.server !== undefined) return [{ kind: "server", name: trigger.server, path: [...path, "server"] }];
    for (const type of ["webhook", "monitor"] as const) {
      const name = trigger[type]?.account;
      if (name !== undefined) return [{ kind: "account", name, path: [...path, type, "account"] }];
    }
    const subject = subjectIn(trigger);
    return subject ? [{ ...subject, path: [...path, subject.kind] }] : [];
  });
}

/** What a trigger on a run listens for. */
export function topicOfRun({ kind, name }: Subject, milestone: Milestone, server?: string): string {
  return JSON.stringify([milestone, kind, name, server ?? ""]);
}

/** How the host finds the triggers that something concerns. */
export function topicOfTrigger(trigger: TriggerDefinition): string {
  const subject = subjectIn(trigger);
  if (subject) return topicOfRun(subject, trigger.on ?? "succeeded", trigger.server);
  const { type, target } = sourceOf(trigger);
  if (trigger.file !== undefined) return JSON.stringify([type, target, fileWatchOf(trigger.file).on]);
  return trigger.webhook ? topicOfWebhook(target) : JSON.stringify([type, target]);
}

export function sourceOf(trigger: TriggerDefinition): { type: (typeof TRIGGER_TYPES)[number]; target: string } {
  const { file, webhook, monitor } = trigger;
  const subject = subjectIn(trigger);
  if (subject) return { type: subject.kind, target: subject.name };
  if (file !== undefined) return { type: "file", target: fileWatchOf(file).path };
  if (webhook) return { type: "webhook", target: webhook.endpoint };
  return { type: "monitor", target: monitor?.ping ?? monitor?.url ?? "" };
}

/** A trigger's state is kept for as long as this stays the same. */
export function keyOfTrigger(trigger: TriggerDefinition): string {
  return trigger.name ?? topicOfTrigger(trigger);
}

/** Whether the host has to look for itself, from time to time. */
export function isWatched(trigger: TriggerDefinition): boolean {
  return trigger.file !== undefined || trigger.monitor !== undefined;
}
