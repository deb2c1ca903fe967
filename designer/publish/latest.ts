// What the host was last seen to have under an open plug-in's name.
import { type Published, fetchPublished, fetchRevisionNumber } from "../api/plugins.js";
import { session } from "../api/session.js";
import { type Editor, areSame } from "../draft/editor.js";
import { Store } from "../ui/store.js";

const INTERVAL = 30_000;

/** Null if the host has none, and undefined until it has been asked. */
type Latest = Published | null | undefined;

const stores = new WeakMap<Editor, Store<Latest>>();

export function latestOf(editor: Editor): Store<Latest> {
  const store = stores.get(editor) ?? new Store<Latest>(undefined);
  stores.set(editor, store);
  return store;
}

export function noteLatest(editor: Editor, latest: Published | undefined): void {
  // It is this very draft, as after a publish whose answer was lost.
  if (latest && differs(latest, editor.state.base) && areSame(latest, editor.sources)) editor.setBase(latest);
  latestOf(editor).set(latest ?? null);
}

/** Whether the host has moved on from `base`. The time tells revisions apart on a host that was restored from a backup. */
export function differs(latest: Published, base: Published | undefined): boolean {
  return latest.revision !== base?.revision || latest.updatedAt !== base.updatedAt;
}

/** Asks now, when the window gets the focus, and every half minute. Gives its own stop. */
export function keepWatching(editor: Editor): () => void {
  const stop = new AbortController();
  // Nobody asked for this, so it must not bring up the login.
  const manner = { signal: stop.signal, logsIn: true };
  const store = latestOf(editor);

  async function ask(): Promise<void> {
    const [{ base }, known] = [editor.state, store.state];
    const number = await fetchRevisionNumber(editor.name, manner);
    const atHand = [known, base].find((each) => each?.revision === number);
    const latest = number === undefined ? undefined : (atHand ?? (await fetchPublished(editor.name, number, manner)));
    // An answer that a publish has overtaken is out of date.
    if (editor.state.base === base && store.state === known) noteLatest(editor, latest);
  }
  function look(): void {
    // A failure needs no word: the next look, or the publish, asks again.
    if (!document.hidden && session.state.kind === "in") ask().catch(() => undefined);
  }

  const timer = setInterval(look, INTERVAL);
  addEventListener("focus", look, { signal: stop.signal });
  // Another tab may have published.
  let { base } = editor.state;
  const unsubscribe = editor.subscribe(() => {
    if (editor.state.base === base) return;
    ({ base } = editor.state);
    if (base && store.state && base.revision > store.state.revision) store.set(base);
    else look();
  });
  look();
  return () => {
    stop.abort();
    clearInterval(timer);
    unsubscribe();
  };
}
