import { DEFAULT_LIMITS, Refusal, decodeFile, documentTooLarge } from "../../runtime/definitions/index.js";

/** Throws a Refusal for a file past the limit, without reading it. */
export async function bytesOfFile(file: File): Promise<Uint8Array> {
  if (file.size > DEFAULT_LIMITS.document) throw documentTooLarge(DEFAULT_LIMITS.document);
  return new Uint8Array(await file.arrayBuffer());
}

/** Decoded as the command line decodes it. Throws a Refusal. */
export async function textOfFile(file: File): Promise<string> {
  const text = decodeFile(await bytesOfFile(file));
  if (text.includes("\0")) throw new Refusal("this is not a text file");
  return text;
}
