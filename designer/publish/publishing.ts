// A publish names the revision that its author saw, so the host refuses it if there is any other.
import { isTestFile } from "../../runtime/definitions/index.js";
import { faultInName } from "../../runtime/documents/index.js";
import type { TestReport } from "../../runtime/protocol/index.js";
import { type Published, dryRun, fetchPublished, putPlugin } from "../api/plugins.js";
import { hasStatus, requestJson } from "../api/request.js";
import { textOf } from "../draft/data.js";
import { type Editor, areSame } from "../draft/editor.js";
import { loadDraft } from "../draft/storage.js";
import type { Sources } from "../names/index.js";
import { Store } from "../ui/store.js";
import { noteLatest } from "./latest.js";
import { type Verdict, verdictOf } from "./verdict.js";

/** The publish dialog, by the name of its plug-in. It outlives the page of a plug-in that gets a new name. */
export const publishDialog = new Store<{ readonly name: string; readonly done?: Published } | undefined>(undefined);

export interface Target {
  /** The one in the text, unless that cannot be a name. */
  readonly name: string;
  readonly current?: Published;
  /** The user has another draft under that name. */
  readonly hasDraft: boolean;
}

export async function findTarget(editor: Editor): Promise<Target> {
  const written = textOf(editor.state.doc.get(["name"]));
  const name = faultInName(written) ? editor.name : written;
  const current = await fetchPublished(name);
  if (name !== editor.name) return { name, current, hasDraft: Boolean(await loadDraft(editor.user, name)) };
  noteLatest(editor, current);
  return { name, current, hasDraft: false };
}

export async function checkOnHost(sources: Sources, signal: AbortSignal): Promise<Verdict> {
  try {
    return verdictOf((await dryRun(sources, signal)).warnings);
  } catch (error) {
    if (hasStatus(error, 400) && error.problems.length > 0) return verdictOf(error.problems);
    throw error;
  }
}

/** Null if there are no test files. */
export async function runTests({ text, files }: Sources, signal: AbortSignal): Promise<TestReport | null> {
  if (!Object.keys(files).some(isTestFile)) return null;
  return requestJson("POST", "/drafts/test", { body: { draft: { text, files } }, signal });
}

export async function publish({ name, current }: Target, sources: Sources): Promise<Published> {
  try {
    return await putPlugin(name, sources, current?.revision);
  } catch (error) {
    // The answer to this request, or to an earlier one, may have been lost.
    const now = await fetchPublished(name).catch(() => undefined);
    if (now && areSame(now, sources)) return now;
    throw error;
  }
}
