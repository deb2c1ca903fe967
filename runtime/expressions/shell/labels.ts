// Labels are looked for in a template, before it is filled. So no value can become one, not even with `|raw`.
import type { Template } from "../template/template.js";
import { scanCmd } from "./cmd/commands.js";
import { scanPosix } from "./posix/commands.js";
import { HOLE } from "./spot.js";

export interface Label {
  /** As written. Undefined if a placeholder stands in it. */
  readonly name: string | undefined;
  /** The label as written, up to its first placeholder. */
  readonly source: string;
  /** Whether it stands between two whole commands of the script itself. */
  readonly topLevel: boolean;
}

export interface LabelledScript {
  readonly labels: readonly Label[];
  /** The script with other text for each label. `write` gets the text that it replaces, which may hold placeholders. */
  rewrite(write: (written: string, index: number) => string): Template;
}

const POSIX = { scan: scanPosix, label: /^#[ \t]*checkpoint[ \t]*:[ \t]*(.*?)\s*$/is };
// What follows the name of a label is a comment to cmd.
const CMD = { scan: scanCmd, label: /^:[ \t]*([^\s:+=,;&|<>]+)/ };

/** `# checkpoint: NAME`, or in cmd `:NAME`, at the start of a line that is not inside quotes or a here-document. */
export function findLabels(script: Template, shell: "sh" | "bash" | "cmd"): LabelledScript {
  const { scan, label } = shell === "cmd" ? CMD : POSIX;
  const text = script.map((part) => (typeof part === "string" ? part.replaceAll(HOLE, " ") : HOLE)).join("");
  const labels = scan(text).remarks.flatMap(({ start, end, topLevel }) => {
    const written = text.slice(start, end).replace(/\r$/, "");
    const name = label.exec(written)?.[1];
    if (name === undefined || /[^ \t]/.test(text.slice(text.lastIndexOf("\n", start) + 1, start))) return [];
    const [source = ""] = written.split(HOLE);
    return [{ name: name.includes(HOLE) ? undefined : name, source: source.trimEnd(), topLevel, start, written }];
  });

  function rewrite(write: (written: string, index: number) => string): Template {
    let [result, copied] = ["", 0];
    for (const [index, { start, written }] of labels.entries()) {
      result += text.slice(copied, start) + write(written, index);
      copied = start + written.length;
    }
    const placeholders = script.filter((part) => typeof part !== "string");
    return (result + text.slice(copied))
      .split(HOLE)
      .flatMap((part, index) => [part, ...placeholders.slice(index, index + 1)]);
  }
  return { labels, rewrite };
}
