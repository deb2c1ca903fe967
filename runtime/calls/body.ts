import { StringDecoder } from "node:string_decoder";
import { Refusal, formatSize } from "../definitions/index.js";
import type { Body } from "../rules/index.js";
import type { Spool } from "./spool.js";
import type { StoredBody } from "./world.js";

export interface Decoder {
  write(bytes: Uint8Array): string;
  end(): string | undefined;
}

const TEXT_CHUNK = 64 * 1024;

/** The size past which `body` refuses to be read whole. */
export function limitOf(body: StoredBody & { readonly limit?: number }): number {
  return body.limit ?? Infinity;
}

export function tooLarge(what: string, limit: number): Refusal {
  return new Refusal(`${what} is larger than the response limit of ${formatSize(limit)}`);
}

/** The bytes of `spool` as a body. `newDecoder` may throw a Refusal, which then reaches only those who read text. */
export function spooledBody(
  spool: Pick<Spool, "size" | "read" | "dispose">,
  limit: number,
  newDecoder: () => Decoder = () => new StringDecoder("utf8"),
): StoredBody {
  // Rules read a reply, and then it is shown.
  let small: string[] | undefined;
  const chunks = (): Iterable<string> =>
    small ?? decode(spool.read(), newDecoder, spool.size > TEXT_CHUNK ? undefined : (all) => (small = all));
  return Object.assign(chunkedBody(spool.size, chunks, limit), {
    chunks,
    bytes: () => spool.read(),
    dispose: () => spool.dispose(),
  });
}

// Not within `spooledBody`: each closure of a generator gets a prototype, which keeps its reply alive for far too long.
function* decode(
  pieces: Iterable<Uint8Array>,
  newDecoder: () => Decoder,
  keep?: (all: string[]) => void,
): Generator<string> {
  const decoder = newDecoder();
  const all: string[] = [];
  let atStart = true;
  for (const bytes of pieces) {
    const text = decoder.write(bytes);
    const shown = atStart ? text.replace(/^\uFEFF/, "") : text;
    if (keep) all.push(shown);
    else yield shown;
    atStart &&= text === "";
  }
  all.push(decoder.end() ?? "");
  keep?.(all);
  yield* all;
}

/** What rules read of `size` bytes, whose text `chunks` gives anew each time. */
export function chunkedBody(size: number, chunks: () => Iterable<string>, limit: number): Body & { limit: number } {
  let whole: string | undefined;
  return {
    size,
    limit,
    lines: () => splitLines(chunks(), limit),
    text() {
      if (size > limit) throw tooLarge("the reply", limit);
      return (whole ??= [...chunks()].join(""));
    },
  };
}

/** `text` in pieces of bounded size, with no character cut in two. */
export function* piecesOf(text: string): Generator<string> {
  for (let at = 0, end; at < text.length; at = end) {
    end = at + TEXT_CHUNK;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end--;
    yield text.slice(at, end);
  }
}

/** A body that is already text. */
export function textBody(text: string): StoredBody {
  return {
    size: Buffer.byteLength(text),
    chunks: () => piecesOf(text),
    bytes: () => [Buffer.from(text)],
    lines: () => splitLines([text], Infinity),
    text: () => text,
    dispose: () => undefined,
  };
}

function* splitLines(chunks: Iterable<string>, limit: number): Generator<string> {
  let open = "";
  for (const chunk of chunks) {
    let start = 0;
    for (let end = chunk.indexOf("\n"); end >= 0; end = chunk.indexOf("\n", start)) {
      yield withoutReturn(open + chunk.slice(start, end));
      open = "";
      start = end + 1;
    }
    open += chunk.slice(start);
    if (open.length > limit) throw tooLarge("a line of the reply", limit);
  }
  if (open !== "") yield withoutReturn(open);
}

function withoutReturn(line: string): string {
  return line.endsWith("\r") ? line.slice(0, -1) : line;
}
