// What the home page and an open plug-in both offer.
import { fetchPublished } from "../api/plugins.js";
import { loadDraft } from "../draft/storage.js";
import type { Sources } from "../names/index.js";
import { confirm } from "../ui/dialog.js";
import { notify } from "../ui/feedback.js";
import { download } from "../ui/files.js";
import { sentence } from "../ui/words.js";

/** The user's draft, or else the current revision. */
export async function sourcesOf(user: string, name: string): Promise<Sources> {
  const sources = (await loadDraft(user, name)) ?? (await fetchPublished(name));
  if (!sources) throw new Error(`There is no plug-in called ${name} any more.`);
  return sources;
}

export async function exportPlugin(name: string, sources: Sources): Promise<void> {
  const { file, bytes } = (await import("./archive.js")).archiveOf(name, sources);
  download(file, bytes);
}

export function confirmDiscard(title: string, consequence: string): Promise<boolean> {
  return confirm({ title: `Discard the draft of ${title}?`, message: consequence, action: "Discard", danger: true });
}

/** For a menu's action, which has no place of its own for a failure. */
export function attempt(action: () => Promise<unknown>): () => void {
  return () => void action().catch((error: unknown) => notify(sentence((error as Error).message), "error"));
}
