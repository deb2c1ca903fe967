// What can be told of alert rules without other documents, and which documents they name.
import { type Place, suggest, toList } from "../../definitions/index.js";
import { checkDuration } from "../durations.js";
import { type Mention, type Subject, checkOneOf, subjectIn } from "../subject.js";
import { isVariableName } from "../variables.js";
import { consoleOf, messagesOf, startsOfRule, typesOfRule } from "./actions.js";
import type { AlertRule, AlertsValue } from "./rules.js";
import { checkAlertText } from "./templates.js";
import { ALERT_KINDS, ALERT_TYPES, type AlertType, LASTING_TYPES, factsOfAlertType } from "./types.js";

/** Of rules in a list, and of each action in a rule. */
const MOST = 100;
const LONGEST_TEXT = 16_384;
const QUEUE_TYPES = [...ALERT_TYPES.filter((type) => type.startsWith("queue.")), "modified"];
const WITH_TEMPLATES = ["subject", "text", "to", "cc", "bcc", "fields", "variables", "file"];

type Holder = Subject["kind"] | "queue";

/** `place` is that of the document. A path to an item also finds one that is written without a list. */
export function checkAlerts(alerts: AlertsValue | undefined, place: Place, kind: Holder): void {
  const items = toList(alerts);
  checkCount(items, place.at("alerts"));
  for (const [index, item] of items.entries()) {
    if (typeof item === "string") continue;
    const at = place.at("alerts", ...step(alerts, index));
    if (kind !== "folder" && item.covers) at.at("covers").key.error('"covers" is for the alerts of a folder');
    if (item.use === undefined) checkRule(item, at, item.covers === "all" ? undefined : kind);
    else
      for (const key of Object.keys(item).filter((each) => each !== "use" && each !== "covers"))
        at.at(key).key.error(`"${key}" cannot go with "use"`);
  }
}

export function checkSharedRules(rules: readonly AlertRule[], place: Place): void {
  checkCount(rules, place);
  for (const [index, rule] of rules.entries()) checkRule(rule, place.at(index));
}

function step(written: unknown, index: number): number[] {
  return Array.isArray(written) ? [index] : [];
}

function checkCount({ length }: readonly unknown[], place: Place): void {
  if (length > MOST) place.error(`this list can have at most ${MOST} items`);
}

/** Without a holder, it can be about anything. */
function checkRule(rule: AlertRule, at: Place, holder?: Holder): void {
  const types = typesOfRule(rule);
  if (types.length === 0) at.at("when").lacks('"when" needs a type');
  if (holder === "queue" && rule.when === undefined)
    at.lacks('the alert of a queue needs "when"', { fix: `Write some of ${QUEUE_TYPES.join(", ")}.` });
  else if (holder) for (const [index, type] of types.entries()) checkIsAbout(holder, type, at.at("when", index));
  for (const [index, kind] of toList(rule.kinds).entries())
    if (!ALERT_KINDS.includes(kind))
      at.at("kinds", index).error(`"${kind}" is no kind of document`, { fix: suggest(kind, ALERT_KINDS) });
  checkDuration(rule.after, at.at("after"));
  if (rule.after !== undefined && !types.every((type) => LASTING_TYPES.includes(type)))
    at.at("after").key.error(`"after" goes only with ${LASTING_TYPES.join(", ")}`);
  const actions = (["send", "incident", "start"] as const).flatMap((key) => {
    checkCount(toList<unknown>(rule[key]), at.at(key));
    return toList<unknown>(rule[key]);
  });
  if (!consoleOf(rule) && actions.length === 0)
    at.lacks("this rule does nothing", { fix: "Add one of console, send, incident, start." });
  for (const [index, start] of startsOfRule(rule).entries()) {
    const place = at.at("start", ...step(rule.start, index));
    checkOneOf(start, ["job", "folder"], place, "a start");
    for (const name of Object.keys(start.variables ?? {}))
      if (!isVariableName(name)) place.at("variables", name).key.error(`"${name}" cannot be the name of a variable`);
  }
  checkTexts(at, false);
}

function checkIsAbout(holder: Holder, type: AlertType, at: Place): void {
  const { kinds = [holder] } = factsOfAlertType(type);
  if (kinds.includes(holder)) return;
  const meant = holder === "queue" && QUEUE_TYPES.find((each) => each === `queue.${type}`);
  at.error(
    `"${type}" is about a ${kinds[0] ?? ""}, not about ${holder === "queue" ? "a queue" : "a job or a folder"}`,
    {
      fix: meant ? `Did you mean "${meant}"?` : 'Put this rule in a "kind: alert" with "everywhere: true".',
    },
  );
}

function checkTexts(place: Place, holdsTemplates: boolean): void {
  const { value } = place.node;
  if (holdsTemplates && typeof value === "string") {
    if (value.length > LONGEST_TEXT) place.error(`this text can have at most ${LONGEST_TEXT} characters`);
    else place.attempt(() => checkAlertText(value));
  }
  for (const item of place.items()) checkTexts(item, holdsTemplates);
  for (const [key, item] of place.entries()) checkTexts(item, holdsTemplates || WITH_TEMPLATES.includes(key));
}

export function mentionsInAlerts(alerts: AlertsValue | undefined): Mention[] {
  return toList(alerts).flatMap((item, index) => {
    const path = ["alerts", ...step(alerts, index)];
    if (typeof item === "string") return [{ kind: "alert", name: item, path }];
    return item.use !== undefined
      ? [{ kind: "alert", name: item.use, path: [...path, "use"] }]
      : mentionsInRule(item, path);
  });
}

export function mentionsInRule(rule: AlertRule, path: readonly PropertyKey[]): Mention[] {
  const pathOf = (key: "send" | "incident" | "start", index: number, last: string): PropertyKey[] => [
    ...path,
    key,
    ...step(rule[key], index),
    last,
  ];
  return [
    ...(["send", "incident"] as const).flatMap((key) =>
      messagesOf(rule, key).map(({ channel }, index) => ({
        kind: "channel",
        name: channel,
        path: pathOf(key, index, "channel"),
      })),
    ),
    ...startsOfRule(rule).flatMap((start, index) => {
      const subject = subjectIn(start);
      return subject ? [{ ...subject, path: pathOf("start", index, subject.kind) }] : [];
    }),
  ];
}
