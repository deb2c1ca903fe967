import { Refusal } from "./refusal.js";

export type UnicodeEncoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be";

// UTF-32LE's mark begins with UTF-16LE's, so it comes first.
const MARKS: readonly (readonly [UnicodeEncoding, readonly number[]])[] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

// Node 20's TextDecoder reads these 32 bytes of Windows-1252 as Latin-1.
const WINDOWS_1252_FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function byteOrderMark(bytes: Uint8Array): UnicodeEncoding | undefined {
  return MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
}

/** The text of a user's file: by its byte-order mark, else as UTF-8, else as Windows-1252. Line ends become `\n`. */
export function decodeFile(content: Uint8Array | string): string {
  const text = typeof content === "string" ? content : decodeBytes(content);
  return text.replace(/^\uFEFF+/, "").replace(/\r\r\n|\r\n?/g, "\n");
}

/** UTF-8 for an accented letter or a typographic sign, as it looks in Windows-1252. */
const MISREAD_UTF8 = new RegExp(`[ÂÃ][\xa0-\xbf${WINDOWS_1252_FROM_0X80}]|â[€‚]`);

/** Where `text`, decoded from `content`, shows that one stray byte made us read UTF-8 as Windows-1252; else -1. */
export function findMisreadUtf8(content: Uint8Array | string, text: string): number {
  if (typeof content === "string" || (byteOrderMark(content) ?? unmarkedWideEncoding(content))) return -1;
  const at = text.search(MISREAD_UTF8);
  return at >= 0 && new TextDecoder().decode(content).includes("\uFFFD") ? at : -1;
}

function decodeBytes(bytes: Uint8Array): string {
  const marked = byteOrderMark(bytes) ?? unmarkedWideEncoding(bytes);
  try {
    return decodeUnicode(bytes, marked ?? "utf-8");
  } catch {
    if (marked) throw new Refusal(`the file begins as ${marked.toUpperCase()}, but is damaged or cut off`);
    return new TextDecoder("latin1")
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252_FROM_0X80.charAt(character.charCodeAt(0) - 0x80));
  }
}

/** Text never holds NUL, so the zeros around a first ASCII character tell the width, as in YAML's own rules. */
function unmarkedWideEncoding([a, b, c, d]: Uint8Array): UnicodeEncoding | undefined {
  if (a === 0) return b !== 0 ? "utf-16be" : c === 0 && d !== 0 ? "utf-32be" : undefined;
  if (b === 0) return c === 0 && d === 0 ? "utf-32le" : "utf-16le";
  return undefined;
}

function decodeUnicode(bytes: Uint8Array, encoding: UnicodeEncoding): string {
  if (!encoding.startsWith("utf-32")) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4)
    text += String.fromCodePoint(view.getUint32(at, encoding === "utf-32le"));
  return text;
}
