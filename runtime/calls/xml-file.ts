import { isUtf8 } from "node:buffer";
import { Refusal, byteOrderMark, decodeFile } from "../definitions/index.js";

/** An editor that saves as Unicode leaves the old declaration in place, so that counts only for other bytes. */
export async function decodeXml(bytes: Buffer): Promise<string> {
  if (byteOrderMark(bytes) ?? isUtf8(bytes)) return decodeFile(bytes);
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  if (declared === undefined || /^utf/i.test(declared)) return decodeFile(bytes);
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(declared)) {
    throw new Refusal(`its encoding ${String(declared)} is not known`, { fix: "Save it as UTF-8." });
  }
  return iconv.decode(bytes, declared);
}
