import { Refusal, formatDuration } from "../../definitions/index.js";
import { plainText } from "../../expressions/index.js";
import {
  type FileState,
  type FileWatch,
  type Conclusion,
  type Look,
  type Occasion,
  hasWildcard,
  judgeFiles,
  patternsToLookAt,
} from "../../scheduler/index.js";
import { findFiles } from "./file-search.js";
import { type Check, resolveTarget, sceneOfCheck } from "./surroundings.js";

const LONGEST_SEARCH = 2 * 60_000;

/** Looks, and gives what decides. Throws a Refusal or InvalidInput if it cannot look. */
export async function checkFiles(
  check: Check,
  watch: FileWatch,
  state: FileState | undefined,
): Promise<(occasion: Occasion) => Conclusion<FileState>> {
  const scene = await sceneOfCheck(check);
  const pieces = await resolveTarget(check, scene, watch.path);
  for (const piece of pieces) {
    if (typeof piece !== "string" && hasWildcard(piece.text))
      throw new Refusal(`${piece.source} was set at run time, and so cannot add a wildcard to the path`);
  }
  const pattern = plainText(pieces);
  const { guardFile } = check.engine.workplace.deskOf(scene.account?.runAs).world;
  const looks: Look[] = [];
  await withinLimit(check, pattern, async (signal) => {
    for (const each of patternsToLookAt(watch, state, pattern)) {
      try {
        looks.push({ pattern: each, files: await findFiles(each, { guardFile, signal, except: watch.except }) });
      } catch (error) {
        // A path that is no longer the trigger's must not block it.
        if (each === pattern || !(error instanceof Refusal)) throw error;
      }
    }
  });
  return (occasion) => judgeFiles(watch, state, looks, occasion);
}

/** A call to a share that hangs cannot be cancelled, only left behind. */
async function withinLimit(
  { engine: { clock }, signal }: Check,
  pattern: string,
  search: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const limit = new AbortController();
  const giveUp = (): void => limit.abort();
  const cancel = clock.at(clock.now() + LONGEST_SEARCH, giveUp);
  signal.addEventListener("abort", giveUp);
  try {
    await new Promise((resolve, reject) => {
      const message = `the search for ${pattern} takes longer than the limit of ${formatDuration(LONGEST_SEARCH)}`;
      limit.signal.addEventListener("abort", () => reject(new Refusal(message)));
      if (signal.aborted) giveUp();
      else search(limit.signal).then(resolve, reject);
    });
  } finally {
    cancel();
    signal.removeEventListener("abort", giveUp);
  }
}
