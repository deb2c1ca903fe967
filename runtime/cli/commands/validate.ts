import { InvalidInput, type Limits, type Problem, hasErrors } from "../../definitions/index.js";
import { PLUGIN_FILE, findFiles, isFolder, openPlugin } from "../../runner/index.js";
import { TEST_FILE, TestLoader } from "../../testkit/index.js";
import { EXIT } from "../support/exit.js";
import { type LimitOptions, limitsOf } from "../support/options.js";
import { painterFor, plural, reportProblems } from "../support/terminal.js";

export async function validate(paths: readonly string[], options: LimitOptions): Promise<number> {
  const limits = limitsOf(options);
  // A folder without plug-ins stays in the list, to be reported as such.
  const files = paths.flatMap((path) => {
    const found = isFolder(path) ? [PLUGIN_FILE, /\.ctmai$/i, TEST_FILE].flatMap((name) => findFiles(path, name)) : [];
    return found.length > 0 ? found : [path];
  });
  // A broken plug-in is met again through each of its tests.
  const distinct = new Map<string, Problem>();
  for (const file of files)
    for (const problem of await problemsOf(file, limits)) distinct.set(JSON.stringify(problem), problem);
  const problems = [...distinct.values()];
  reportProblems(problems, process.stdout);

  const errors = problems.filter(({ severity }) => severity === "error").length;
  const counts = `${plural(errors, "error")}, ${plural(problems.length - errors, "warning")}`;
  const summary = `${plural(files.length, "file")} checked: ${problems.length === 0 ? "no problems" : counts}.`;
  process.stdout.write(`${painterFor(process.stdout)(errors > 0 ? "error" : "ok", summary)}\n`);
  return hasErrors(problems) ? EXIT.badInput : EXIT.ok;
}

async function problemsOf(file: string, limits: Limits): Promise<readonly Problem[]> {
  try {
    return (await (TEST_FILE.test(file) ? new TestLoader(limits).load(file) : openPlugin(file, limits))).warnings;
  } catch (error) {
    if (error instanceof InvalidInput) return error.problems;
    throw error;
  }
}
