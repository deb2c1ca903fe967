// An event with an actor, as a sentence. A type that is not listed here reads as the part after its dot.
import { nameActor } from "./actors.js";
import type { AuditSeverity } from "./audit.js";

export interface Deed {
  readonly type: string;
  readonly subject: string;
  readonly actor: string;
  readonly data: Readonly<Record<string, unknown>>;
}

type Data = Deed["data"];

const WARNINGS =
  /^(audit\.archived|document\.deleted|run\.(abort-requested|set-ok|forced|edited|checkpoint-set)|delivery\.abandoned|machine\.(dismissed|forgotten)|host\.paused|queue\.(stop-requested|close-requested|counters-reset)|worker\.removed|login\.failed|(request|user|token|group|permissions)\..*)$/;

const text = (value: unknown): string => (typeof value === "string" || typeof value === "number" ? `${value}` : "");

const noted = (note: unknown): string => (note ? `, with the note "${text(note)}"` : "");

const PHRASES: Readonly<Record<string, (it: string, data: Data) => string>> = {
  "document.changed": changeOf,
  "run.accepted": (it, { held }) => `started ${it}${held ? ", on hold" : ""}`,
  "run.abort-requested": (it, { force }) => `aborted ${it}${force ? ", by force" : ""}`,
  "run.restarted": (it, { from }) => `restarted ${it}${from ? ` from the step "${text(from)}"` : ""}`,
  "run.held": (it) => `put ${it} on hold`,
  "run.forced": (it) => `let ${it} start without waiting`,
  "run.set-ok": (it) => `set ${it} to ok`,
  "run.checkpoint-set": (it) => `set the checkpoint of ${it}`,
  "queue.start-requested": (it) => `started ${it}`,
  "queue.stop-requested": (it) => `stopped ${it}`,
  "queue.open-requested": (it) => `opened ${it}`,
  "queue.close-requested": (it) => `closed ${it}`,
  "queue.counters-reset": (it) => `reset the counters of ${it}`,
  "event.added": (it, { date }) => `added ${it} for ${text(date)}`,
  "event.removed": (it, { date }) => `removed ${it} for ${text(date)}`,
  "connection.tried": trialOf,
  "plugin.tried": trialOf,
  "host.restored": (it, { takenAt }) => `restored ${it} from a backup of ${text(takenAt)}`,
  "worker.removed": (it, { interrupted }) =>
    `removed ${it}${interrupted ? `, which interrupted ${text(interrupted)} of its runs` : ""}`,
  "host.moved": (it) => `moved ${it} from SQLite to PostgreSQL`,
  "login.started": (_, { address }) => `logged in${address ? ` from ${text(address)}` : ""}`,
  "login.ended": () => "logged out",
  "login.failed": (it) => `failed to log in as ${it}`,
  "token.created": (it, { role }) => `created ${it} with the ${text(role)} role`,
  "user.created": (it, { role }) => `created ${it} with the ${text(role)} role`,
  "user.changed": (it, { role, previousRole, passwordChanged }) =>
    role === previousRole
      ? `changed the ${passwordChanged ? "password" : "groups"} of ${it}`
      : `changed the role of ${it} from ${text(previousRole)} to ${text(role)}`,
  "run.dismissed": (it) => `dismissed the failure of ${it}`,
  "permissions.changed": (it, { byDefault }) =>
    byDefault ? `gave ${it} the default permissions` : `changed the permissions on ${it}`,
  "permissions.owner-changed": (it) => `changed the owner of ${it}`,
  "permissions.default-changed": (_, { kind }) => `changed the default permissions for each new ${nounOf(text(kind))}`,
  "request.refused": (_, { method, path, reason, silentUntil }) =>
    `was refused ${text(method)} ${text(path)}. ${text(reason).replace(/\.$/, "")}` +
    (silentUntil ? `. Further refusals are not recorded until ${text(silentUntil)}` : ""),
  "alert.acknowledged": (it, { alert, note }) => `acknowledged alert ${text(alert)} about ${it}${noted(note)}`,
  "incident.resolved": (it, { incident, note }) => `resolved incident ${text(incident)} about ${it}${noted(note)}`,
  "incident.closed": (it, { incident, note }) => `closed incident ${text(incident)} about ${it}${noted(note)}`,
  "allocation.planned": (_, { date }) => `made the plan of ${text(date)} anew`,
  "allocation.configured": (_, { enabled, at }) =>
    enabled
      ? `set heuristic allocation to plan the coming day ${at ? `at ${text(at)}` : "an hour ahead"}`
      : "switched heuristic allocation off",
  "allocation.overridden": (it, { job, at, member }) =>
    `${member ? `chose the member "${text(member)}" of ${it}` : `let the plan of ${it} decide again`} ` +
    `for the job "${text(job)}" at ${text(at)}`,
  "delivery.retried": (it) => `had messages to ${it} tried again`,
  "delivery.abandoned": (it) => `gave up messages to ${it}`,
  "machine.requested": (it, { requested }) =>
    requested === null
      ? `gave ${it} its document's number of machines`
      : `set the machines of ${it} to ${text(requested)}`,
  "machine.dismissed": (it, { machine }) => `had the machine "${text(machine)}" of ${it} terminated`,
  "machine.forgotten": (it, { machine }) => `had the machine "${text(machine)}" of ${it} forgotten`,
  "audit.exported": () => "exported entries of the audit trail",
  "audit.archived": (_, { through, file }) => `moved the audit trail up to entry ${text(through)} into ${text(file)}`,
  "audit.verified": (_, { intact }) =>
    `verified the audit trail, which ${intact ? "is intact" : "has been tampered with"}`,
};

