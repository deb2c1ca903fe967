// Texts and headers as a try shows them: masked first, and cut afterwards.
import { StringDecoder } from "node:string_decoder";
import { type StoredBody, piecesOf } from "../../calls/index.js";
import { Refusal } from "../../definitions/index.js";
import { MASK, type Secrets } from "../../expressions/index.js";
import type { Pair } from "../../pipeline/index.js";
import { isBinary } from "../../runner/index.js";

export interface Shown {
  readonly text: string;
  readonly cut: boolean;
}

const NO_TEXT: Shown = { text: "", cut: true };

/** At most `most` bytes. A longer text need not be whole: what may be the start of a secret is held back. */
export function shownText(text: string, secrets: Secrets, most: number): Shown {
  return shownStart(piecesOf(text), secrets, most);
}

export function shownBody(body: StoredBody, secrets: Secrets, most: number): Shown {
  try {
    return isBinary(body) ? NO_TEXT : shownStart(body.chunks(), secrets, most);
  } catch (error) {
    if (error instanceof Refusal) return NO_TEXT;
    throw error;
  }
}

function shownStart(chunks: Iterable<string>, secrets: Secrets, most: number): Shown {
  const masked = secrets.stream();
  let [text, read] = ["", 0];
  for (const chunk of chunks) {
    text += masked.write(chunk);
    if ((read += chunk.length) > most) break;
  }
  if (read <= most) text += masked.end();
  if (Buffer.byteLength(text) <= most) return { text, cut: read > most };
  return { text: new StringDecoder().write(Buffer.from(text).subarray(0, most)), cut: true };
}

/** Of credentials only the scheme shows: a signature holds no secret, but is as good as one for a while. */
export function shownHeaders(headers: readonly Pair[], secrets: Secrets): [string, string][] {
  return headers.map(([name, value]) => [
    secrets.mask(name),
    /^(proxy-)?authorization$/i.test(name)
      ? `${/^[A-Za-z][\w-]* (?=\S)/.exec(secrets.mask(value))?.[0] ?? ""}${MASK}`
      : secrets.mask(value),
  ]);
}
