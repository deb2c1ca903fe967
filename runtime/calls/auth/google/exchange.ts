// Trades a key for a token. Google's library words and signs the request; sending it and judging the reply are ours.
import type { OAuth2ClientOptions } from "google-auth-library";
import { displayUrl } from "../../http/address.js";
import { FORM, ask, tlsFor } from "../ask.js";
import { prefaced } from "../failure.js";
import { conceal, type Errand } from "../scheme.js";
import type { Lease } from "../token-cache.js";
import { grantedToken, readTokenReply } from "../token-reply.js";
import type { GoogleKey } from "./key.js";
import { accessLease, identityLease, type GoogleToken, type Wanted } from "./token.js";

const ASSERTION_SECONDS = 3600;

export function exchangeKey(key: GoogleKey, wanted: Wanted, errand: Errand): Promise<Lease<GoogleToken>> {
  const { context } = errand;
  const url = key.tokenUrl;
  return prefaced(`cannot get a Google token from ${displayUrl(url.href)}`, async () => {
    const askedAt = context.now();
    const form = await tokenRequest(key, wanted, askedAt);
    conceal(context, form.getAll("assertion"));
    const headers = Object.entries({ accept: "application/json", "content-type": FORM });
    const tls = tlsFor(url, errand, "cloud's");
    const answer = await ask({ method: "POST", url, headers, text: form.toString(), tls }, errand);
    const reply = readTokenReply(answer, context);
    if (wanted.token === "identity") return identityLease(grantedToken(reply, "id_token"), askedAt);
    return accessLease(reply, askedAt, key.type === "authorized_user" ? key.quotaProject : undefined);
  });
}

/**
 * The form that the library would post. It gets an empty success in return, so that its retries, clock and logging,
 * which answer to the process and not to the run, never meet a real reply.
 */
async function tokenRequest(key: GoogleKey, wanted: Wanted, now: number): Promise<URLSearchParams> {
  const { JWT, UserRefreshClient } = await import("google-auth-library");
  let form = new URLSearchParams();
  const options: Pick<OAuth2ClientOptions, "useAuthRequestParameters" | "transporterOptions"> = {
    useAuthRequestParameters: false,
    transporterOptions: {
      noProxy: [/./],
      fetchImplementation(_url, request) {
        form = new URLSearchParams(request?.body as URLSearchParams);
        return Promise.resolve(Response.json({}));
      },
    },
  };
  if (key.type === "service_account") {
    const iat = Math.floor(now / 1000);
    const purpose =
      wanted.token === "access" ? { scope: wanted.scopes.join(" ") } : { target_audience: wanted.audience };
    const additionalClaims = { iat, exp: iat + ASSERTION_SECONDS, ...purpose };
    await new JWT({ ...options, email: key.email, key: key.privateKey, additionalClaims }).authorize();
  } else {
    const { clientId, clientSecret, refreshToken } = key;
    const user = new UserRefreshClient({ ...options, clientId, clientSecret, refreshToken });
    await (wanted.token === "access" ? user.refreshAccessToken() : user.fetchIdToken(wanted.audience));
  }
  return form;
}