function changeOf(it: string, { kind, action, revision, copyOf, disabled, readOnly, onlyFlags }: Data): string {
  if (copyOf !== undefined) return `made ${it} as a copy of the ${nounOf(text(kind))} "${text(copyOf)}"`;
  if (action === "created") return `created ${it}`;
  const switched = [
    typeof disabled === "boolean" && ((what: string) => `${disabled ? "disabled" : "enabled"} ${what}`),
    typeof readOnly === "boolean" &&
      ((what: string) => (readOnly ? `made ${what} read-only` : `allowed changes to ${what}`)),
  ].filter((each) => each !== false);
  const all = onlyFlags ? switched : [(what: string) => `changed ${what}`, ...switched];
  return `${all.map((each, index) => each(index === 0 ? it : "it")).join(" and ")}, in revision ${text(revision)}`;
}

function trialOf(it: string, { purpose, attribute }: Data): string {
  if (purpose === "test") return `tested ${it}`;
  return purpose === "load" ? `loaded the choices of "${text(attribute)}" with ${it}` : `tried a draft with ${it}`;
}

export function nounOf(kind: string): string {
  return kind === "plugin" ? "plug-in" : kind === "variables" ? "set of variables" : kind;
}

function isRun(subject: string): boolean {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(subject);
}

/** For a run: its job, folder or plug-in. */
export function aboutOf({ subject, data }: Pick<Deed, "subject" | "data">): { kind: string; name: string } {
  const slash = subject.indexOf("/");
  if (slash >= 0) return { kind: subject.slice(0, slash), name: subject.slice(slash + 1) };
  const kind = ["job", "folder", "plugin"].find((each) => typeof data[each] === "string");
  return kind ? { kind, name: text(data[kind]) } : { kind: isRun(subject) ? "run" : subject, name: "" };
}

function describeAbout(deed: Deed): string {
  const { kind, name } = aboutOf(deed);
  if (kind === "run") return "a run";
  if (name === "") return { user: "an unknown user", folder: "the root" }[kind] ?? `the ${kind}`;
  return `${isRun(deed.subject) ? "a run of " : ""}the ${nounOf(kind)} "${name}"`;
}

export function summaryOf(deed: Deed): string {
  const { type, actor, data } = deed;
  const it = describeAbout(deed);
  const phrase = Object.hasOwn(PHRASES, type) ? PHRASES[type]?.(it, data) : undefined;
  return `${nameActor(actor)} ${phrase ?? `${type.slice(type.indexOf(".") + 1).replaceAll("-", " ")} ${it}`}.`;
}

/** A warning is for what takes something away, overrides a safeguard, or changes who may do what. */
export function severityOf({ type, data }: Pick<Deed, "type" | "data">): AuditSeverity {
  if (type === "host.restored" || (type === "audit.verified" && !data.intact)) return "critical";
  const lowersGuard =
    type === "document.changed" && data.action !== "created" && (data.disabled || data.readOnly === false);
  return lowersGuard || WARNINGS.test(type) ? "warning" : "info";
}
