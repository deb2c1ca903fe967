import { createHash } from "node:crypto";
import { Refusal } from "../../definitions/index.js";
import type { RestCall, SoapCall } from "../../pipeline/index.js";
import { TokenCache, sendRest } from "../auth/index.js";
import type { CallContext, Transport } from "../world.js";
import { Unavailable } from "./refusals.js";
import { LONGEST_TIMER } from "../timer.js";

/** How one call gets documents from the network. */
export interface Downloader {
  /** Equal for two downloaders only if a server cannot tell them apart. */
  readonly identity: string;
  /** Resolves once the call has been aborted or has run out of time, unless `cancel` fires first. */
  expiry(cancel: AbortSignal): Promise<void>;
  /** `from` is where redirects led. */
  download(url: URL): Promise<{ text: string; from: URL }>;
}

export function httpUrl(text: string | undefined): URL | undefined {
  return text !== undefined && /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
}

export function downloader(call: SoapCall, context: CallContext, tokens: TokenCache): Downloader {
  const { auth, tls, timeout } = call;
  const ownOrigins = [call.wsdl, call.endpoint].map((address) => httpUrl(address)?.origin);
  const deadline = context.now() + timeout;
  const limits = { ...context.limits, response: context.limits.document };

  function requestFor(url: URL): RestCall {
    // An import can name any server, and what is meant for the service must not go there.
    const trust = ownOrigins.includes(url.origin) ? { auth, tls } : { tls: tls && { ...tls, serverName: undefined } };
    const headers = [["Accept", "text/xml, application/xml, */*"]] as const;
    return { kind: "rest", method: "GET", url: url.href, headers, timeout, use: "whole", ...trust };
  }

  return {
    identity: createHash("sha256")
      .update(JSON.stringify([auth, tls, ownOrigins]))
      .digest("hex"),

    expiry: (cancel) => pause(timeout, [cancel, context.signal]),

    async download(url) {
      let lastHop = url.href;
      const transport: Transport = (hop, hopContext) => {
        lastHop = hop.url;
        return context.transport(hop, hopContext);
      };
      const reply = await sendRest(requestFor(url), { ...context, limits, transport }, tokens, deadline);
      if (reply.kind === "error") throw new (reply.delivery === "final" ? Refusal : Unavailable)(reply.message);
      try {
        if (reply.status >= 200 && reply.status < 300) return { text: reply.body.text(), from: new URL(lastHop) };
        const mayPass = reply.status >= 500 || reply.status === 408 || reply.status === 429;
        throw new (mayPass ? Unavailable : Refusal)(`the server answered with status ${reply.status}`);
      } finally {
        reply.body.dispose();
      }
    },
  };
}

/** One that has no credentials. `timeout` is for all its downloads together. */
export function plainDownloader(context: CallContext, timeout: number): Downloader {
  return downloader({ kind: "soap", headers: [], timeout, use: "whole" }, context, new TokenCache());
}

function pause(milliseconds: number, signals: readonly AbortSignal[]): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      for (const signal of signals) signal.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, Math.min(milliseconds, LONGEST_TIMER));
    for (const signal of signals) signal.addEventListener("abort", end);
    if (signals.some((signal) => signal.aborted)) end();
  });
}
