import type { CookieJar } from "tough-cookie";
import type { Pair } from "../../pipeline/index.js";
import { withoutHeaders } from "./headers.js";

const COOKIE = /^cookie$/i;

/** The cookies that servers set along one chain of redirects. */
export class Cookies {
  /** A browser shares cookies between the ports of a host. Here none leaves the origin that set it. */
  readonly #jars = new Map<string, CookieJar>();

  async store(setCookie: readonly string[] | undefined, from: URL): Promise<void> {
    if (!setCookie) return;
    const { CookieJar } = await import("tough-cookie");
    const jar = this.#jars.get(from.origin) ?? new CookieJar();
    this.#jars.set(from.origin, jar);
    for (const line of setCookie) jar.setCookieSync(line, from.href, { ignoreError: true });
  }

  /** A server's cookie replaces the author's of the same name. */
  addTo(headers: readonly Pair[], to: URL): readonly Pair[] {
    const stored = this.#jars.get(to.origin)?.getCookiesSync(to.href) ?? [];
    if (stored.length === 0) return headers;
    const written = headers
      .flatMap(([name, value]) => (COOKIE.test(name) ? value.split(";") : []))
      .map((pair) => pair.trim())
      .filter((pair) => pair !== "" && !stored.some(({ key }) => pair.startsWith(`${key}=`)));
    const pairs = [...written, ...stored.map((cookie) => cookie.cookieString())];
    return [...withoutHeaders(headers, COOKIE), ["Cookie", pairs.join("; ")]];
  }
}
