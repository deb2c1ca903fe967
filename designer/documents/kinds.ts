// What the pages call each kind of document, and where each one is edited.
import {
  Bell,
  Braces,
  Cable,
  CalendarClock,
  CalendarDays,
  Folder,
  Gauge,
  KeyRound,
  ListOrdered,
  type LucideIcon,
  Puzzle,
  Send,
  Server,
  SquareTerminal,
} from "lucide-react";
import { type DocumentKind, KINDS } from "../../runtime/protocol/index.js";
import { route } from "../api/request.js";
import { type DocumentKey, pageOf } from "../lifecycle/documents.js";

export type { DocumentKey };

interface KindWords {
  readonly noun: string;
  readonly plural: string;
  readonly help: string;
  readonly icon: LucideIcon;
}

export const KIND_WORDS = {
  job: { noun: "job", plural: "Jobs", help: "Runs a command or a plug-in.", icon: SquareTerminal },
  folder: { noun: "folder", plural: "Folders", help: "Starts the jobs in it as one run.", icon: Folder },
  schedule: { noun: "schedule", plural: "Schedules", help: "Days and times that jobs share.", icon: CalendarClock },
  calendar: { noun: "calendar", plural: "Calendars", help: "Working days and holidays.", icon: CalendarDays },
  variables: { noun: "set of variables", plural: "Variables", help: "Values for the jobs of a folder.", icon: Braces },
  resource: { noun: "resource", plural: "Resources", help: "Limits how many runs go on at once.", icon: Gauge },
  queue: { noun: "queue", plural: "Queues", help: "Decides which worker runs a job.", icon: ListOrdered },
  account: { noun: "account", plural: "Accounts", help: "The user and credentials of jobs.", icon: KeyRound },
  alert: { noun: "alert", plural: "Alerts", help: "Who is told of what.", icon: Bell },
  channel: { noun: "channel", plural: "Channels", help: "A way to send alerts.", icon: Send },
  server: { noun: "server", plural: "Servers", help: "A link to another Jobwright host.", icon: Server },
  plugin: { noun: "plug-in", plural: "Plug-ins", help: "A type of job.", icon: Puzzle },
  connection: { noun: "connection", plural: "Connections", help: "A plug-in's way to one system.", icon: Cable },
} satisfies Record<string, KindWords>;

export const ALL_KINDS = Object.keys(KIND_WORDS).filter(isKind);

export function isKind(word: string): word is DocumentKind {
  return Object.hasOwn(KINDS, word);
}

/** Plug-ins and connections have pages of their own. */
export function hasEditor(kind: DocumentKind): boolean {
  return kind !== "plugin" && kind !== "connection";
}

export function addressOf({ kind, name }: DocumentKey, tab = ""): string {
  return pageOf({ kind, name }) + (tab && `/${tab}`);
}

export function folderAddress(folder: string): string {
  return folder ? route`/documents?folder=${folder}` : "/documents";
}
