// What a redirect makes of a request. Whatever one hop drops stays dropped, also if a later one leads back.
import { Refusal } from "../../definitions/index.js";
import type { RequestBody } from "../../pipeline/index.js";
import type { HttpReply } from "../../rules/index.js";
import type { CallContext, WireRequest } from "../world.js";
import { displayUrl, encodeBytes } from "./address.js";
import { Cookies } from "./cookies.js";
import { withoutHeaders } from "./headers.js";
import { trustOnly } from "./trust.js";

const MOST_REDIRECTS = 20;
const ABOUT_THE_BODY = /^(content-.*|digest|transfer-encoding)$/i;
const FOR_ONE_ORIGIN = /^(authorization|proxy-authorization|cookie|host)$/i;

export class Trail {
  readonly #secrets: CallContext["secrets"];
  readonly #cookies = new Cookies();
  /** The latest hop, without the cookies that servers have set. */
  #request: WireRequest;
  #redirects = 0;
  #leftOrigin = false;

  constructor(request: WireRequest, secrets: CallContext["secrets"]) {
    this.#request = request;
    this.#secrets = secrets;
  }

  get leftOrigin(): boolean {
    return this.#leftOrigin;
  }

  /** The next hop. Throws a Refusal if there must be none. */
  async follow({ status, headers }: HttpReply, location: string): Promise<WireRequest> {
    const from = new URL(this.#request.url);
    if (++this.#redirects > MOST_REDIRECTS) {
      throw new Refusal(`more than ${MOST_REDIRECTS} redirects, the last from ${displayUrl(from.href)}`);
    }
    const to = resolveLocation(location, from);
    let next = { ...this.#request, url: to.href };
    if (turnsIntoGet(status, next.method)) {
      next = { ...next, method: "GET", body: undefined, headers: withoutHeaders(next.headers, ABOUT_THE_BODY) };
    }
    if (to.origin !== from.origin) next = this.#leaveOrigin(next, from, to);
    this.#request = next;
    await this.#cookies.store(headers["set-cookie"], from);
    return { ...next, headers: this.#cookies.addTo(next.headers, to) };
  }

  #leaveOrigin(request: WireRequest, from: URL, to: URL): WireRequest {
    const holdsSecret = (text: string): boolean => this.#secrets.foundIn(text);
    if (textsOf(request.body).some(holdsSecret)) {
      throw new Refusal(`${from.origin} redirects to ${to.origin}, but the request's body holds a secret`, {
        fix: "If that server may have it, call it directly.",
      });
    }
    this.#leftOrigin = true;
    const headers = withoutHeaders(request.headers, FOR_ONE_ORIGIN).filter(([, value]) => !holdsSecret(value));
    return { ...request, headers, tls: trustOnly(request.tls) };
  }
}

function resolveLocation(location: string, from: URL): URL {
  // A header arrives as one character for each byte.
  const reference = location.replace(/[\x80-\xff]+/g, (bytes) => encodeBytes(Buffer.from(bytes, "latin1")));
  const to = URL.parse(reference, from.href);
  if (to?.protocol !== "http:" && to?.protocol !== "https:") {
    const shown = displayUrl(reference).slice(0, 100);
    throw new Refusal(`${from.origin} redirects to "${shown}", which is not a valid http or https URL`);
  }
  if (to.origin === from.origin && to.username === "" && to.password === "") {
    to.username = from.username;
    to.password = from.password;
  }
  return to;
}

function turnsIntoGet(status: number, method: string): boolean {
  return status === 303 ? method !== "HEAD" : status < 303 && method === "POST";
}

/** What the author wrote into a body. The content of a file is not searched. */
function textsOf(body: RequestBody | undefined): string[] {
  if (body?.kind === "text") return [body.text];
  if (body?.kind !== "multipart") return [];
  return body.parts.flatMap((part) => [part.name, part.filename ?? "", "text" in part ? part.text : ""]);
}
