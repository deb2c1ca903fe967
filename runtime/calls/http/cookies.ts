import type { CookieJar } from "tough-cookie";
import type { Pair } from "../../pipeline/index.js";
import { withoutHeaders } from "./headers.js";

const COOKIE = /^cookie$/i;
const WITH_DOMAIN = "*";

/** The cookies that servers set along one chain of redirects. */
export class Cookies {
  /** A browser shares cookies between the ports of a host. Here only one that names a Domain leaves its host and port. */
  readonly #jars = new Map<string, CookieJar>();

  async store(setCookie: readonly string[] | undefined, from: URL): Promise<void> {
    if (!setCookie) return;
    const { Cookie, CookieJar } = await import("tough-cookie");
    for (const cookie of setCookie.flatMap((line) => Cookie.parse(line) ?? [])) {
      const scope = cookie.domain ? WITH_DOMAIN : from.host;
      const jar = this.#jars.get(scope) ?? new CookieJar();
      this.#jars.set(scope, jar);
      jar.setCookieSync(cookie, from.href, { ignoreError: true });
    }
  }

  /** A server's cookie replaces the author's of the same name. */
  addTo(headers: readonly Pair[], to: URL): readonly Pair[] {
    const stored = [to.host, WITH_DOMAIN].flatMap((scope) => this.#jars.get(scope)?.getCookiesSync(to.href) ?? []);
    if (stored.length === 0) return headers;
    const written = headers
      .flatMap(([name, value]) => (COOKIE.test(name) ? value.split(";") : []))
      .map((pair) => pair.trim())
      .filter((pair) => pair !== "" && !stored.some(({ key }) => pair.startsWith(`${key}=`)));
    const pairs = [...written, ...stored.map((cookie) => cookie.cookieString())];
    return [...withoutHeaders(headers, COOKIE), ["Cookie", pairs.join("; ")]];
  }
}
