// One request and its reply, from opening the body to handing the connection back.
import type { IncomingMessage } from "node:http";
import type { HttpReply } from "../../rules/index.js";
import type { CallContext, Stored, WireRequest } from "../world.js";
import { requireAddress } from "./address.js";
import { connect, type Route } from "./connect.js";
import { Cutoff } from "./cutoff.js";
import { CallFailure, codeOf, failure } from "./failure.js";
import { Flight } from "./flight.js";
import { requestHead, type Head } from "./head.js";
import { openPayload, type Payload } from "./payload.js";
import { keepConnection, takeConnection, type Connection } from "./pool.js";
import { proxyFor, proxyRefusal } from "./proxy.js";
import { receive } from "./receive.js";

const ONLY_READS = new Set(["GET", "HEAD", "OPTIONS"]);
/** Under TLS 1.3 a server's verdict on the client's certificate comes only after the request has left. */
const CERTIFICATE_ALERT = /^ERR_SSL_.*ALERT_.*(CERTIFICATE|UNKNOWN_CA|ACCESS_DENIED)/;

/** The connection that was taken from the pool turned out to be closed. */
class StaleConnection extends Error {}

export class Exchange {
  readonly #request: WireRequest;
  readonly #context: CallContext;
  readonly #route: Route;
  readonly #resendable: boolean;

  constructor(request: WireRequest, context: CallContext) {
    const server = requireAddress(request.url, context.secrets);
    this.#request = request;
    this.#context = context;
    const { pluginFolder: folder, guardFile } = context;
    this.#route = { server, proxy: proxyFor(server, context), tls: request.tls, folder, guardFile };
    this.#resendable = ONLY_READS.has(request.method);
  }

  /** Throws a CallFailure or a Refusal. */
  async perform(): Promise<Stored<HttpReply>> {
    const payload = await openPayload(this.#request, this.#context);
    const cutoff = new Cutoff(this.#request, this.#context);
    try {
      return await this.#deliver(requestHead(this.#request, this.#route, payload), payload, cutoff);
    } finally {
      cutoff.cancel();
      await payload?.close();
    }
  }

  async #deliver(head: Head, payload: Payload | undefined, cutoff: Cutoff): Promise<Stored<HttpReply>> {
    if (cutoff.cause) throw failure(`nothing was sent to ${this.#route.server.authority}`, cutoff.cause, "unsent");
    const kept = takeConnection(this.#route, this.#resendable);
    try {
      if (kept) cutoff.watch(kept.socket);
      return await this.#converse(kept ?? (await this.#connect(cutoff)), head, payload, cutoff);
    } catch (error) {
      if (!(error instanceof StaleConnection)) throw error;
    }
    const fresh = await this.#connect(cutoff).catch((error: unknown) => {
      // The first try may have arrived after all.
      throw error instanceof CallFailure && error.delivery === "unsent"
        ? new CallFailure(error.message, "unknown")
        : error;
    });
    return this.#converse(fresh, head, payload, cutoff);
  }

  async #connect(cutoff: Cutoff): Promise<Connection> {
    return { socket: await connect(this.#route, cutoff), served: 0 };
  }

  async #converse(
    { socket, served }: Connection,
    head: Head,
    payload: Payload | undefined,
    cutoff: Cutoff,
  ): Promise<Stored<HttpReply>> {
    const { server, proxy } = this.#route;
    let reply: Stored<HttpReply> | undefined;
    try {
      const flight = new Flight(socket, head, payload);
      const response = cutoff.watch(await this.#awaitResponse(flight, served > 0));
      if (proxy && !server.secure && response.statusCode === 407) throw proxyRefusal(proxy, server, 407);
      reply = await receive(response, this.#request, this.#context.limits.response, cutoff);
      // A server that accepts an upload before its end still wants the rest. One that declines it does not.
      if (flight.uploaded && reply.status < 300) {
        await flight.uploaded;
        if (cutoff.cause) throw failure(`the upload to ${server.authority} is incomplete`, cutoff.cause, "unknown");
      }
      cutoff.cancel();
      if (flight.leftConnectionClean) keepConnection(this.#route, { socket, served: served + 1 });
      else socket.destroy();
      return reply;
    } catch (error) {
      socket.destroy();
      reply?.body.dispose();
      if (error instanceof StaleConnection) throw error;
      throw failure(`cannot read the reply from ${server.authority}`, error, "unknown");
    }
  }

  async #awaitResponse(flight: Flight, reused: boolean): Promise<IncomingMessage> {
    try {
      return await flight.response;
    } catch (error) {
      const { authority } = this.#route.server;
      const code = codeOf(error);
      if (reused && this.#resendable && (code === "ECONNRESET" || code === "EPIPE")) throw new StaleConnection();
      if (CERTIFICATE_ALERT.test(code)) throw failure(`${authority} wants a valid client certificate`, error, "final");
      throw failure(`no reply from ${authority}`, error, "unknown");
    }
  }
}
