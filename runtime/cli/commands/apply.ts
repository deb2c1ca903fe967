import { printable } from "../../definitions/index.js";
import type { Applied, Change } from "../../protocol/index.js";
import { type HostOptions, note, reportHostProblems, withHost } from "../support/host-client.js";
import { type LimitOptions, limitsOf } from "../support/options.js";
import { gatherSources } from "../support/sources.js";
import { type Style, printJson, printableLines } from "../support/table.js";
import { type Painter, painterFor, write } from "../support/terminal.js";

export interface ApplyOptions extends HostOptions, LimitOptions {
  readonly dryRun?: boolean;
}

const LINE_STYLES: Partial<Record<string, Style>> = { "+": "ok", "-": "error", "@": "accent" };

export function apply(paths: readonly string[], options: ApplyOptions): Promise<number> {
  return withHost(options, async (client) => {
    const { sources, warnings } = await gatherSources(paths, limitsOf(options), note);
    const applied = await client.apply(sources, { dryRun: options.dryRun });
    const allWarnings = [...warnings, ...applied.warnings];
    if (options.json) return printJson({ ...applied, warnings: allWarnings });
    reportHostProblems(allWarnings);
    const paint = painterFor(process.stdout);
    for (const change of applied.changes)
      if (change.action !== "unchanged") await write(process.stdout, describe(change, paint));
    for (const line of applied.changes.flatMap(removals)) await write(process.stdout, `${paint("warning", line)}\n`);
    return write(process.stdout, `${paint(applied.dryRun ? "warning" : "ok", summary(applied))}\n`);
  });
}

function describe({ kind, name, action, revision, diff }: Change, paint: Painter): string {
  const title = printable(`${kind} ${name}: ${action === "created" ? "new" : "changed"}, revision ${revision}`);
  const lines = printableLines(diff).split("\n");
  // The title says all that the document's own head would. That of a file stays.
  if (lines[1] === `+++ ${kind}/${name}`) lines.splice(0, 2);
  const painted = lines.filter(Boolean).map((line) => {
    const style = LINE_STYLES[line.charAt(0)];
    return style ? paint(style, line) : line;
  });
  return `${[paint("bold", title), ...painted].join("\n")}\n\n`;
}

/** Said again at the end: such a file may be a test that only the designer has, and a long difference hides it. */
function removals({ kind, name, revision, diff }: Change): string[] {
  const head = `--- ${kind}/${name}/`;
  const lines = diff.split("\n");
  return lines
    .filter((line, index) => line.startsWith(head) && lines[index + 1] === "+++ /dev/null")
    .map((line) =>
      printable(`${kind} ${name} loses the file ${line.slice(head.length)}. Revision ${revision - 1} keeps it.`),
    );
}

function summary({ changes, dryRun }: Applied): string {
  const counts = (["created", "updated", "unchanged"] as const).flatMap((action) => {
    const { length } = changes.filter((change) => change.action === action);
    return length === 0 ? [] : `${length} ${dryRun && action !== "unchanged" ? "would be " : ""}${action}`;
  });
  return dryRun ? `Dry run: ${counts.join(", ")}. Nothing was stored.` : `Applied: ${counts.join(", ")}.`;
}
