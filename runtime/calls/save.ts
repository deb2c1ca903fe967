import { randomUUID } from "node:crypto";
import { createWriteStream, existsSync } from "node:fs";
import { mkdir, realpath, rename, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { Refusal } from "../definitions/index.js";
import { isWithin } from "./within.js";
import type { StoredBody } from "./world.js";

/** Writes a reply to `path`, whole or not at all. No link can lead it out of `folder`. */
export async function saveBody(body: StoredBody, path: string, folder: string): Promise<void> {
  const partial = join(dirname(path), `.jobwright-${randomUUID()}`);
  try {
    let existing = dirname(path);
    while (!existsSync(existing)) existing = dirname(existing);
    if (!isWithin(await realpath(folder), await realpath(existing))) {
      throw new Error("a link leads out of the run's folder");
    }
    await mkdir(dirname(path), { recursive: true });
    await pipeline(body.bytes(), createWriteStream(partial, { flags: "wx", flush: true }));
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw new Refusal(`the reply could not be saved as ${path}: ${systemCause(error)}`);
  }
}

/** A file system error in words, without its code and call. */
export function systemCause(error: unknown): string {
  const { message } = error as Error;
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
