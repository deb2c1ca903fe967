import { beforeEach, expect, test, vi } from "vitest";

const disk = vi.hoisted(() => ({ drafts: new Map(), isFull: false }));
vi.mock("../../../designer/app/router.js", () => ({}));
vi.mock("idb-keyval", () => ({
  createStore() {},
  get: async (key) => disk.drafts.get(JSON.stringify(key)),
  del: async (key) => void disk.drafts.delete(JSON.stringify(key)),
  entries: async () => Array.from(disk.drafts, ([key, draft]) => [JSON.parse(key), draft]),
  async set(key, draft) {
    if (disk.isFull) throw new Error("QuotaExceededError");
    disk.drafts.set(JSON.stringify(key), draft);
  },
}));
const { Editor } = await import("../../../designer/draft/editor.js");

const BASE = { text: "title: Published", files: {}, revision: 1 };
let persist, listeners;

beforeEach(() => {
  Object.assign(disk, { drafts: new Map(), isFull: false });
  [persist, listeners] = [vi.fn(async () => true), []];
  const channels = [];
  class Channel {
    constructor() {
      channels.push(this);
    }
    postMessage(data) {
      for (const other of channels) if (other !== this) other.onmessage({ data });
    }
  }
  vi.stubGlobal("BroadcastChannel", Channel);
  vi.stubGlobal("navigator", { storage: { persist } });
  vi.stubGlobal("addEventListener", (_, listener) => listeners.push(listener));
  return () => vi.unstubAllGlobals();
});

async function newTab() {
  vi.resetModules();
  const storage = await import("../../../designer/draft/storage.js");
  const { keepSaved } = await import("../../../designer/draft/saver.js");
  function open(base) {
    const [editor, onGone] = [new Editor("ann", "a", storage.storedDraft(BASE, base)), vi.fn()];
    return { editor, onGone, close: keepSaved(editor, onGone) };
  }
  return { ...storage, open };
}

test("an open plug-in follows an import and a discard in another tab", async () => {
  const [idle, home] = [await newTab(), await newTab()];
  const [published, unpublished] = [idle.open(BASE), idle.open(undefined)];
  await home.removeDraft("ann", "a");
  expect(unpublished.onGone).toHaveBeenCalled();
  await home.saveDraft("ann", "a", home.storedDraft({ text: "title: Imported", files: {} }, BASE));
  await home.saveDraft("bob", "a", home.storedDraft({ text: "title: Of another", files: {} }, BASE));
  expect(published.editor.sources.text).toBe("title: Imported");
  await home.removeDraft("ann", "a");
  expect(published.editor.isDraft).toBe(false);
  expect(persist).toHaveBeenCalledOnce();
});

test("a draft that the storage refuses outlasts its editor, and the page warns before it goes", async () => {
  const [tab, other] = [await newTab(), await newTab()];
  const { editor, close } = tab.open(BASE);
  const warns = () => {
    const event = new Event("beforeunload", { cancelable: true });
    listeners[0](event);
    return event.defaultPrevented;
  };
  disk.isFull = true;
  editor.setText("title: Typed");
  close();
  await expect.poll(() => tab.unsaved.state).toEqual([{ user: "ann", name: "a" }]);
  const draft = await tab.loadDraft("ann", "a");
  expect([draft.text, (await other.draftsOf("ann")).get("a"), warns()]).toEqual(["title: Typed", draft, true]);
  disk.isFull = false;
  await tab.saveDraft("ann", "a", draft);
  expect([tab.unsaved.state, other.unsaved.state, warns()]).toEqual([[], [], false]);
});
