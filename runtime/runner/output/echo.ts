import { type OutputListener, Spool, type StoredBody, spooledBody } from "../../calls/index.js";
import { Refusal, formatSize } from "../../definitions/index.js";
import type { CallRequest, CommandCall, RequestBody, RestCall } from "../../pipeline/index.js";
import type { HttpReply } from "../../rules/index.js";
import type { Channel, JobOutput } from "./job-output.js";

const WITHHELD = "(not shown, because it may hold a secret)";
// A saved reply is a download. Past this size it does not belong in the job output as well.
const LARGEST_SAVED_ECHO = 64 * 1024;

/** How many characters of each of a command's streams are in the job output. */
export type Echoed = Readonly<Record<"stdout" | "stderr", number>>;

/** What one call adds to the job output, as its `append` settings allow. */
export class Echo {
  readonly #request: CallRequest;
  readonly #output: JobOutput;
  #streams: Partial<Record<"stdout" | "stderr", Channel>> = {};
  /** A command's output, while its rules may yet name a secret in it. */
  #held: Partial<Record<"stdout" | "stderr", Spool>> = {};

  /** Set if an earlier process began this echo. */
  readonly #before: Echoed | undefined;

  constructor(request: CallRequest, output: JobOutput, before?: Echoed) {
    this.#request = request;
    this.#output = output;
    this.#before = before;
  }

  get echoed(): Echoed {
    const shown = (stream: keyof Echoed): number => this.#streams[stream]?.shown ?? this.#before?.[stream] ?? 0;
    return { stdout: shown("stdout"), stderr: shown("stderr") };
  }

  /** The answer of an output sub-step is the remote log, of which the pipeline tells what is new. */
  get #showsResponse(): boolean {
    const { append, slot } = this.#request.action;
    return append.response && slot !== "output";
  }

  command({ display }: CommandCall): void {
    if (this.#before || !this.#request.action.append.request) return;
    this.#output.lines(display, (script) => `$ ${script.trimEnd().replaceAll("\n", "\n  ")}`);
  }

  request({ method, url, body }: RestCall): void {
    if (this.#request.action.append.request)
      this.#output.lines(`> ${method} ${url}${body ? `\n${describeBody(body)}` : ""}`);
  }

  listen(): OutputListener {
    const { append, revealsSecrets } = this.#request.action;
    return (stream, text) => {
      if (!(stream === "stdout" ? this.#showsResponse : append.stderr)) return undefined;
      if (revealsSecrets) (this.#held[stream] ??= new Spool()).write(Buffer.from(text));
      else this.#channel(stream).write(text);
      return this.#output.drained();
    };
  }

  /** After the rules have run, or with `withhold` if they could not. */
  async endCommand(exit: number | undefined, withhold: boolean): Promise<void> {
    for (const stream of ["stdout", "stderr"] as const) {
      const held = this.#held[stream];
      if (held && withhold) this.#output.lines(WITHHELD);
      else if (held) await this.#copy(spooledBody(held, Infinity).chunks(), this.#channel(stream));
      held?.dispose();
      this.#streams[stream]?.end();
    }
    this.#output.endLine();
    if (exit && this.#showsResponse) this.#output.lines(`< exit code ${exit}`);
  }

  response({ status }: HttpReply, body: StoredBody, withhold: boolean, saved: boolean): Promise<void> | undefined {
    if (!this.#showsResponse) return undefined;
    const { showsLine } = this.#request;
    const heading = `< ${status}`;
    try {
      if (body.size === 0) this.#output.lines(heading);
      else if (withhold) this.#output.lines(`${heading} ${WITHHELD}`);
      else if ((saved && body.size > LARGEST_SAVED_ECHO) || isBinary(body))
        this.#output.lines(`${heading} (${formatSize(body.size)})`);
      else if (!showsLine && body.size <= LARGEST_SAVED_ECHO)
        this.#output.lines(`${heading}\n${[...body.chunks()].join("")}`);
      else {
        this.#output.lines(heading);
        return this.#copy(body.chunks(), this.#channel("stdout")).then(() => this.endCommand(undefined, false));
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#output.lines(`${heading} (${error.message})`);
    }
    return undefined;
  }

  #channel(stream: "stdout" | "stderr"): Channel {
    const showsLine = stream === "stdout" ? this.#request.showsLine : undefined;
    return (this.#streams[stream] ??= this.#output.channel(showsLine, this.#before?.[stream]));
  }

  async #copy(chunks: Iterable<string>, channel: Channel): Promise<void> {
    let written = 0;
    for (const chunk of chunks) {
      channel.write(chunk);
      await ((written += chunk.length) > LARGEST_SAVED_ECHO ? this.#output.breathe() : this.#output.drained());
    }
  }
}

export function isBinary(body: StoredBody): boolean {
  const [start = ""] = body.chunks();
  return start.includes("\0") || (start.match(/\uFFFD/g)?.length ?? 0) > start.length / 8;
}

export function describeBody(body: RequestBody): string {
  if (body.kind === "text") return body.text;
  if (body.kind === "file") return `(the file ${body.file})`;
  return body.parts.map((part) => `${part.name}: ${"text" in part ? part.text : `(the file ${part.file})`}`).join("\n");
}
