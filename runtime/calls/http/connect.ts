// Opens a connection, with its tunnel and its handshake. The request is written only afterwards, so whatever fails
// here has surely not been sent.
import { once } from "node:events";
import { request, type IncomingMessage } from "node:http";
import { connect as connectTcp, isIP, type Socket } from "node:net";
import { connect as connectTls } from "node:tls";
import type { Tls } from "../../pipeline/index.js";
import type { Address } from "./address.js";
import type { Cutoff } from "./cutoff.js";
import { CallFailure, causeOf, codeOf, failure } from "./failure.js";
import { proxyRefusal } from "./proxy.js";
import { type TlsFiles, secureContextFor } from "./secure-context.js";

/** Everything that makes one connection differ from another. */
export interface Route extends TlsFiles {
  readonly server: Address;
  readonly proxy: Address | undefined;
  readonly tls: Tls | undefined;
}

type Handshake = (socket: Socket, cutoff: Cutoff) => Promise<Socket>;

/** For each of a host's addresses but the last. Node's own 250 ms is too short for a distant server. */
const ADDRESS_TIMEOUT = 2000;
const UNKNOWN_ISSUER = /SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/;

export async function connect({ server, proxy, tls, ...files }: Route, cutoff: Cutoff): Promise<Socket> {
  const { hostname: host, port } = proxy ?? server;
  const firstPeer = proxy ? `the proxy ${proxy.authority}` : server.authority;
  // `verify: false` speaks of the server, and must not expose the proxy's login.
  const proxyTls = { ca: tls?.ca, verify: true };
  const greetProxy = proxy?.secure ? await prepareHandshake(firstPeer, host, proxyTls, files) : undefined;
  const greetServer = server.secure ? await prepareHandshake(server.authority, server.hostname, tls, files) : undefined;

  let socket = guard(
    connectTcp({ host, port, noDelay: true, autoSelectFamilyAttemptTimeout: ADDRESS_TIMEOUT }),
    cutoff,
  );
  try {
    await once(socket, "connect");
    if (greetProxy) socket = await greetProxy(socket, cutoff);
    if (proxy && server.secure) await openTunnel(socket, proxy, server);
    return greetServer ? await greetServer(socket, cutoff) : socket;
  } catch (error) {
    socket.destroy();
    throw failure(`cannot connect to ${firstPeer}`, error, "unsent");
  }
}

function guard(socket: Socket, cutoff: Cutoff): Socket {
  // Whoever uses the socket hears its errors. Between users, one must not end the process.
  return cutoff.watch(socket.on("error", () => undefined));
}

async function openTunnel(socket: Socket, proxy: Address, server: Address): Promise<void> {
  const login = proxy.login === undefined ? {} : { "Proxy-Authorization": proxy.login };
  const headers = { Host: server.authority, Connection: "keep-alive", ...login };
  const asking = request({ method: "CONNECT", path: server.authority, headers, createConnection: () => socket });
  const [{ statusCode = 0 }] = (await once(asking.end(), "connect")) as [IncomingMessage];
  if (statusCode < 200 || statusCode > 299) throw proxyRefusal(proxy, server, statusCode);
}

/** Reads the certificates first, so that a fault in them is reported whether or not the peer can be reached. */
async function prepareHandshake(peer: string, host: string, tls: Tls | undefined, files: TlsFiles): Promise<Handshake> {
  const name = tls?.serverName ?? host;
  const options = {
    secureContext: await secureContextFor(tls, files),
    rejectUnauthorized: tls?.verify ?? true,
    host: name,
    servername: isIP(name) ? undefined : name,
  };
  return async (socket, cutoff) => {
    try {
      const secured = guard(connectTls({ ...options, socket }), cutoff);
      await once(secured, "secureConnect");
      return secured;
    } catch (error) {
      const code = codeOf(error);
      const interrupted = ["", "ECONNRESET", "EPIPE", "ETIMEDOUT"].includes(code);
      const fix = UNKNOWN_ISSUER.test(code) ? ". Name the certificate's issuer in tls.ca." : "";
      const message = `the TLS handshake with ${peer} failed: ${causeOf(error)}${fix}`;
      throw new CallFailure(message, interrupted ? "unsent" : "final");
    }
  };
}
