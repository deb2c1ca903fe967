import type { GoogleAuth } from "../../../pipeline/index.js";
import type { CallContext } from "../../world.js";
import { httpUrl } from "../ask.js";
import { readCredentialFile } from "../credential-file.js";
import { withHeader, type Errand, type Proof, type Scheme } from "../scheme.js";
import { proveWithToken } from "../shared-token.js";
import type { Lease } from "../token-cache.js";
import { exchangeKey } from "./exchange.js";
import { readKey } from "./key.js";
import { machineToken } from "./metadata.js";
import type { GoogleToken, Wanted } from "./token.js";

export const google: Scheme<GoogleAuth> = {
  secrets: ({ key }) => [key],
  prove(auth, errand) {
    const wanted: Wanted =
      auth.token === "access"
        ? { token: "access", scopes: auth.scopes }
        : { token: "identity", audience: auth.audience ?? httpUrl(errand.call.url, "the URL").origin };
    const cacheKey = `google ${JSON.stringify(wanted)} ${auth.key ?? ambientIdentity(errand.context)}`;
    return proveWithToken(cacheKey, errand, (errand) => fetchToken(auth.key, wanted, errand), present);
  },
};

/** Runs share a cache but not an environment. */
function ambientIdentity({ env }: CallContext): string {
  return JSON.stringify([env.GOOGLE_APPLICATION_CREDENTIALS, env.GCE_METADATA_HOST, env.METADATA_SERVER_DETECTION]);
}

async function fetchToken(given: string | undefined, wanted: Wanted, errand: Errand): Promise<Lease<GoogleToken>> {
  const { context } = errand;
  const file = context.env.GOOGLE_APPLICATION_CREDENTIALS;
  const key = given ?? (file ? await readCredentialFile("GOOGLE_APPLICATION_CREDENTIALS", file, context) : undefined);
  return key === undefined ? machineToken(wanted, errand) : exchangeKey(readKey(key, context), wanted, errand);
}

function present({ token, quotaProject }: GoogleToken): Proof {
  return {
    authorize(request) {
      const billed = quotaProject ? withHeader(request, "x-goog-user-project", quotaProject) : request;
      return withHeader(billed, "authorization", `Bearer ${token}`);
    },
  };
}
