// Where the bytes of a request come from: memory, a file or a URL. Each is opened before anything is sent, so its
// length is known, and one that is missing leaves the server with no half of a request.
import { stat, type FileHandle } from "node:fs/promises";
import { basename, resolve } from "node:path";
import { unescape } from "node:querystring";
import { Refusal } from "../../definitions/index.js";
import { openJobFile } from "../job-file.js";
import type { CallContext, WireRequest } from "../world.js";
import { displayUrl } from "./address.js";
import { CallFailure, deliveryAfter, failure } from "./failure.js";
import { followRedirects } from "./redirects.js";
import { trustOnly } from "./trust.js";

export interface Content {
  readonly length: number;
  /** All of it, if it is in memory anyway. */
  readonly bytes?: Uint8Array;
  /** From the start, each time. */
  chunks(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  close(): Promise<void> | void;
}

const CHUNK = 256 * 1024;
const IS_URL = /^https?:\/\//i;

export function inMemory(bytes: Uint8Array): Content {
  return { length: bytes.length, bytes, chunks: () => [bytes], close: () => undefined };
}

/** `file` is a path or a URL, to be uploaded by `request`. */
export function openSource(file: string, request: WireRequest, context: CallContext): Promise<Content> {
  return IS_URL.test(file) ? download(file, request, context) : openFile(resolve(context.folder, file), context);
}

export function sourceName(file: string): string {
  return IS_URL.test(file) ? unescape(basename(URL.parse(file)?.pathname ?? "")) || "file" : basename(file);
}

async function openFile(path: string, context: CallContext): Promise<Content> {
  try {
    // Asked before opening, because opening a named pipe waits for a writer.
    const entry = await stat(path);
    if (!entry.isFile()) {
      throw new Refusal(`cannot upload ${path}: it is ${entry.isDirectory() ? "a folder" : "not a regular file"}`);
    }
    const handle = await openJobFile(path, context);
    const { size } = await handle.stat();
    return { length: size, chunks: () => readFile(handle, size, path), close: () => handle.close() };
  } catch (error) {
    throw failure(`cannot upload ${path}`, error, "final");
  }
}

/** Exactly the `size` bytes that were announced, also of a file that has grown since. */
async function* readFile(handle: FileHandle, size: number, path: string): AsyncGenerator<Uint8Array> {
  try {
    for (let position = 0; position < size;) {
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK, size - position));
      const { bytesRead } = await handle.read({ buffer, position });
      if (bytesRead === 0) throw new Error("it became shorter while it was being read");
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  } catch (error) {
    throw failure(`cannot upload ${path}`, error, "unknown");
  }
}

async function download(url: string, { tls, timeout, deadline }: WireRequest, context: CallContext): Promise<Content> {
  const reply = await followRedirects(
    { method: "GET", url, headers: [], tls: trustOnly(tls), use: "stream", timeout, deadline },
    context,
  );
  const what = `cannot fetch ${displayUrl(url)} for upload`;
  if (reply.kind === "error") {
    throw new CallFailure(`${what}: ${reply.message}`, reply.delivery === "final" ? "final" : "unsent");
  }
  const { status, body } = reply;
  if (status < 200 || status > 299) {
    body.dispose();
    throw new CallFailure(`${what}: the status is ${status}`, deliveryAfter(status));
  }
  return { length: body.size, chunks: () => body.bytes(), close: () => body.dispose() };
}
