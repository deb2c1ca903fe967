// The keys that jobs and folders share.
import * as z from "zod";
import { checkSchedule, checkZone, scheduleField, scheduleReferences } from "../calendar/index.js";
import { type Place, field } from "../definitions/index.js";
import { alertsField, checkAlerts, mentionsInAlerts } from "./alerts/index.js";
import { checkCyclic, cyclicField } from "./cyclic.js";
import { checkExpect, expectField, mentionsInExpect } from "./expectations/expect.js";
import { checkSla, slaField } from "./expectations/sla.js";
import { checkNeeds, mentionsInNeeds, needField } from "./needs.js";
import { priorityField } from "./priority.js";
import { everyMemberField } from "./queues/every-member.js";
import { checkRequires, requiresField } from "./queues/requires.js";
import { channelsOfNotices, checkReactions, mentionsInReactions, reactionField } from "./reactions.js";
import type { Mention, Subject } from "./subject.js";
import { checkTriggers, mentionsInTriggers, triggerField } from "./triggers/trigger.js";
import { checkVariables, variablesField } from "./variables.js";
import { checkWindow, keepActiveField, windowField } from "./window.js";

const { count, flag, oneOrMany, optional, text, word } = field;

export const schedulingKeys = {
  schedule: optional(scheduleField, "When it starts: a rule, a list of rules, or the name of a schedule."),
  zone: optional(text.min(1), "The time zone of its schedule, window and dates. Default: its folder's, or the host's."),
  paused: optional(flag, "Neither its schedule nor its triggers start it. It can still be started by hand."),
  missed: optional(word("once", "all", "skip"), "For starts that were missed while no host ran. Default: once."),
  overlap: optional(word("skip", "wait", "allow"), "For a start while the last run is still going."),
  triggers: optional(z.array(triggerField), "What else starts it."),
  needs: optional(oneOrMany(needField), "What must hold before it starts."),
  window: optional(windowField, "The times of day between which it may start."),
  keepActive: optional(keepActiveField, "For how many days after its own a run may wait, or forever."),
  cyclic: optional(cyclicField, "Runs it again and again, on the same business date."),
  newCycle: optional(flag, "Each run begins a cycle of its own, which passes to the runs that it starts."),
  confirm: optional(flag, "Each run waits until an operator confirms it."),
  uses: optional(
    z.record(z.string(), z.union([count(1), word("exclusive")])),
    "The resources that a run holds: how many of each, or exclusive.",
  ),
  queue: optional(text.min(1), "The queue that decides where it runs. Default: its folder's, or any worker."),
  requires: optional(requiresField, "The characteristics that a member of its queue must have to run it."),
  everyMember: optional(
    everyMemberField,
    "It runs once on each member of its queue; or with `available`, on those that can take it now.",
  ),
  priority: optional(
    priorityField,
    "A higher one comes first in the line for a resource, a queue or a slot. Default: 0.",
  ),
  expect: optional(expectField, "When a run should start, how long it should take, and when one should be made."),
  sla: optional(slaField, "The deadline by which it must have succeeded, or the time within which it must."),
  on: optional(z.array(reactionField), "What is done when a run starts or ends."),
  alerts: optional(alertsField, "The names of shared alerts, and rules of its own."),
  account: optional(text.min(1), "The account whose user, credentials and variables it runs with."),
  variables: optional(variablesField, "Its own variables. They come before those of the folders around it."),
};

export const folderKeys = {
  ...schedulingKeys,
  newDay: optional(
    text,
    "The time at which a business day begins. Default: that of the folder around it, or the host's.",
  ),
  missing: optional(word("ignore", "wait"), "For a need on a job that is not in the folder run. Default: ignore."),
};

/** A job's or a folder's keys. */
export interface Scheduled extends z.output<z.ZodObject<typeof folderKeys>> {
  readonly name: string;
  readonly disabled?: boolean;
}

export function checkScheduling(definition: Scheduled, place: Place, kind: Subject["kind"]): void {
  if (definition.schedule !== undefined) checkSchedule(definition.schedule, place.at("schedule"));
  if (definition.zone !== undefined) checkZone(definition.zone, place.at("zone"));
  checkTriggers(definition.triggers, place);
  checkNeeds(definition.needs, place);
  checkWindow(definition.window, place.at("window"));
  checkRequires(definition.requires, place.at("requires"));
  checkCyclic(definition.cyclic, place.at("cyclic"));
  checkExpect(definition.expect, place.at("expect"));
  checkSla(definition.sla, place.at("sla"));
  checkReactions(definition.on, place, kind);
  checkAlerts(definition.alerts, place, kind);
  checkVariables(definition.variables ?? {}, place.at("variables"));
}

export function mentionsIn(definition: Scheduled): Mention[] {
  const { schedule, triggers, needs, uses = {}, on, alerts, account, expect, sla, queue } = definition;
  const ofSchedule = schedule === undefined ? [] : scheduleReferences(schedule);
  return [
    ...ofSchedule.map((each) => ({ ...each, path: ["schedule", ...each.path] })),
    ...mentionsInTriggers(triggers),
    ...mentionsInNeeds(needs),
    ...mentionsInReactions(on),
    ...channelsOfNotices(on),
    ...mentionsInAlerts(alerts),
    ...mentionsInExpect(expect),
    ...scheduleReferences(sla?.days, "sla", "days"),
    ...Object.keys(uses).map((name) => ({ kind: "resource", name, path: ["uses", name] })),
    ...(queue === undefined ? [] : [{ kind: "queue", name: queue, path: ["queue"] }]),
    ...(account === undefined ? [] : [{ kind: "account", name: account, path: ["account"] }]),
  ];
}
