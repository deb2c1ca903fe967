import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { type FileHandle, link, open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { systemCause } from "../../calls/index.js";
import { Refusal } from "../../definitions/index.js";

/** A file for its owner alone, which gets its name only once it is whole and on disk. It replaces none. */
export async function writeNewFile<T>(file: string, fill: (handle: FileHandle) => Promise<T>): Promise<T> {
  const refuseExisting = (): void => {
    if (existsSync(file)) throw new Refusal(`${file} exists already`, { fix: "Name a new file." });
  };
  refuseExisting();
  const part = `${file}.${randomBytes(4).toString("hex")}.part`;
  try {
    const result = await syncing(await open(part, "wx", 0o600), fill);
    // Unlike renaming, linking fails if the name was taken meanwhile. But some file systems have no links.
    await link(part, file).catch(() => {
      refuseExisting();
      return rename(part, file);
    });
    if (process.platform !== "win32") await syncing(await open(dirname(file)), () => Promise.resolve());
    return result;
  } catch (error) {
    // What `fill` throws of its own, such as a broken connection, is not worded like this.
    const ofTheFile = error instanceof Error && /^E[A-Z]+: /.test(error.message);
    throw ofTheFile ? new Refusal(`cannot write ${file}: ${systemCause(error)}`) : error;
  } finally {
    await rm(part).catch(() => undefined);
  }
}

async function syncing<T>(handle: FileHandle, work: (handle: FileHandle) => Promise<T>): Promise<T> {
  try {
    const result = await work(handle);
    await handle.sync();
    return result;
  } finally {
    await handle.close();
  }
}
