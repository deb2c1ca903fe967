import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, constants, openSync } from "node:fs";
import { Socket } from "node:net";
import type { Readable } from "node:stream";
import { STANDARD_PATH } from "./environment.js";
import { Scratch } from "./scratch.js";

export interface Pipe {
  readonly reader: Readable;
  /** A file descriptor, to be closed once the command has its copy. */
  readonly writer: number;
}

/**
 * Node.js gives a child sockets for pipes, and on Linux `echo oops > /dev/stderr` cannot open a socket. These are real
 * pipes, for standard output and standard error. Undefined where there is no need or no way: sockets serve then.
 */
export async function openPipes(): Promise<readonly [Pipe, Pipe] | undefined> {
  if (process.platform !== "linux") return undefined;
  const scratch = new Scratch();
  const opened: number[] = [];
  function open(path: string, flags: number): number {
    const descriptor = openSync(path, flags);
    opened.push(descriptor);
    return descriptor;
  }
  function openEnds(path: string): [number, number] {
    return [open(path, constants.O_RDONLY | constants.O_NONBLOCK), open(path, constants.O_WRONLY)];
  }
  try {
    const paths = [scratch.path("stdout"), scratch.path("stderr")] as const;
    await once(spawn("mkfifo", paths, { stdio: "ignore", env: { PATH: STANDARD_PATH } }), "exit");
    const [stdout, stderr] = [openEnds(paths[0]), openEnds(paths[1])];
    return [toPipe(stdout), toPipe(stderr)];
  } catch {
    for (const descriptor of opened) closeSync(descriptor);
    return undefined;
  } finally {
    scratch.dispose();
  }
}

function toPipe([fd, writer]: [number, number]): Pipe {
  return { reader: new Socket({ fd, readable: true, writable: false }), writer };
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
