// One try of one request. No redirect is followed, so the token goes to the configured server alone, and an error is
// made from words only, so it holds neither the token nor the request.
import http, { type IncomingMessage } from "node:http";
import https from "node:https";
import { HostError } from "./errors.js";
import { lostConnection, refusalOf } from "./failure.js";
import type { Settings } from "./settings.js";
import { API_ROOT } from "./words.js";

const LONGEST_CONNECT = 10_000;
/** Less than the 5 s after which a Node server closes an idle connection. */
const LONGEST_IDLE = 4000;
const LONGEST_TIMER = 2 ** 31 - 1;
const LARGEST_FAILURE = 4 * 1024 * 1024;

export interface Request {
  readonly method: "GET" | "POST" | "PUT" | "DELETE";
  readonly path: string;
  readonly query?: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly body?: string;
  /** Sending it twice does no more than sending it once. Default: true for GET. */
  readonly repeatable?: boolean;
  /** Milliseconds that the host may take to answer, on top of the usual. */
  readonly takes?: number;
}

export interface Reply {
  readonly status: number;
  readonly headers: IncomingMessage["headers"];
  /** Read it once. Leaving it early closes the connection. */
  readonly body: AsyncIterable<Buffer>;
}

export function isRepeatable({ method, repeatable = method === "GET" }: Request): boolean {
  return repeatable;
}

export async function bytesOf(body: AsyncIterable<Buffer>, limit = Infinity): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    if ((size += chunk.length) > limit) break;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export class Transport {
  /** With no slash at its end. */
  readonly server: string;
  readonly #settings: Settings;
  readonly #scheme: typeof http | typeof https;
  readonly #root: string;
  readonly #agent: http.Agent;

  constructor(settings: Settings) {
    const { origin, pathname, protocol } = settings.server;
    const prefix = pathname.replace(/\/+$/, "");
    this.server = origin + prefix;
    this.#root = prefix.endsWith(API_ROOT) ? prefix : prefix + API_ROOT;
    this.#settings = settings;
    this.#scheme = protocol === "https:" ? https : http;
    this.#agent = new this.#scheme.Agent({ keepAlive: true, timeout: LONGEST_IDLE });
  }

  /** Gives a reply of success, as `type`. Rejects with a HostError, or with the signal's reason. */
  async send(request: Request, type: string, signal?: AbortSignal): Promise<Reply> {
    signal?.throwIfAborted();
    const incoming = await this.#head(request, type, signal);
    const reply = { status: incoming.statusCode ?? 0, headers: incoming.headers, body: this.#body(incoming, signal) };
    if (reply.status < 200 || reply.status > 299) {
      const text = (await bytesOf(reply.body, LARGEST_FAILURE)).toString();
      throw refusalOf(this.server, reply, text, this.#settings.token);
    }
    if (reply.status === 204 || reply.headers["content-type"]?.startsWith(type)) return reply;
    incoming.destroy();
    throw this.stranger(reply.status);
  }

  /** For an answer that no host gives. */
  stranger(status: number): HostError {
    return new HostError(`${this.server} does not answer as a Jobwright host does.`, { status, outcomeUnknown: true });
  }

  #head(request: Request, accept: string, signal: AbortSignal | undefined): Promise<IncomingMessage> {
    const { server, token, ca, timeout } = this.#settings;
    const { method, path, query = {}, body, takes = 0 } = request;
    const search = new URLSearchParams(defined(query)).toString();
    const content = body === undefined ? {} : { "content-type": "application/json" };
    const outgoing = this.#scheme.request(server, {
      method,
      path: this.#root + path + (search && `?${search}`),
      headers: defined({ accept, ...content, ...request.headers, authorization: `Bearer ${token}` }),
      // A kept connection can turn out to be dead, which would leave the outcome unknown for no good reason.
      agent: isRepeatable(request) && this.#agent,
      ca,
      signal,
    });
    let connected = false;
    const giveUpAfter = (time: number): NodeJS.Timeout => setSilenceTimer(outgoing, time);
    let timer = giveUpAfter(Math.min(timeout, LONGEST_CONNECT));
    const onConnect = (): void => {
      connected = true;
      clearTimeout(timer);
      timer = giveUpAfter(timeout + takes);
    };
    outgoing.once("socket", (socket) => {
      if (outgoing.reusedSocket) onConnect();
      else socket.once(this.#scheme === https ? "secureConnect" : "connect", onConnect);
    });
    return new Promise<IncomingMessage>((resolve, reject) =>
      outgoing.on("response", resolve).on("error", reject).end(body),
    )
      .catch((error: unknown) => {
        signal?.throwIfAborted();
        throw lostConnection(this.server, error, connected);
      })
      .finally(() => clearTimeout(timer));
  }

  /** Silence counts only while we wait for the host, and not while our reader is busy. */
  async *#body(incoming: IncomingMessage, signal: AbortSignal | undefined): AsyncGenerator<Buffer> {
    let timer = setSilenceTimer(incoming, this.#settings.timeout);
    try {
      for await (const chunk of incoming) {
        clearTimeout(timer);
        yield chunk as Buffer;
        timer = setSilenceTimer(incoming, this.#settings.timeout);
      }
    } catch (error) {
      signal?.throwIfAborted();
      throw lostConnection(this.server, error, true);
    } finally {
      clearTimeout(timer);
    }
  }
}

function setSilenceTimer(stream: { destroy(error: Error): unknown }, time: number): NodeJS.Timeout {
  const giveUp = (): unknown => stream.destroy(Object.assign(new Error("silence"), { code: "ETIMEDOUT" }));
  return setTimeout(giveUp, Math.min(time, LONGEST_TIMER));
}

function defined(values: NonNullable<Request["query"]>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
}
