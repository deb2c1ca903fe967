// Node.js gives a child sockets for pipes, and on Linux `echo oops > /dev/stderr` cannot open a socket. These are real
// pipes. Where there is no need or no way to have them, sockets serve.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, constants, mkdtempSync, openSync, rmSync } from "node:fs";
import { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { STANDARD_PATH } from "./system.js";

/** For standard output and standard error. Each is a descriptor that holds a pipe with no name, and is never read. */
export type Pipes = readonly [number, number];

export const READING = constants.O_RDONLY | constants.O_NONBLOCK;

/** `count` pairs, or none. */
export async function makePipes(count: number): Promise<Pipes[]> {
  if (process.platform !== "linux") return [];
  const opened: number[] = [];
  let folder: string | undefined;
  try {
    const made = (folder = mkdtempSync(join(tmpdir(), "jobwright-")));
    const paths = Array.from({ length: 2 * count }, (_, index) => join(made, `${index}`));
    await once(spawn("mkfifo", ["-m", "600", ...paths], { stdio: "ignore", env: { PATH: STANDARD_PATH } }), "exit");
    for (const path of paths) opened.push(openSync(path, READING));
    // Without /proc they could not be opened again.
    closeAll(openEnds(opened.slice(0, 1), READING));
    return Array.from({ length: count }, () => opened.splice(0, 2) as [number, number]);
  } catch {
    closeAll(opened);
    return [];
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** A new end of each pipe. A reading end sees the end of the output only if it was opened before the writer left. */
export function openEnds(pipes: readonly number[], flags: number): number[] {
  const opened: number[] = [];
  try {
    for (const pipe of pipes) opened.push(openSync(`/proc/self/fd/${pipe}`, flags));
    return opened;
  } catch (error) {
    closeAll(opened);
    throw error;
  }
}

export function toReader(fd: number): Readable {
  return new Socket({ fd, readable: true, writable: false });
}

export function closeAll(descriptors: readonly number[]): void {
  for (const descriptor of descriptors) closeSync(descriptor);
}

/**
 * Lets go of a pipe that a leftover process still holds. Closing it would kill a daemon with SIGPIPE at its next log
 * line, so a `cat` takes it over, discards what comes, and ends when the last writer does.
 */
export function abandon(reader: Readable): void {
  if (process.platform !== "win32" && !reader.destroyed) {
    try {
      spawn("cat", { stdio: [reader, "ignore", "ignore"], detached: true, cwd: "/", env: { PATH: STANDARD_PATH } })
        .on("error", () => undefined)
        .unref();
    } catch {
      // Without a `cat` the pipe simply closes.
    }
  }
  reader.destroy();
}
