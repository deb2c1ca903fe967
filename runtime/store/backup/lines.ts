// Lines to and from a gzip file of any size, in flat memory.
import { createReadStream } from "node:fs";
import { type FileHandle, stat } from "node:fs/promises";
import { pipeline } from "node:stream";
import { promisify } from "node:util";
import { createGunzip, gzip } from "node:zlib";
import { systemCause } from "../../calls/index.js";
import { Refusal } from "../../definitions/index.js";

const PIECE = 1024 * 1024;
const LONGEST_HEADER = 64 * 1024;
/** Just under the longest string that Node can hold. */
const LONGEST_LINE = 500 * PIECE;
const compress = promisify(gzip);

/** Each piece is a gzip member with a checksum of its own. Every gzip tool reads them as one. */
export class LineWriter {
  readonly #file: FileHandle;
  #piece = "";
  bytes = 0;

  constructor(file: FileHandle) {
    this.#file = file;
  }

  async write(line: string): Promise<void> {
    this.#piece += `${line}\n`;
    if (this.#piece.length >= PIECE) await this.flush();
  }

  async flush(): Promise<void> {
    const packed = await compress(this.#piece);
    this.#piece = "";
    await this.#file.writeFile(packed);
    this.bytes += packed.length;
  }
}

/** Some at a time, and never none. Throws a Refusal. */
export async function* linesOf(file: string): AsyncGenerator<string[]> {
  let [rest, longest] = ["", LONGEST_HEADER];
  try {
    // It is read more than once, which a pipe does not allow.
    if (!(await stat(file)).isFile()) throw new Refusal(`${file} is not a regular file`);
    const text = pipeline(createReadStream(file), createGunzip(), () => undefined).setEncoding("utf8");
    for await (const piece of text as AsyncIterable<string>) {
      const lines = piece.split("\n");
      lines[0] = rest + (lines[0] ?? "");
      rest = lines.pop() ?? "";
      if (lines.length > 0) {
        longest = LONGEST_LINE;
        yield lines;
      } else if (rest.length > longest) {
        throw longest === LONGEST_HEADER ? foreign(file) : damaged(file, "a line has no end");
      }
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith("Z_")) throw new Refusal(`cannot read ${file}: ${systemCause(error)}`);
    if (message === "incorrect header check" && longest === LONGEST_HEADER) throw foreign(file);
    throw damaged(file, code === "Z_BUF_ERROR" ? "it is cut off" : message);
  }
}

export function foreign(file: string): Refusal {
  return new Refusal(`${file} is not a Jobwright backup`, {
    fix: "Name a file that jobwright backup wrote, without unpacking it.",
  });
}

export function damaged(file: string, how: string): Refusal {
  return new Refusal(`the backup ${file} is damaged: ${how}`, { fix: "Copy it again, or use another backup." });
}
