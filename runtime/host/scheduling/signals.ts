// Dated events and variables, as runs and people change them. Each tells whether a run became due.
import type { DatedEvent } from "../../scheduler/index.js";
import {
  type Database,
  SERVER_SCOPE,
  deleteDatedEvent,
  deleteRunVariable,
  insertDatedEvent,
  recordEvent,
  wakeAll,
  writeRunVariable,
} from "../../store/index.js";
import { topics } from "./topics.js";

/** A person, whose deeds are audited, or a run, whose deeds go with its history. */
export type Author = { readonly at: number } & ({ readonly actor: string } | { readonly run: string });

function nameOf(author: Author): string {
  return "actor" in author ? author.actor : author.run;
}

function record(tx: Database, author: Author, type: string, subject: string, data: object): Promise<void> {
  const { at } = author;
  return recordEvent(
    tx,
    "run" in author ? { at, type, subject: author.run, data } : { ...author, type, subject, data },
  );
}

export async function addEvent(tx: Database, { event, date }: DatedEvent, author: Author): Promise<boolean> {
  if (!(await insertDatedEvent(tx, { event, date, addedAt: author.at, addedBy: nameOf(author) }))) return false;
  await record(tx, author, "event.added", `event/${event}`, { event, date });
  const woke = [await wakeAll(tx, topics.event(event, date)), await wakeAll(tx, topics.event(event, "any"))];
  return woke.includes(true);
}

/** This one tells whether there was such an event. */
export async function removeEvent(tx: Database, { event, date }: DatedEvent, author: Author): Promise<boolean> {
  if (!(await deleteDatedEvent(tx, { event, date }))) return false;
  await record(tx, author, "event.removed", `event/${event}`, { event, date });
  return true;
}

export async function setVariable(
  tx: Database,
  scope: string,
  name: string,
  text: string,
  author: Author,
): Promise<boolean> {
  // PostgreSQL stores no NUL, and a command takes none.
  const value = text.replaceAll("\0", "");
  await writeRunVariable(tx, { scope, name, value, setAt: author.at, setBy: nameOf(author) });
  await record(tx, author, "variable.set", `variable/${name}`, { name, folderRun: scope || undefined });
  return wakeAll(tx, topics.variable(name));
}

/** Of the server's. This one tells whether there was such a variable. */
export async function removeVariable(tx: Database, name: string, author: Author): Promise<boolean> {
  if (!(await deleteRunVariable(tx, SERVER_SCOPE, name))) return false;
  await record(tx, author, "variable.removed", `variable/${name}`, { name });
  await wakeAll(tx, topics.variable(name));
  return true;
}
