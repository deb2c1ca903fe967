import { pipeline, type Transform } from "node:stream";
import { createBrotliDecompress, createGunzip, createInflate, createInflateRaw } from "node:zlib";
import { Refusal } from "../../definitions/index.js";

type Chunks = AsyncIterable<Buffer>;
type Unpacker = (start: Buffer) => Transform;

const MOST_LAYERS = 4;

const UNPACKERS = new Map<string, Unpacker>([
  ["gzip", () => createGunzip()],
  ["x-gzip", () => createGunzip()],
  ["br", () => createBrotliDecompress()],
  // Some servers leave out the zlib header, whose first byte names method 8.
  ["deflate", (start) => ((start.readUInt8(0) & 0x0f) === 8 ? createInflate() : createInflateRaw())],
]);

/** Undoes a reply's Content-Encoding. What names no compression, such as `identity` or a stray `UTF-8`, is passed over. */
export function decompress(body: Chunks, contentEncoding: readonly string[] | undefined): Chunks {
  if (!contentEncoding) return body;
  const codings = contentEncoding.join().toLowerCase().split(",");
  const layers = codings.flatMap((coding) => UNPACKERS.get(coding.trim()) ?? []);
  if (layers.length > MOST_LAYERS) throw new Refusal(`the reply is compressed more than ${MOST_LAYERS} times over`);
  return layers.reduceRight<Chunks>(unpack, body);
}

async function* unpack(packed: Chunks, unpacker: Unpacker): Chunks {
  const rest = packed[Symbol.asyncIterator]();
  const first = await rest.next();
  // To zlib, no bytes at all are a stream that was cut off.
  if (first.done) return;
  const unpacking = unpacker(first.value);
  unpacking.write(first.value);
  // The pipeline's error reaches the reader through its last stream.
  yield* pipeline({ [Symbol.asyncIterator]: () => rest }, unpacking, () => undefined);
}
