import { X509Certificate } from "node:crypto";
import { Refusal, decodeFile } from "../../definitions/index.js";

const CERTIFICATE = /-----BEGIN ((?:TRUSTED |X509 )?CERTIFICATE)-----[\sA-Za-z\d+/=]+-----END \1-----/g;
const PRIVATE_KEY = /-----BEGIN [A-Z\d ]*PRIVATE KEY-----/;

/** The certificates of a PEM or DER file, as PEM, and nothing else of it. */
export function certificatesIn(bytes: Uint8Array): string | undefined {
  const written = textOf(bytes).match(CERTIFICATE);
  if (written) return `${written.join("\n")}\n`;
  try {
    return new X509Certificate(bytes).toString();
  } catch {
    return undefined;
  }
}

export function holdsPrivateKey(content: Uint8Array | string): boolean {
  return PRIVATE_KEY.test(textOf(content));
}

function textOf(content: Uint8Array | string): string {
  try {
    return decodeFile(content);
  } catch (error) {
    if (error instanceof Refusal) return "";
    throw error;
  }
}
