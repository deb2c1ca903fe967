// A checkpoint's file holds its text and a line end, as `echo` would write it.
import { isUtf8 } from "node:buffer";
import { randomUUID } from "node:crypto";
import {
  closeSync,
  constants,
  fstatSync,
  fsyncSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { systemCause } from "../calls/index.js";
import { Refusal, byteOrderMark, decodeFile } from "../definitions/index.js";

/** In bytes of UTF-8. */
export const LARGEST_CHECKPOINT = 4096;
/** With room for UTF-16, which Windows PowerShell writes. */
const LARGEST_FILE = 2 * LARGEST_CHECKPOINT + 6;

/** Throws a Refusal if `value` cannot be a checkpoint. */
export function checkCheckpoint(value: string): void {
  if (value.includes("\0")) throw new Refusal("a checkpoint cannot hold a NUL character");
  if (Buffer.byteLength(value) > LARGEST_CHECKPOINT) {
    throw new Refusal("a checkpoint cannot be larger than 4 kB", { fix: "Keep the data in a file, and name that." });
  }
}

/** The file of the job that this process belongs to. */
export function ownCheckpointFile(): string {
  const file = process.env.JOBWRIGHT_CHECKPOINT_FILE;
  if (file) return file;
  throw new Refusal("this is not a command of a job: JOBWRIGHT_CHECKPOINT_FILE is not set");
}

/** Sets the checkpoint of the job that this process belongs to. When it returns, the checkpoint is on disk. */
export function setCheckpoint(value: string): void {
  const file = ownCheckpointFile();
  checkCheckpoint(value);
  const partial = `${file}.${randomUUID()}~`;
  try {
    // The null device, where no checkpoint is kept, must not be replaced.
    if (statSync(file, { throwIfNoEntry: false })?.isCharacterDevice()) return;
    // A reader takes \r\n for one line end.
    const text = value + (value.endsWith("\r") ? "\r\n" : "\n");
    writeFileSync(partial, text, { flag: "wx", mode: 0o600, flush: true });
    renameSync(partial, file);
    if (process.platform !== "win32") syncFolder(dirname(file));
  } catch (error) {
    rmSync(partial, { force: true });
    throw new Refusal(`the checkpoint could not be written to ${file}: ${systemCause(error)}`);
  }
}

function syncFolder(path: string): void {
  const folder = openSync(path, "r");
  try {
    fsyncSync(folder);
  } finally {
    closeSync(folder);
  }
}

/** Undefined unless it is a plain file, of `owner` if one is given, that holds a checkpoint. */
export function readCheckpointFile(path: string, owner?: number): string | undefined {
  let file: number | undefined;
  try {
    file = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
    const entry = fstatSync(file);
    if (!entry.isFile() || (owner !== undefined && entry.uid !== owner)) return undefined;
    const bytes = Buffer.allocUnsafe(LARGEST_FILE + 1);
    const length = readSync(file, bytes);
    // `echo x > FILE` empties the file first.
    if (length === 0 || length > LARGEST_FILE) return undefined;
    const content = bytes.subarray(0, length);
    // Plain UTF-8 keeps its carriage returns, which `decodeFile` would make line ends of.
    const isPlain = isUtf8(content) && !byteOrderMark(content);
    const value = (isPlain ? content.toString() : decodeFile(content)).replace(/\r?\n$/, "");
    checkCheckpoint(value);
    return value;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
