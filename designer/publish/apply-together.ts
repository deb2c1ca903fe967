import { PLUGIN_FILE } from "../api/plugins.js";
import type { Harm } from "./verdict.js";

/** Commands for a POSIX shell that fetch the harmed documents, and that store them together with the plug-in. */
export function applyTogether(harms: readonly Harm[]): { fetch: string[]; apply: string } {
  const documents = [...new Map(harms.map((harm) => [`${harm.kind} ${harm.name}`, harm])).values()];
  const fileOf = ({ kind }: Harm, index: number): string => `${kind}-${index + 1}.yaml`;
  return {
    fetch: documents.map((each, index) => `jobwright get ${each.kind} ${quoted(each.name)} > ${fileOf(each, index)}`),
    apply: ["jobwright apply", PLUGIN_FILE, ...documents.map(fileOf)].join(" "),
  };
}

function quoted(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
