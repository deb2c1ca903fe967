import { chmodSync, chownSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Account } from "./messages.js";

/** In a new folder, which stays ours so that it is safe to remove. */
export function writeScript({ path, text }: { path: string; text: string }, account: Account | undefined): void {
  const folder = dirname(path);
  try {
    mkdirSync(folder, 0o700);
    writeFileSync(path, text, { mode: 0o600 });
    if (!account) return;
    chownSync(path, account.uid, account.gid);
    chmodSync(folder, 0o711);
  } catch (error) {
    throw new Error(`cannot write a temporary file in ${dirname(folder)}: ${(error as Error).message}`, {
      cause: error,
    });
  }
}

export function removeScript(path: string): void {
  try {
    rmSync(dirname(path), { recursive: true, force: true });
  } catch {
    // On Windows a leftover process can hold the script open.
  }
}
