// Half a secret cannot be recognised, so a gap in the output must not begin or end in the middle of one. Wherever a gap
// may come next, an unfinished line is held back; the line that a gap has torn is dropped.
import { StringDecoder } from "node:string_decoder";
import type { CallContext, Frame } from "../calls/index.js";
import { formatSize } from "../definitions/index.js";

/** A longer line is cut where there is no secret within REACH, and past the second size, anywhere. */
const LONG_LINE = 64 * 1024;
const LONGEST_LINE = 1024 * 1024;
const REACH = 8 * 1024;

/** Turns the frames of one stream into text. */
export class StreamText {
  readonly #context: Pick<CallContext, "secrets">;
  /** How many of the stream's bytes have been read or passed over. */
  #offset = 0;
  #decoder = new StringDecoder("utf8");
  #held = "";
  #torn = false;
  #atLineStart = true;

  constructor(context: Pick<CallContext, "secrets">) {
    this.#context = context;
  }

  take({ offset, startsLine, bytes }: Frame, nearGap: boolean): string {
    const notice = this.#skipTo(offset, startsLine);
    const text = this.#held + this.#decoder.write(bytes);
    this.#offset += bytes.length;
    const cut = nearGap || this.#torn ? this.#cutIn(text) : text.length;
    const start = this.#torn ? text.indexOf("\n") + 1 || cut : 0;
    this.#held = text.slice(cut);
    this.#torn &&= cut === 0;
    return notice + this.#show(text.slice(start, cut));
  }

  /** `printed` is the length of the whole stream, if that is known. */
  end(printed: number | undefined): string {
    if (printed === undefined) return this.#decoder.end();
    const notice = this.#skipTo(printed, true);
    return notice + (this.#torn ? "" : this.#held + this.#decoder.end());
  }

  #skipTo(offset: number, startsLine: boolean): string {
    if (offset <= this.#offset) return "";
    const size = formatSize(offset - this.#offset + Buffer.byteLength(this.#held));
    [this.#offset, this.#held, this.#torn, this.#decoder] = [offset, "", !startsLine, new StringDecoder("utf8")];
    return this.#show(`${this.#atLineStart ? "" : "\n"}[${size} left out here: there was no room to keep it]\n`);
  }

  #cutIn(text: string): number {
    const lineStart = text.lastIndexOf("\n") + 1;
    const open = text.length - lineStart;
    if (open < LONG_LINE) return lineStart;
    if (open < LONGEST_LINE && this.#context.secrets.foundIn(text.slice(-2 * REACH))) return lineStart;
    const cut = text.length - REACH;
    return /[\uDC00-\uDFFF]/.test(text.charAt(cut)) ? cut - 1 : cut;
  }

  #show(text: string): string {
    if (text !== "") this.#atLineStart = text.endsWith("\n");
    return text;
  }
}
