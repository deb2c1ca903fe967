import type { Published } from "../../api/plugins.js";
import type { Sources } from "../../names/index.js";

type Draft = Sources & { readonly base?: Published };

/**
 * The draft that an import makes of what has its name. One that it replaces leaves its base, so that what others have
 * published since is still merged in.
 */
export function importedOver({ text, files }: Sources, draft?: Draft, published?: Published): Draft {
  // As on the host, a text that comes alone leaves the files as they are.
  const isAlone = Object.keys(files).length === 0;
  return { text, files: (isAlone && (draft ?? published)?.files) || files, base: draft ? draft.base : published };
}
