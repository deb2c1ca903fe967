import { type FSWatcher, existsSync, readdirSync, watch } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isFolder, isPassedOver } from "../../runner/index.js";

const RELEVANT = /\.(ya?ml|json|ctmai|wsdl|xsd|xml)$/i;
// An editor saves in several steps.
const SETTLING = 80;

/** Runs `action` now, and again whenever a definition under `paths` changes. `own` is a file that it writes itself. */
export async function onEveryChange(
  paths: () => readonly string[],
  own: string | undefined,
  action: () => Promise<void>,
): Promise<never> {
  for (;;) {
    const watchers = new Map<string, FSWatcher>();
    let notice: () => void;
    const changed = new Promise<void>((resolve) => (notice = resolve));
    // Folders are watched, not files, since many editors save by replacing the file.
    const watchAll = (): void => {
      for (const folder of paths().flatMap((path) => foldersAt(resolve(path)))) {
        if (watchers.has(folder)) continue;
        const watcher = watch(folder, (_, name) => {
          const path = join(folder, name ?? "");
          if (path !== resolve(own ?? "/") && !isPassedOver(name ?? "") && (RELEVANT.test(path) || isFolder(path)))
            notice();
        });
        watchers.set(folder, watcher.on("error", notice));
      }
    };
    watchAll();
    if (process.stdout.isTTY) console.clear();
    await action();
    watchAll();
    await changed;
    await sleep(SETTLING);
    for (const watcher of watchers.values()) watcher.close();
  }
}

function foldersAt(path: string): string[] {
  if (!isFolder(path)) return existsSync(dirname(path)) ? [dirname(path)] : [];
  const inside = readdirSync(path, { withFileTypes: true }).filter(
    (entry) => entry.isDirectory() && !isPassedOver(entry.name),
  );
  return [path, ...inside.flatMap(({ name }) => foldersAt(join(path, name)))];
}
