// Between text and bytes. UTF-8 needs no tables, so those are loaded only for another charset.
import { Refusal, byteOrderMark } from "../../definitions/index.js";
import type { Decoder } from "../body.js";
import { typeParameter } from "./headers.js";

type Iconv = typeof import("iconv-lite");

const UTF_8 = /^utf-?8$/i;
const XML_DECLARATION = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/;

/** For a reply that begins with `start`. Undefined stands for UTF-8. */
export async function decoderFor(
  start: Uint8Array,
  contentType: string | undefined,
): Promise<(() => Decoder) | undefined> {
  const charset = byteOrderMark(start) ?? typeParameter(contentType, "charset") ?? declaredCharset(start);
  if (charset === undefined || UTF_8.test(charset)) return undefined;
  const iconv = await loadIconv();
  return () => {
    const name: string = charset;
    return iconv.encodingExists(charset) ? iconv.getDecoder(charset) : platformDecoder(name);
  };
}

/** For the few that iconv-lite lacks and Node has, such as ISO-2022-JP. */
function platformDecoder(charset: string): Decoder {
  try {
    const decoder = new TextDecoder(charset);
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  } catch {
    throw new Refusal(`the reply's charset "${charset}" is not known`);
  }
}

/** `text` in the charset that `contentType` names, else in UTF-8. */
export async function encodeText(text: string, contentType: string | undefined): Promise<Buffer> {
  const charset = typeParameter(contentType, "charset");
  if (charset === undefined || UTF_8.test(charset)) return Buffer.from(text);
  const iconv = await loadIconv();
  if (!iconv.encodingExists(charset)) throw new Refusal(`the request's charset "${charset as string}" is not known`);
  const bytes = iconv.encode(text, charset);
  // The encoder writes "?" for what it lacks, which would quietly change somebody's name.
  if (iconv.decode(bytes, charset) !== text.replace(/^\uFEFF/, "")) {
    throw new Refusal(`the request's body holds a character that ${charset} does not have`);
  }
  return bytes;
}

function declaredCharset(start: Uint8Array): string | undefined {
  const text = Buffer.from(start.buffer, start.byteOffset, start.length).toString("latin1", 0, 256);
  if (text.startsWith("<\0?\0")) return "utf-16le";
  if (text.startsWith("\0<\0?")) return "utf-16be";
  const declared = XML_DECLARATION.exec(text)?.[1];
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  return declared === undefined || /^utf-?(16|32)/i.test(declared) ? undefined : declared;
}

async function loadIconv(): Promise<Iconv> {
  return (await import("iconv-lite")).default;
}
