import type { Errand, Proof } from "./scheme.js";
import type { Fetch } from "./token-cache.js";

/** Proves with a token from the cache, and with a new one after a 401. */
export async function proveWithToken<T>(
  key: string,
  errand: Errand,
  fetch: Fetch<T>,
  present: (token: T) => Proof,
): Promise<Proof> {
  const token = await errand.tokens.obtain(key, errand, fetch);
  const { authorize, kept } = present(token);
  return {
    authorize,
    kept,
    rejected() {
      errand.tokens.retire(key, token);
      return () => proveWithToken(key, errand, fetch, present);
    },
  };
}
