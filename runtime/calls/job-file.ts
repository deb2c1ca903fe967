import { constants } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { Refusal } from "../definitions/index.js";
import type { CallContext } from "./world.js";

export type FileAccess = Pick<CallContext, "guardFile">;

let forbidden = false;

/** For a process that plays the tests of others: from now on no job in it gets a file, or learns whether it exists. */
export function forbidJobFiles(): void {
  forbidden = true;
}

export function refuseIfForbidden(): void {
  if (forbidden) throw new Refusal("a test on a host can read no file");
}

/** Opens a file that a job names, if the job may have it. */
export async function openJobFile(path: string, { guardFile }: FileAccess): Promise<FileHandle> {
  refuseIfForbidden();
  // A job that is not trusted could hold up a thread of the host with a named pipe.
  const handle = await open(path, constants.O_RDONLY | (guardFile ? constants.O_NONBLOCK | constants.O_NOCTTY : 0));
  try {
    guardFile?.(handle.fd, path);
    return handle;
  } catch (error) {
    await handle.close();
    throw error;
  }
}

export async function readJobFile(path: string, access: FileAccess): Promise<Buffer> {
  const handle = await openJobFile(path, access);
  try {
    if (access.guardFile && (await handle.stat()).isCharacterDevice()) throw new Error("it is not a regular file");
    return await handle.readFile();
  } finally {
    await handle.close();
  }
}
