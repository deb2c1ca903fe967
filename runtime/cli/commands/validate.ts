import { InvalidInput, type Limits, type Problem, hasErrors } from "../../definitions/index.js";
import { PLUGIN_FILE, findFiles, isFolder, openPlugin } from "../../runner/index.js";
import { EXIT } from "../support/exit.js";
import { type LimitOptions, limitsOf } from "../support/options.js";
import { painterFor, plural, reportProblems } from "../support/terminal.js";

export async function validate(paths: readonly string[], options: LimitOptions): Promise<number> {
  const limits = limitsOf(options);
  // A folder without plug-ins stays in the list, to be reported as such.
  const files = paths.flatMap((path) => {
    const found = isFolder(path) ? findFiles(path, PLUGIN_FILE) : [];
    return found.length > 0 ? found : [path];
  });
  const problems: Problem[] = [];
  for (const file of files) problems.push(...(await problemsOf(file, limits)));
  reportProblems(problems, process.stdout);

  const errors = problems.filter(({ severity }) => severity === "error").length;
  const counts = `${plural(errors, "error")}, ${plural(problems.length - errors, "warning")}`;
  const summary = `${plural(files.length, "file")} checked: ${problems.length === 0 ? "no problems" : counts}.`;
  process.stdout.write(`${painterFor(process.stdout)(errors > 0 ? "error" : "ok", summary)}\n`);
  return hasErrors(problems) ? EXIT.badInput : EXIT.ok;
}

async function problemsOf(file: string, limits: Limits): Promise<readonly Problem[]> {
  try {
    return (await openPlugin(file, limits)).warnings;
  } catch (error) {
    if (error instanceof InvalidInput) return error.problems;
    throw error;
  }
}
