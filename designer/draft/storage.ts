// Drafts live in the browser, so that neither a restart of the host nor an expired login can cost a keystroke.
import { createStore, del, entries, get, set } from "idb-keyval";
import type { Published } from "../api/plugins.js";
import type { Sources } from "../names/index.js";
import { Store } from "../ui/store.js";
import type { Held } from "./held.js";
import type { Shelved } from "./shelved.js";

/** Users keep these from one release to the next: add keys, and change none. */
export interface StoredDraft extends Sources {
  readonly version: 1;
  readonly held: readonly Held[];
  readonly shelved?: readonly Shelved[];
  /** The revision that it started from. A plug-in that was never published has none. */
  readonly base?: Published;
  readonly savedAt: number;
}

/** Undefined is a removal. */
interface Write {
  readonly user: string;
  readonly name: string;
  readonly draft: StoredDraft | undefined;
}

/** What a tab tells the others: of a write, and then again if the browser has refused it. */
interface News extends Write {
  /** The plug-in as it is now shown, if that is no draft. */
  readonly clean?: StoredDraft;
  readonly isRefused?: boolean;
}

const drafts = createStore("jobwright", "drafts");
const SHELF = "shelf";
const otherTabs = new BroadcastChannel("drafts");
const watchers = new Set<(news: News) => void>();
/** What the storage does not have yet, or has refused. It is read from here for as long as the page lives. */
const waiting = new Map<string, News>();
let hasAskedToPersist = false;

/** The drafts that the browser has refused, as it does when its storage is full. */
export const unsaved = new Store<readonly Pick<Write, "user" | "name">[]>([]);

export async function loadDraft(user: string, name: string): Promise<StoredDraft | undefined> {
  const write = waiting.get(keyOf({ user, name }));
  return write ? write.draft : get([user, name], drafts);
}

export function storedDraft({ text, files }: Sources, base?: Published, held: readonly Held[] = []): StoredDraft {
  return { version: 1, text, files, held, base, savedAt: Date.now() };
}

/** It does not fail: see `unsaved`. */
export function saveDraft(user: string, name: string, draft: StoredDraft): Promise<void> {
  // Otherwise a browser that is short of space may clear the storage unasked. A page without HTTPS cannot ask.
  if (!hasAskedToPersist && "storage" in navigator) void navigator.storage.persist().catch(() => false);
  hasAskedToPersist = true;
  return store({ user, name, draft });
}

/** Other tabs then show `clean`, or else the revision that their draft started from. */
export function removeDraft(user: string, name: string, clean?: StoredDraft): Promise<void> {
  return store({ user, name, draft: undefined, clean });
}

/** What was set aside in a plug-in that has no draft. Its places hold only in the text that it was stored with. */
export async function loadShelf(user: string, name: string, text: string): Promise<StoredDraft["shelved"]> {
  const stored = await get<StoredDraft>([user, name, SHELF], drafts);
  return stored?.text === text ? stored.shelved : undefined;
}

/** By the plug-in's name. */
export async function draftsOf(user: string): Promise<Map<string, StoredDraft>> {
  const all = await entries<[string, string, ...string[]], StoredDraft>(drafts);
  const own = new Map(
    all.flatMap(([[owner, name, shelf], draft]) => (owner === user && !shelf ? [[name, draft] as const] : [])),
  );
  for (const { user: owner, name, draft } of waiting.values()) {
    if (owner !== user) continue;
    if (draft) own.set(name, draft);
    else own.delete(name);
  }
  return own;
}

/** Tells of each change that another tab makes to the user's drafts. Gives its own stop. */
export function watchDrafts(user: string, onChange: (name: string, now: StoredDraft | undefined) => void): () => void {
  const watcher = (news: News): void => {
    if (news.user === user) onChange(news.name, news.draft ?? news.clean);
  };
  watchers.add(watcher);
  return () => void watchers.delete(watcher);
}

function keyOf({ user, name }: Pick<Write, "user" | "name">): string {
  return JSON.stringify([user, name]);
}

async function store(write: News): Promise<void> {
  const { user, name, draft, clean } = write;
  const shelf = clean?.shelved?.length ? clean : undefined;
  waiting.set(keyOf(write), write);
  otherTabs.postMessage(write);
  let isRefused = false;
  try {
    await Promise.all([put([user, name], draft), draft ? undefined : put([user, name, SHELF], shelf)]);
  } catch {
    isRefused = true;
  }
  if (waiting.get(keyOf(write)) !== write) return;
  settle({ ...write, isRefused });
  if (isRefused) otherTabs.postMessage({ ...write, isRefused });
}

function put(key: string[], draft: StoredDraft | undefined): Promise<void> {
  return draft ? set(key, draft, drafts) : del(key, drafts);
}

function settle(news: News): void {
  if (news.isRefused) waiting.set(keyOf(news), news);
  else waiting.delete(keyOf(news));
  const others = unsaved.state.filter((each) => keyOf(each) !== keyOf(news));
  const all = news.isRefused && news.draft ? [...others, { user: news.user, name: news.name }] : others;
  if (all.length !== unsaved.state.length) unsaved.set(all);
}

otherTabs.onmessage = ({ data }: MessageEvent<News>) => {
  settle(data);
  if (!data.isRefused) for (const watcher of [...watchers]) watcher(data);
};

addEventListener("beforeunload", (event) => {
  if ([...waiting.values()].some(({ draft }) => draft)) event.preventDefault();
});
