import { Store } from "../ui/store.js";
import type { Editor } from "./editor.js";
import { type StoredDraft, removeDraft, saveDraft, storedDraft } from "./storage.js";

/** Whether the browser refused the last write, as it does when its storage is full. */
export const unsaved = new Store(false);

/** Stores each change at once, and keeps other tabs with the same draft in step. Gives its own stop. */
export function keepSaved(editor: Editor): () => void {
  const { user, name } = editor;
  const otherTabs = new BroadcastChannel(JSON.stringify(["draft", user, name]));
  let writing = 0;
  let adopting = false;

  const unsubscribe = editor.subscribe(() => {
    if (adopting) return;
    const draft = storedDraft(editor.sources, editor.state.base, editor.state.held);
    otherTabs.postMessage(draft);
    writing++;
    void (editor.isDraft ? saveDraft(user, name, draft) : removeDraft(user, name))
      .then(
        () => unsaved.set(false),
        () => unsaved.set(true),
      )
      .finally(() => writing--);
  });
  otherTabs.onmessage = ({ data }: MessageEvent<StoredDraft>) => {
    adopting = true;
    if (data.base?.revision !== editor.state.base?.revision) editor.takeIn(data.base, data, data.held);
    else editor.batch(() => editor.replace(data, data.held), "another tab");
    adopting = false;
  };
  function warnOfLoss(event: Event): void {
    if (writing > 0 || unsaved.state) event.preventDefault();
  }
  addEventListener("beforeunload", warnOfLoss);
  return () => {
    unsubscribe();
    otherTabs.close();
    removeEventListener("beforeunload", warnOfLoss);
  };
}
