// Drafts live in the browser, so that neither a restart of the host nor an expired login can cost a keystroke.
import { createStore, del, entries, get, set } from "idb-keyval";
import type { Published } from "../api/plugins.js";
import type { Sources } from "../names/index.js";
import type { Held } from "./held.js";

/** Users keep these from one release to the next: add keys, and change none. */
export interface StoredDraft extends Sources {
  readonly version: 1;
  readonly held: readonly Held[];
  /** The revision that it started from. A plug-in that was never published has none. */
  readonly base?: Published;
  readonly savedAt: number;
}

const drafts = createStore("jobwright", "drafts");

export function loadDraft(user: string, name: string): Promise<StoredDraft | undefined> {
  return get([user, name], drafts);
}

export function storedDraft({ text, files }: Sources, base?: Published, held: readonly Held[] = []): StoredDraft {
  return { version: 1, text, files, held, base, savedAt: Date.now() };
}

export function saveDraft(user: string, name: string, draft: StoredDraft): Promise<void> {
  return set([user, name], draft, drafts);
}

export function removeDraft(user: string, name: string): Promise<void> {
  return del([user, name], drafts);
}

/** By the plug-in's name. */
export async function draftsOf(user: string): Promise<Map<string, StoredDraft>> {
  const all = await entries<[string, string], StoredDraft>(drafts);
  return new Map(all.flatMap(([[owner, name], draft]) => (owner === user ? [[name, draft] as const] : [])));
}
