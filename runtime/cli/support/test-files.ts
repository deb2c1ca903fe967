import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InvalidInput, type Limits, type Problem } from "../../definitions/index.js";
import { PLUGIN_FILE, fileProblem, findFiles, isFolder, locatePlugin } from "../../runner/index.js";
import { TEST_FILE, type TestFile, TestLoader } from "../../testkit/index.js";

const HINT = 'A test file is called NAME.test.yaml. "jobwright run --record FILE" writes one from a live run.';

/** The tests that `paths` mean: test files, folders that hold some, or plug-ins. Throws all their problems at once. */
export async function loadTestFiles(paths: readonly string[], limits: Limits): Promise<TestFile[]> {
  const loader = new TestLoader(limits);
  const loaded = new Map<string, TestFile>();
  // A Set, because files that share a broken plug-in get the very same problems.
  const problems = new Set<Problem>();
  for (const path of paths) {
    const { files, plugin } = meaningOf(path);
    let found = false;
    for (const file of files) {
      try {
        const tests = loaded.get(resolve(file)) ?? (await loader.load(file));
        if (plugin !== undefined && resolve(tests.plugin.file) !== resolve(plugin)) continue;
        loaded.set(resolve(file), tests);
      } catch (error) {
        if (!(error instanceof InvalidInput)) throw error;
        for (const problem of error.problems) problems.add(problem);
      }
      found = true;
    }
    if (!found)
      for (const problem of fileProblem(path, "there are no tests for this", HINT).problems) problems.add(problem);
  }
  if (problems.size > 0) throw new InvalidInput([...problems]);
  return [...loaded.values()];
}

function meaningOf(path: string): { files: string[]; plugin?: string } {
  if (isFolder(path)) return { files: findFiles(path, TEST_FILE) };
  const isPlugin = PLUGIN_FILE.test(path.replace(/.*[/\\]/, "")) || /\.ctmai$/i.test(path);
  if (TEST_FILE.test(path) || (existsSync(path) && !isPlugin)) return { files: [path] };
  const plugin = locatePlugin(path);
  return { files: findFiles(dirname(plugin), TEST_FILE), plugin };
}
