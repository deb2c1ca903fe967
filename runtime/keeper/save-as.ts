// The user owns the run's folder, and can put a link anywhere in it at any moment. So each folder on the way is opened
// and then judged, and the next name is looked up in that open folder.
import { randomUUID } from "node:crypto";
import { constants } from "node:fs";
import { type FileHandle, mkdir, open, rename, rm } from "node:fs/promises";
import { basename, dirname, relative, resolve } from "node:path";
import { type Account, type StoredBody, type saveBody, systemCause, isWithin } from "../calls/index.js";
import { Refusal } from "../definitions/index.js";
import { permits } from "./account.js";
import { placeOf, through } from "./opened.js";

const LEADS_OUT = "a link leads out of the run's folder";

/** Saves as `saveBody` does. The file and the folders that it makes belong to `account`. */
export function saveAs(account: Account): typeof saveBody {
  return async (body, path, folder) => {
    let current: FileHandle | undefined;
    try {
      current = await open(folder, constants.O_DIRECTORY);
      const root = placeOf(current.fd);
      if (root !== resolve(folder) && !permits(account, "write", await current.stat())) throw new Error(LEADS_OUT);
      if (!isWithin(folder, dirname(path))) throw new Error("it lies outside the run's folder");
      for (const name of relative(folder, dirname(path)).split("/").filter(Boolean)) {
        const outer: FileHandle = current;
        current = await enter(outer, name, root, account);
        await outer.close();
      }
      await write(body, current, basename(path), account);
    } catch (error) {
      throw new Refusal(`the reply could not be saved as ${path}: ${systemCause(error)}`);
    } finally {
      await current?.close();
    }
  };
}

async function enter(outer: FileHandle, name: string, root: string, { uid, gid }: Account): Promise<FileHandle> {
  const path = through(outer.fd, name);
  const made = await mkdir(path).then(
    () => true,
    (error: unknown) => {
      if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
      throw error;
    },
  );
  const inner = await open(path, constants.O_DIRECTORY | (made ? constants.O_NOFOLLOW : 0));
  try {
    if (!isWithin(root, placeOf(inner.fd))) throw new Error(LEADS_OUT);
    if (made) await inner.chown(uid, gid);
    return inner;
  } catch (error) {
    await inner.close();
    throw error;
  }
}

async function write(body: StoredBody, folder: FileHandle, name: string, { uid, gid }: Account): Promise<void> {
  const partial = through(folder.fd, `.jobwright-${randomUUID()}`);
  const file = await open(partial, "wx");
  try {
    await file.chown(uid, gid);
    for (const bytes of body.bytes()) await file.writeFile(bytes);
    await file.sync();
    await rename(partial, through(folder.fd, name));
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw error;
  } finally {
    await file.close();
  }
}
