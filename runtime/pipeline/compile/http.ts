// What REST and SOAP calls have in common.
import { type HttpDefinition, type Place, Refusal, parseFlag } from "../../definitions/index.js";
import type { Auth, BodyUse, HttpSettings, Pair, Tls } from "../call.js";
import type { Action, Fill, Retry } from "../plugin.js";
import type { JobScope } from "../scope.js";
import { compileAuth, compileSettings } from "./auth.js";
import { type Compiler, withDefault } from "./compiler.js";
import { type Headers, compileHeaders, fillHeaders } from "./headers.js";

const TIMEOUT = 5 * 60_000;
const TRANSFER_TIMEOUT = 6 * 3_600_000;
const RETRIES = 3;

/** What the rules of a call do with its reply. */
export interface ReplyUse {
  readonly use: BodyUse;
  readonly saves: boolean;
}

export type CompiledCall = Pick<Action, "call" | "retry" | "tokenName">;

/** A key that was not written is absent, so that spreading one over a preset's keeps the preset's. */
export interface HttpParts {
  readonly headers: Headers;
  readonly auth?: Fill<Auth | undefined>;
  readonly tokenName?: string;
  readonly timeout?: Fill<number | undefined>;
  readonly retry?: Retry;
  readonly tls?: Fill<Tls>;
}

export function compileHttp(
  { headers, auth, timeout, retry, tls }: HttpDefinition,
  place: Place,
  compiler: Compiler,
): HttpParts {
  return {
    headers: compileHeaders(headers, place.at("headers"), compiler),
    ...(auth && {
      auth: compileAuth(auth, place.at("auth"), compiler),
      tokenName: auth.type === "oauth2" ? auth.keep : undefined,
    }),
    ...(timeout !== undefined && { timeout: compiler.duration(timeout, place.at("timeout")) }),
    ...(retry !== undefined && { retry: compileRetry(retry, place.at("retry"), compiler) }),
    ...(tls && { tls: compileTls(tls, place.at("tls"), compiler) }),
  };
}

export function fillHttp(
  parts: HttpParts,
  scope: JobScope,
  { use, saves }: ReplyUse,
  uploads = false,
): HttpSettings & { headers: Pair[] } {
  return {
    headers: fillHeaders(parts.headers, scope),
    auth: parts.auth?.(scope),
    tls: parts.tls?.(scope),
    timeout: parts.timeout?.(scope) ?? (saves || uploads ? TRANSFER_TIMEOUT : TIMEOUT),
    use,
  };
}

function compileRetry(written: NonNullable<HttpDefinition["retry"]>, place: Place, compiler: Compiler): Retry {
  const times = typeof written === "boolean" ? Number(written) * RETRIES : written;
  const { max = RETRIES, every } = typeof times === "number" ? { max: times, every: undefined } : times;
  return { max, every: withDefault(compiler.duration(every, place.at("every")), 1000) };
}

function compileTls(tls: NonNullable<HttpDefinition["tls"]>, place: Place, compiler: Compiler): Fill<Tls> {
  const settings = compileSettings(tls, ["ca", "cert", "key", "passphrase", "serverName"], place, compiler);
  const verify = compiler.parsed(tls.verify, place.at("verify"), (text) => {
    const flag = parseFlag(text);
    if (flag === undefined) throw new Refusal(`"verify" must be true or false, not "${text}"`);
    return flag;
  });
  return (scope) => ({ ...settings(scope), verify: verify(scope) ?? true });
}
