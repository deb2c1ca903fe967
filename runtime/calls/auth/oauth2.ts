import { Refusal } from "../../definitions/index.js";
import type { OAuth2Auth, Pair } from "../../pipeline/index.js";
import { displayUrl } from "../http/address.js";
import { headerValue } from "../http/headers.js";
import { FORM, ask, httpUrl, tlsFor } from "./ask.js";
import { basicAuthorization } from "./basic.js";
import { asBearer } from "./bearer.js";
import { failureOfStatus, prefaced } from "./failure.js";
import { textField } from "./fields.js";
import { conceal, withHeader, type Errand, type Scheme } from "./scheme.js";
import { proveWithToken } from "./shared-token.js";
import type { Lease } from "./token-cache.js";
import { grantedToken, lifetimeOf, objection, readTokenReply, type TokenReply } from "./token-reply.js";

const SECRET_FIELDS = new Set(["client_secret", "password", "refresh_token", "assertion", "client_assertion"]);

/** What one token request passes on to the next. */
interface Habits {
  readonly clientAuth: "body" | "basic";
  /** A server can replace the refresh token at each use. */
  readonly refreshToken: string | undefined;
}

interface Grant extends Habits {
  readonly token: string;
}

export const oauth2: Scheme<OAuth2Auth> = {
  secrets: (auth) => [
    auth.clientSecret,
    auth.password,
    auth.refreshToken,
    auth.basic?.password,
    headerValue(auth.headers, "authorization")?.split(" ").at(-1),
    ...auth.fields.filter(([name]) => SECRET_FIELDS.has(name)).map(([, value]) => value),
  ],
  prove: (auth, errand) =>
    proveWithToken<Grant>(
      keyOf(auth),
      errand,
      (errand, previous) => fetchGrant(auth, errand, previous),
      ({ token }) => ({ authorize: asBearer(token), kept: auth.keep === undefined ? undefined : token }),
    ),
};

function keyOf(auth: OAuth2Auth): string {
  const client = [auth.clientId, auth.clientSecret, auth.clientAuth, auth.basic?.user, auth.basic?.password];
  const grant = [auth.grant, auth.user, auth.password, auth.refreshToken, auth.scope];
  return JSON.stringify([auth.type, auth.tokenUrl, client, grant, auth.contentType, auth.fields, auth.headers]);
}

function fetchGrant(auth: OAuth2Auth, errand: Errand, previous: Habits | undefined): Promise<Lease<Grant>> {
  const url = httpUrl(auth.tokenUrl, "auth.tokenUrl");
  return prefaced(`cannot get a token from ${displayUrl(url.href)}`, async () => {
    const askedAt = errand.context.now();
    let habits = previous ?? { clientAuth: auth.clientAuth ?? "body", refreshToken: auth.refreshToken };
    let reply = await requestToken(url, auth, habits, errand);
    if (habits.clientAuth === "body" && mayTryBasic(auth) && rejectsClient(reply)) {
      const first = objection(reply);
      habits = { ...habits, clientAuth: "basic" };
      reply = await requestToken(url, auth, habits, errand);
      if (!reply.granted && objection(reply) !== first) {
        throw failureOfStatus(reply.status, `the server answered ${first}, and to Basic ${objection(reply)}`);
      }
    }
    const token = grantedToken(reply, "access_token");
    const refreshToken = textField(reply.fields, "refresh_token") ?? habits.refreshToken;
    conceal(errand.context, [refreshToken]);
    return { value: { token, clientAuth: habits.clientAuth, refreshToken }, expiresAt: askedAt + lifetimeOf(reply) };
  });
}

function mayTryBasic(auth: OAuth2Auth): boolean {
  return auth.clientAuth === undefined && auth.clientSecret !== undefined && basicIsFree(auth);
}

/** Whether the Authorization header of the token request is there for the client's id and secret. */
function basicIsFree({ clientId, basic, headers }: OAuth2Auth): boolean {
  return clientId !== undefined && !basic && headerValue(headers, "authorization") === undefined;
}

/** Some servers answer a user's wrong password with 401 too. Sending that twice would bring a lock-out nearer. */
function rejectsClient({ status, fields }: TokenReply): boolean {
  return fields.error === "invalid_client" || (status === 401 && fields.error !== "invalid_grant");
}

async function requestToken(url: URL, auth: OAuth2Auth, habits: Habits, errand: Errand): Promise<TokenReply> {
  const { context } = errand;
  const clientAsBasic = habits.clientAuth === "basic" && basicIsFree(auth);
  const login = clientAsBasic
    ? { user: formEncode(auth.clientId), password: formEncode(auth.clientSecret) }
    : auth.basic;
  const authorization = login && basicAuthorization(login.user, login.password, context);

  const client = clientAsBasic ? {} : { client_id: auth.clientId, client_secret: auth.clientSecret };
  const ours = { grant_type: auth.grant, ...grantFields(auth, habits), scope: auth.scope, ...client };
  const fields = overridden(ours, auth.fields, (name) => name);
  const type = headerValue(auth.headers, "content-type") ?? auth.contentType ?? FORM;
  const text = /^[^;]*[/+]json\s*(;|$)/i.test(type)
    ? JSON.stringify(Object.fromEntries(fields))
    : new URLSearchParams(fields.map<[string, string]>(([name, value]) => [name, value])).toString();

  const answer = await ask(
    {
      method: "POST",
      url,
      headers: overridden({ accept: "application/json", "content-type": type }, auth.headers, (name) =>
        name.toLowerCase(),
      ),
      text,
      tls: tlsFor(url, errand, "author's"),
      authorize: authorization ? (request) => withHeader(request, "authorization", authorization) : undefined,
    },
    errand,
  );
  return readTokenReply(answer, context);
}

function grantFields(auth: OAuth2Auth, { refreshToken }: Habits): Record<string, string | undefined> {
  const need = (setting: string, field: string, value: string | undefined): string | undefined => {
    if (value !== undefined || auth.fields.some(([name]) => name === field)) return value;
    throw new Refusal(`the ${auth.grant} grant needs auth.${setting}, which is empty`);
  };
  switch (auth.grant) {
    case "client_credentials":
      return {};
    case "password":
      return { username: need("user", "username", auth.user), password: need("password", "password", auth.password) };
    case "refresh_token":
      return { refresh_token: need("refreshToken", "refresh_token", refreshToken) };
  }
}

/** Those of `ours` that have a value and that the author has not replaced, and then the author's. */
function overridden(
  ours: Record<string, string | undefined>,
  authors: readonly Pair[],
  fold: (name: string) => string,
): Pair[] {
  const replaced = new Set(authors.map(([name]) => fold(name)));
  const kept = Object.entries(ours).flatMap<Pair>(([name, value]) =>
    value === undefined || replaced.has(name) ? [] : [[name, value]],
  );
  return [...kept, ...authors];
}

/** RFC 6749, section 2.3.1. It leaves `~` alone, as servers that skip the decoding need. */
function formEncode(text = ""): string {
  // The trip through UTF-8 replaces a lone surrogate, on which the encoder would throw.
  return encodeURIComponent(Buffer.from(text).toString());
}
