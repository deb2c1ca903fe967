// How alerts are written: the rules of a `kind: alert`, and `alerts` on a job, a folder or a queue.
import * as z from "zod";
import { field } from "../../definitions/index.js";
import { subjectKeys } from "../subject.js";
import { ALERT_TYPES, SEVERITIES } from "./types.js";

const { duration, flag, keys, oneOrMany, optional, text, textMap, word } = field;

const TEMPLATES = "It can hold {{templates}} and ${variables}.";

/** As `oneOrMany`. A fault is told of the first branch that has the value's shape, and a word seems to have any. */
function manyOrOne<T>(schema: z.ZodType<T>): z.ZodType<T | T[]> {
  return z.union([z.array(schema), schema]);
}

const wording = {
  subject: optional(text.min(1), `One line. ${TEMPLATES} Default: what happened to what.`),
  text: optional(text.min(1), `${TEMPLATES} Default: the reason, the last lines of output, and a link.`),
};

const consoleField = keys({
  priority: optional(word("normal", "high"), "Default: high for a critical alert, else normal."),
  about: optional(word("run", "definition"), "What it leads to. Default: the run."),
  ...wording,
});

const attachmentField = z.union([
  keys({
    file: text.min(1).describe(`A path on the host, which the job's account must be able to read. ${TEMPLATES}`),
  }),
  word("output", "tail"),
]);

const messageKeys = {
  channel: text.min(1).describe("The name of a channel."),
  to: optional(oneOrMany(text.min(1)), "Recipients, in place of the channel's own."),
  cc: optional(oneOrMany(text.min(1)), "Recipients of a copy."),
  bcc: optional(oneOrMany(text.min(1)), "Recipients of a blind copy."),
  ...wording,
  priority: optional(word("low", "normal", "high"), "Of the message."),
  fields: optional(textMap, "For the channel: its plug-in's attributes, or the message's headers."),
  attach: optional(manyOrOne(attachmentField), "The run's output, its tail, or files."),
};
const sendField = keys(messageKeys);

export const INCIDENT_ACTIONS = ["open", "update", "resolve", "close"] as const;
const incidentField = keys({
  ...messageKeys,
  action: optional(word(...INCIDENT_ACTIONS), "Default: it opens, and resolves by itself at the next success."),
});

const startField = keys({
  ...subjectKeys,
  variables: optional(textMap, `Values for that run, which stay text. ${TEMPLATES}`),
});

export const COVERAGES = ["folder", "jobs", "all"] as const;
export type Coverage = (typeof COVERAGES)[number];
const covers = optional(
  word(...COVERAGES),
  "On a folder: the folder itself (default), the jobs in it at any depth, or all that is in it and itself.",
);

const ruleKeys = {
  when: optional(manyOrOne(word(...ALERT_TYPES)), "The types that raise it. Default: failed."),
  after: optional(duration, "For waiting, blocked and pending: only once that has lasted this long."),
  covers,
  kinds: optional(oneOrMany(text.min(1)), "Only for these kinds of document, such as job or calendar."),
  names: optional(oneOrMany(text.min(1)), 'Only for these names. One that ends in "/" stands for all in that folder.'),
  severity: optional(word(...SEVERITIES), "Default: that of the type."),
  ...wording,
  console: optional(
    z.union([consoleField, flag, word("normal", "high")]),
    "It waits in the console to be acknowledged. Default: true if the rule has no other action.",
  ),
  send: optional(oneOrMany(z.union([text.min(1), sendField])), "Channels to send it to."),
  incident: optional(oneOrMany(z.union([text.min(1), incidentField])), "Channels on which it is an incident."),
  start: optional(oneOrMany(z.union([text.min(1), startField])), "Jobs or folders to start."),
  group: optional(flag, "False sends each alert of a storm by itself. Default: true."),
};
const alertRuleField = keys(ruleKeys);

const use = optional(text.min(1), 'The name of a shared alert, in place of a rule. Only "covers" goes with it.');

export const alertsField = oneOrMany(z.union([text.min(1), keys({ use, ...ruleKeys })]));

export const sharedAlertKeys = {
  everywhere: optional(flag, "It holds for the whole host, without being named. Only an administrator writes this."),
  rules: z.array(alertRuleField).describe("What raises an alert, and what is then done."),
};

export type AlertRule = z.output<typeof alertRuleField>;
export type AlertsValue = z.output<typeof alertsField>;
export type ConsoleAction = z.output<typeof consoleField>;
export type Attachment = z.output<typeof attachmentField>;
export type SendAction = z.output<typeof sendField>;
export type IncidentAction = z.output<typeof incidentField>;
export type StartAction = z.output<typeof startField>;
export type SharedAlert = z.output<z.ZodObject<typeof sharedAlertKeys>>;
