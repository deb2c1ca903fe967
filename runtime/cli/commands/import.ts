import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { systemCause } from "../../calls/index.js";
import { importCtmai } from "../../convert/index.js";
import { printable } from "../../definitions/index.js";
import { fileProblem, readBytes } from "../../runner/index.js";
import { EXIT } from "../support/exit.js";
import { type LimitOptions, limitsOf } from "../support/options.js";
import { painterFor, plural, reportProblems } from "../support/terminal.js";

export interface ImportOptions extends LimitOptions {
  readonly out: string;
  readonly json?: boolean;
  readonly force?: boolean;
}

export async function importFile(file: string, options: ImportOptions): Promise<number> {
  const limits = limitsOf(options);
  const { name, yaml, warnings } = await importCtmai(await readBytes(file, limits.document), { file, limits });
  const target = join(options.out, "plugin.yaml");
  await save(target, yaml, options);

  if (options.json) {
    process.stdout.write(`${JSON.stringify({ plugin: name, file: target, warnings }, undefined, 2)}\n`);
    return EXIT.ok;
  }
  // They are all about the one file, so its name would only push the messages to the right.
  reportProblems(
    warnings.map((warning) => ({ ...warning, file: undefined })),
    process.stdout,
  );
  const summary = `Imported ${printable(name)} as ${target}, with ${plural(warnings.length, "warning")}.`;
  process.stdout.write(`${painterFor(process.stdout)("ok", summary)}\n`);
  return EXIT.ok;
}

/** A file that is already there may hold someone's edits. */
async function save(target: string, yaml: string, { out, force }: ImportOptions): Promise<void> {
  const existing = await readFile(target, "utf8").catch(() => undefined);
  if (existing === yaml) return;
  if (existing !== undefined && !force) {
    throw fileProblem(
      target,
      "the file exists, with other content",
      "Add --force to replace it, or choose another folder.",
    );
  }
  try {
    await mkdir(out, { recursive: true });
    await writeFile(target, yaml, { flag: force ? "w" : "wx" });
  } catch (error) {
    throw fileProblem(target, `the file cannot be written: ${systemCause(error)}`);
  }
}
