import { draftsOf } from "../draft/storage.js";
import { type DraftSummary, summaryOf } from "./entries.js";

/** The YAML reader is fetched only if there is a draft. */
export async function draftSummaries(user: string): Promise<DraftSummary[]> {
  const drafts = await draftsOf(user);
  if (drafts.size === 0) return [];
  const { YamlText } = await import("../text/index.js");
  return Array.from(drafts, ([name, { text, savedAt }]) => {
    const { data } = YamlText.of(text);
    return { name, savedAt, summary: data === undefined ? undefined : summaryOf(data) };
  });
}
