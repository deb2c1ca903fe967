import { isMap } from "../../runtime/definitions/index.js";
import { YamlText } from "../text/index.js";

const LONGEST_SUGGESTION = 60;

/** Such as `acme-export` for "Acme export". */
export function nameFor(title: string): string {
  const words = title.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return Array.from(words.join("-")).slice(0, LONGEST_SUGGESTION).join("").replace(/-$/, "");
}

/** The plug-in under another name and title. All else stays as it is written. */
export function renamed(text: string, name: string, title?: string): string {
  const doc = YamlText.of(text);
  // Where the syntax is broken, the line at the margin must do.
  if (!isMap(doc.data))
    return nameIn(text) === name ? text : text.replace(/^name:.*/m, () => `name: ${JSON.stringify(name)}`);
  const named = doc.set(["name"], name);
  return (title === undefined ? named : named.set(["title"], title || undefined)).text;
}

/** The name in a text that cannot be parsed. */
export function nameIn(text: string): string | undefined {
  return /^name:[ \t]*["']?([^\n"'#]*)/m.exec(text)?.[1]?.trim() || undefined;
}
