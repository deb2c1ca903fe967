// An export is base64 of gzip of JSON. People and their tools take layers off and re-encode the text, so each layer
// is recognised by its content.
import { Refusal, decodeFile, documentTooLarge, formatSize } from "../../../definitions/index.js";

const EXPORT_AGAIN = { fix: "Export or copy the file again." };

/** Packed data can grow a thousandfold, so it is handed over in pieces and the limit is checked in between. */
const PIECE = 4096;

/** Whether `content` starts as an export does, with or without its layers. */
export function looksLikeCtmai(content: Uint8Array | string): boolean {
  if (typeof content !== "string" && isGzip(content)) return true;
  const head = content.slice(0, 512);
  const start = visibleAscii(typeof head === "string" ? head : String.fromCharCode(...head));
  const decoded = /^[A-Za-z\d+/]{48}/.test(start) ? visibleAscii(atob(start.slice(0, 48))) : start;
  return start.startsWith("H4sI") || /^\{"(app|WSDLS)":/.test(decoded);
}

/** Without byte-order marks, the zeros of wide encodings and white space. */
function visibleAscii(text: string): string {
  return text.replace(/[^!-~]/g, "");
}

/** The JSON in a file. */
export async function unpack(content: Uint8Array | string, limit: number): Promise<Uint8Array | string> {
  if (content.length > limit) throw documentTooLarge(limit);
  if (typeof content !== "string" && isGzip(content)) return gunzip(content, limit);

  const text = decodeFile(content).trim();
  if (text === "") throw new Refusal("the file is empty");
  if (/^[{[]/.test(text)) return content;

  const bytes = fromBase64(text);
  if (isGzip(bytes)) return gunzip(bytes, limit);
  if (visibleAscii(String.fromCharCode(...bytes.slice(0, 64))).startsWith("{")) return bytes;
  throw new Refusal("the file is base64, but what it holds is not gzip data or JSON", {
    fix: 'A .ctmai file starts with "H4sI". Check that its start is not missing.',
  });
}

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function fromBase64(text: string): Uint8Array {
  const stranger = /[^\w+/=\s-]|=\s*[^=\s]/.exec(text);
  if (stranger) {
    const line = text.slice(0, stranger.index).split("\n").length;
    throw new Refusal(`the file is not base64: line ${line} holds ${JSON.stringify(stranger[0].charAt(0))}`, {
      fix: text.startsWith("PK\x03\x04")
        ? "This is a ZIP archive. Take the .ctmai file out of it."
        : 'A .ctmai file is one run of letters and digits that starts with "H4sI".',
    });
  }
  const digits = text.replace(/[\s=]/g, "").replaceAll("-", "+").replaceAll("_", "/");
  // One digit alone is no byte. The layer inside tells that the file is cut off.
  const whole = digits.length % 4 === 1 ? digits.slice(0, -1) : digits;
  return bytesOfBase64(whole);
}

/** Throws if `digits` is not base64. */
export function bytesOfBase64(digits: string): Uint8Array {
  return Uint8Array.from(atob(digits), (character) => character.charCodeAt(0));
}

async function gunzip(packed: Uint8Array, limit: number): Promise<Uint8Array> {
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    for await (const chunk of inPieces(packed).pipeThrough<Uint8Array<ArrayBuffer>>(new DecompressionStream("gzip"))) {
      size += chunk.length;
      if (size > limit) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw new Refusal(
      endsEarly(error) ? "the file is cut off: its gzip data ends early" : "the file's gzip data is damaged or cut off",
      EXPORT_AGAIN,
    );
  }
  if (size > limit) throw new Refusal(`the file unpacks to more than the document limit of ${formatSize(limit)}`);
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

function inPieces(bytes: Uint8Array): ReadableStream<ArrayBuffer | ArrayBufferView<ArrayBuffer>> {
  let sent = 0;
  return new ReadableStream({
    pull(controller) {
      if (sent < bytes.length) controller.enqueue(new Uint8Array(bytes.subarray(sent, (sent += PIECE))));
      else controller.close();
    },
  });
}

/** Only Node tells. Later versions wrap zlib's error in another. */
function endsEarly(error: unknown): boolean {
  return error instanceof Error && (("code" in error && error.code === "Z_BUF_ERROR") || endsEarly(error.cause));
}
