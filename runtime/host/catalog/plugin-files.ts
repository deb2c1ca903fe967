import { createHash, randomUUID } from "node:crypto";
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Files } from "../../documents/index.js";

/** Named by its content, so that revisions share it, and it is still right after a restore. */
export function folderFor(root: string, files: Files): string {
  return join(root, createHash("sha256").update(JSON.stringify(files)).digest("hex").slice(0, 32));
}

/** Writes those that are missing or damaged. None is ever seen half written. */
export async function layOut(folder: string, files: Files): Promise<void> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  for (const [path, text] of Object.entries(files)) {
    const file = join(folder, path);
    if (text === (await readFile(file, "utf8").catch(() => undefined))) continue;
    const partial = join(folder, `.${randomUUID()}`);
    await mkdir(dirname(file), { recursive: true, mode: 0o700 });
    await writeFile(partial, text, { mode: 0o600 });
    await rename(partial, file);
  }
}
