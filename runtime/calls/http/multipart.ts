import { randomUUID } from "node:crypto";
import { Refusal } from "../../definitions/index.js";
import type { Part } from "../../pipeline/index.js";
import { encodeBytes } from "./address.js";
import { encodeText } from "./charset.js";
import { typeParameter } from "./headers.js";
import { mediaTypeOf } from "./media-types.js";
import type { Payload } from "./payload.js";
import { inMemory, sourceName, type Content } from "./source.js";

/** A body keeps its boundary, so that what is sent is what was hashed for a signature. */
const boundaries = new WeakMap<readonly Part[], string>();

/** `writtenType` is the author's Content-Type. It counts if it is a multipart type, such as `multipart/related`. */
export async function openMultipart(
  parts: readonly Part[],
  writtenType: string | undefined,
  openFile: (file: string) => Promise<Content>,
): Promise<Payload> {
  const type = writtenType !== undefined && /^\s*multipart\//i.test(writtenType) ? writtenType : "multipart/form-data";
  const writtenBoundary = typeParameter(type, "boundary");
  const boundary = writtenBoundary ?? boundaryOf(parts);
  const pieces: Content[] = [];
  const addText = (text: string): void => void pieces.push(inMemory(Buffer.from(text)));
  const close = async (): Promise<void> => {
    for (const piece of pieces) await piece.close();
  };
  try {
    for (const part of parts) {
      addText(`--${boundary}\r\n${partHeaders(part)}\r\n`);
      pieces.push("file" in part ? await openFile(part.file) : inMemory(await encodeText(part.text, part.contentType)));
      addText("\r\n");
    }
    addText(`--${boundary}--\r\n`);
  } catch (error) {
    await close();
    throw error;
  }
  return {
    contentType: writtenBoundary === undefined ? `${type}; boundary=${boundary}` : type,
    length: pieces.reduce((sum, piece) => sum + piece.length, 0),
    async *chunks() {
      for (const piece of pieces) yield* piece.chunks();
    },
    close,
  };
}

function boundaryOf(parts: readonly Part[]): string {
  const boundary = boundaries.get(parts) ?? `jobwright-${randomUUID()}`;
  boundaries.set(parts, boundary);
  return boundary;
}

function partHeaders(part: Part): string {
  const filename = part.filename ?? ("file" in part ? sourceName(part.file) : undefined);
  const type = part.contentType ?? (filename === undefined ? undefined : mediaTypeOf(filename));
  if (type !== undefined && /[\r\n]/.test(type)) {
    throw new Refusal(`the content type of the part ${quote(part.name)} holds a line break`);
  }
  const names = `name=${quote(part.name)}${filename === undefined ? "" : `; filename=${quote(filename)}`}`;
  return `Content-Disposition: form-data; ${names}\r\n${type === undefined ? "" : `Content-Type: ${type}\r\n`}`;
}

/** As browsers do, and also for a backslash, which many parsers take as an escape. */
function quote(name: string): string {
  return `"${name.replace(/["\\\r\n\0]/g, (character) => encodeBytes(Buffer.from(character)))}"`;
}
