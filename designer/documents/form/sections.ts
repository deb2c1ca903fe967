// The sections of each kind's form. A key that none of them names gets a place by itself.
import { Slot } from "./slot.js";

export interface SectionPlan {
  readonly title: string;
  readonly help?: string;
  readonly keys: readonly string[];
  /** Those that always show. Default: all. */
  readonly main?: readonly string[];
  /** This key's control stands right under the title. */
  readonly bare?: string;
  /** It is laid out by hand. */
  readonly body?: "work" | "rules" | "channel" | "files";
}

/** They are no settings. */
const UNSHOWN = ["$schema", "kind"];
const GENERAL: SectionPlan = {
  title: "General",
  keys: ["name", "description", "account", "disabled", "readOnly"],
  main: ["name", "description", "account"],
};

function only(key: string, title: string, help: string): SectionPlan {
  return { title, help, keys: [key], bare: key };
}

const SCHEDULED: readonly SectionPlan[] = [
  {
    title: "Schedule",
    help: "The days and times at which it starts by itself.",
    keys: ["schedule", "zone", "newDay", "missed", "overlap", "paused"],
    main: ["schedule", "missed", "overlap", "paused"],
    bare: "schedule",
  },
  only("triggers", "Triggers", "What else starts it."),
  {
    title: "Needs",
    help: "All of these must hold before a run starts.",
    keys: ["needs", "confirm", "missing"],
    bare: "needs",
  },
  {
    title: "Resources",
    help: "What a run holds: how many of each, or exclusive.",
    keys: ["uses", "priority"],
    bare: "uses",
  },
  { title: "Where it runs", help: "Without a queue, any worker takes it.", keys: ["queue", "requires", "everyMember"] },
  {
    title: "Window and rounds",
    help: "When a run may start, and whether it repeats on the same date.",
    keys: ["window", "cyclic", "keepActive", "newCycle"],
    main: ["window", "cyclic"],
    bare: "window",
  },
  {
    title: "Retries",
    help: "Further attempts of a run that fails.",
    keys: ["retries", "restartIfInterrupted"],
    bare: "retries",
  },
  only("on", "Actions", "What is done when a run starts or ends."),
  only("variables", "Variables", "Its own, which come before those of the folders around it."),
  only("expect", "Expectations", "When a run should start, and how long it should take."),
  only("sla", "SLA", "By when it must have succeeded."),
  only("alerts", "Alerts", "Who is told, and of what."),
];

/** "*" stands for all keys that no other section names. */
const PLANS: Readonly<Record<string, readonly SectionPlan[]>> = {
  job: [
    { title: "What it runs", keys: ["command", "plugin", "connection", "with", "dummy"], body: "work" },
    ...SCHEDULED,
  ],
  folder: SCHEDULED,
  schedule: [{ title: "Days and times", help: "With no days given, it is every day.", keys: ["*"], body: "rules" }],
  calendar: [
    {
      title: "Working days",
      help: "Every day that is neither at the weekend nor a holiday, unless you list them.",
      keys: ["weekend", "extraDays", "workingDays", "periods", "schedule", "years"],
      main: ["weekend", "extraDays"],
    },
    only("holidays", "Holidays", "Dates, yearly rules, and the holidays of countries."),
    { title: "Holiday files", help: "An .ics or .csv file is stored with the calendar.", keys: [], body: "files" },
  ],
  variables: [only("values", "Variables", "They hold for the jobs in this document's folder, and below.")],
  resource: [{ title: "Capacity", keys: ["count"] }],
  queue: [
    {
      title: "Its worker",
      help: "An execution queue runs its jobs on one worker. Leave this empty for a queue with members or machines.",
      keys: ["worker", "limit"],
    },
    {
      title: "Its members",
      help: "A generic queue passes its jobs to execution queues.",
      keys: ["members", "algorithm", "heuristic"],
    },
    {
      title: "Its machines",
      help: "A managed queue makes its own members. Only an administrator can set that up.",
      keys: ["managed"],
      main: [],
    },
    { title: "When it takes runs", keys: ["fence", "zone", "stopped", "closed"], main: ["fence", "stopped", "closed"] },
    only("characteristics", "Characteristics", "What jobs can require: values, or commands that print them."),
    only("variables", "Variables", "For its jobs. They come before all others."),
    only("alerts", "Alerts", "Who is told when it stops, closes or loses its worker."),
  ],
  account: [
    {
      title: "Credentials",
      help: "A secret can be written, but not read back.",
      keys: ["user", "password", "token", "runAs"],
    },
    only("variables", "Variables", "For its jobs. They come before the jobs' own."),
  ],
  server: [{ title: "The other host", keys: ["url", "token", "tls"], main: ["url", "token"] }],
  alert: [
    { title: "Rules", help: "What raises an alert, and who is told.", keys: ["rules", "everywhere"], bare: "rules" },
  ],
  channel: [{ title: "How it sends", keys: ["*"], body: "channel" }],
};

export function sectionsOf(kind: string): SectionPlan[] {
  const known = Slot.of(kind).shape.keys.filter((key) => !UNSHOWN.includes(key));
  const plans = [GENERAL, ...(PLANS[kind] ?? [])];
  const rest = known.filter((key) => plans.every(({ keys }) => !keys.includes(key)));
  const planned = plans.map((plan) => ({
    ...plan,
    keys: plan.keys.flatMap((key) => (key === "*" ? rest : known.includes(key) ? key : [])),
  }));
  const others = plans.some(({ keys }) => keys.includes("*")) ? [] : rest;
  return [...planned, { title: "Other settings", keys: others }].filter(
    (plan: SectionPlan) => plan.keys.length > 0 || plan.body,
  );
}
