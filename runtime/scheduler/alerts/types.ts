// What an alert can be raised for. A new type is a row here, and a line in `occasions.ts` that says which event means it.
export const SEVERITIES = ["info", "warning", "critical"] as const;
export type Severity = (typeof SEVERITIES)[number];

export interface AlertTypeFacts {
  readonly severity: Severity;
  /** It follows `The job "a"`. */
  readonly words: string;
  /** The kinds of thing that it can be about. Unset: any document. */
  readonly kinds?: readonly string[];
  /** The type that tells that the trouble is over, and so resolves an incident. */
  readonly endsWith?: string;
  /** Its default text shows the last lines of output. */
  readonly showsOutput?: boolean;
  /** It is found as a run succeeds, so only a later success ends it. */
  readonly comesWithSuccess?: boolean;
}

const RUNNABLE = ["job", "folder"];

/** What an alert can be about: each kind of document, a worker, and the host. */
export const ALERT_KINDS: readonly string[] = [
  ...RUNNABLE,
  ..."plugin connection resource alert variables account calendar schedule server channel queue worker host".split(" "),
];

function ofRuns(severity: Severity, words: string, showsOutput?: boolean): AlertTypeFacts {
  return { severity, words, kinds: RUNNABLE, endsWith: "succeeded", showsOutput };
}

function of(kind: string, severity: Severity, words: string, endsWith?: string): AlertTypeFacts {
  return { severity, words, kinds: [kind], endsWith };
}

const TYPES = {
  triggered: ofRuns("info", "was triggered"),
  waiting: ofRuns("warning", "waits for its needs or resources"),
  blocked: ofRuns("warning", "cannot get what it needs"),
  pending: ofRuns("info", "waits for a free slot"),
  late: ofRuns("warning", "did not start on time"),
  undispatched: ofRuns("critical", "waited too long to be dispatched"),
  skipped: ofRuns("warning", "was skipped, as an earlier run was still going"),
  missed: ofRuns("warning", "missed a scheduled start"),
  expired: ofRuns("warning", "ran out of time to start"),
  started: ofRuns("info", "started"),
  ended: ofRuns("info", "ended"),
  succeeded: ofRuns("info", "succeeded"),
  failed: ofRuns("critical", "failed", true),
  aborted: ofRuns("warning", "was aborted", true),
  recovered: ofRuns("info", "succeeded after it had failed"),
  "logon-failed": ofRuns("critical", "could not log on", true),
  overrun: ofRuns("warning", "took longer than expected", true),
  underrun: { ...ofRuns("warning", "ended sooner than expected", true), comesWithSuccess: true },
  "cpu-overrun": ofRuns("warning", "used more CPU time than expected", true),
  "cpu-underrun": { ...ofRuns("warning", "used less CPU time than expected", true), comesWithSuccess: true },
  held: ofRuns("info", "was put on hold"),
  released: ofRuns("info", "was released"),
  edited: ofRuns("info", "had a run edited"),
  postponed: ofRuns("warning", "waits to be restarted", true),
  restarted: ofRuns("info", "was restarted"),
  notified: ofRuns("info", "sent a notice"),
  "trigger.missed": ofRuns("critical", "was not triggered when expected"),
  "trigger.failed": ofRuns("critical", "was triggered, but could not start"),
  "trigger.stalled": { ...ofRuns("critical", "has a trigger that cannot check"), endsWith: "trigger.recovered" },
  "trigger.recovered": ofRuns("info", "has a trigger that checks again"),
  "sla.started": ofRuns("info", "started under its SLA"),
  "sla.at-risk": ofRuns("warning", "is likely to miss its SLA"),
  "sla.warning": ofRuns("warning", "is in the warning zone of its SLA"),
  "sla.critical": ofRuns("critical", "is in the critical zone of its SLA"),
  "sla.breached": ofRuns("critical", "breached its SLA"),
  "sla.met": ofRuns("info", "met its SLA"),
  "sla.failed": ofRuns("critical", "failed under its SLA", true),
  "sla.aborted": ofRuns("warning", "was aborted under its SLA"),
  created: { severity: "info", words: "was created" },
  modified: { severity: "info", words: "was modified" },
  "link.lost": of("server", "critical", "cannot be reached", "link.restored"),
  "link.restored": of("server", "info", "can be reached again"),
  "link.reset": of("server", "warning", "has another history than before"),
  "calendar.running-out": of("calendar", "warning", "is running out", "modified"),
  "channel.failing": of("channel", "critical", "does not deliver", "channel.recovered"),
  "channel.recovered": of("channel", "info", "delivers again"),
  "queue.starting": of("queue", "info", "is starting"),
  "queue.started": of("queue", "info", "has started"),
  "queue.stopped": of("queue", "warning", "has stopped", "queue.started"),
  "queue.closed": of("queue", "warning", "is closed", "queue.opened"),
  "queue.opened": of("queue", "info", "is open again"),
  "queue.disconnected": of("queue", "critical", "has lost its worker", "queue.connected"),
  "queue.connected": of("queue", "info", "is connected to its worker"),
  "worker.lost": of("worker", "critical", "is lost", "worker.joined"),
  "worker.stopped": of("worker", "warning", "has stopped", "worker.joined"),
  "worker.joined": of("worker", "info", "has joined"),
  "host.paused": of("host", "warning", "was paused", "host.resumed"),
  "host.resumed": of("host", "info", "was resumed"),
  "host.restored": of("host", "warning", "was restored from a backup", "host.resumed"),
} satisfies Record<string, AlertTypeFacts>;

export type AlertType = keyof typeof TYPES;
export const ALERT_TYPES = Object.keys(TYPES) as [AlertType, ...AlertType[]];

export function factsOfAlertType(type: AlertType): AlertTypeFacts {
  return TYPES[type];
}

/** Those that tell of a state, for which a rule can ask that it has lasted. */
export const LASTING_TYPES: readonly AlertType[] = ["waiting", "blocked", "pending"];
