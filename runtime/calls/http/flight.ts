import { request, type ClientRequest, type IncomingMessage } from "node:http";
import type { Socket } from "node:net";
import type { Head } from "./head.js";
import type { Content } from "./source.js";

const LARGEST_HEADERS = 256 * 1024;

/** One request on a connection that is already open. */
export class Flight {
  /** Settles once the reply's headers are in, which can be before the request's last byte is out. */
  readonly response: Promise<IncomingMessage>;
  /** Settles once the body is written, or the server will take no more. It fails if the body cannot be read. */
  readonly uploaded: Promise<void> | undefined;
  readonly #outgoing: ClientRequest;
  #freed = false;

  constructor(socket: Socket, { method, path, headers }: Head, content: Content | undefined) {
    const outgoing = request({ method, path, headers, maxHeaderSize: LARGEST_HEADERS, createConnection: () => socket });
    // Without an agent, Node would close the connection after the reply, whatever the headers say.
    outgoing.shouldKeepAlive = true;
    this.#outgoing = outgoing;
    socket.once("free", () => (this.#freed = true));
    this.response = new Promise((resolve, reject) => {
      const closed = (): void => reject(new Error("the connection was closed"));
      outgoing.on("error", reject).on("close", closed);
      outgoing.on("response", (response) => {
        outgoing.off("close", closed);
        resolve(response);
      });
    });
    if (!content || content.bytes) {
      outgoing.end(content?.bytes);
      return;
    }
    this.uploaded = this.#upload(content);
    this.uploaded.catch((error: unknown) => outgoing.destroy(error as Error));
  }

  /** Whether both the request and the reply are complete, and the server means to keep the connection. */
  get leftConnectionClean(): boolean {
    return this.#freed;
  }

  /** Waits for each write's callback: after a complete early reply, Node emits no more `drain`, and a pipe stalls. */
  async #upload(content: Content): Promise<void> {
    const outgoing = this.#outgoing;
    let resume: (() => void) | undefined;
    outgoing.on("close", () => resume?.());
    const until = (act: (done: () => void) => void): Promise<void> =>
      new Promise((resolve) => {
        resume = resolve;
        if (outgoing.destroyed) resolve();
        else act(resolve);
      });
    for await (const chunk of content.chunks()) {
      await until((done) => outgoing.write(chunk, done));
      if (outgoing.destroyed) return;
    }
    await until((done) => outgoing.end(done));
  }
}
