import { type Place, Refusal, type RestDefinition, suggest } from "../../definitions/index.js";
import {
  MASK,
  type Template,
  constantText,
  encodeCookie,
  encodePath,
  fill,
  fillText,
  joinUrl,
} from "../../expressions/index.js";
import type { Pair, RestCall } from "../call.js";
import type { Fill } from "../plugin.js";
import type { JobScope } from "../scope.js";
import type { Compiler } from "./compiler.js";
import { checkToken } from "./headers.js";
import { type CompiledCall, type HttpParts, type ReplyUse, compileHttp, fillHttp } from "./http.js";
import { type BodyMaker, compileBody, compileFields } from "./rest-body.js";

/** The settings of a preset or of a call. */
export interface RestParts extends HttpParts {
  readonly url?: Template;
  readonly path?: Template;
  readonly method?: Fill<string | undefined>;
  readonly query: ReadonlyMap<string, Fill<string>>;
  readonly body?: BodyMaker;
  readonly cookie?: Template;
}

export type Presets = ReadonlyMap<string, RestParts>;

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

export function compileRestParts(definition: RestDefinition, place: Place, compiler: Compiler): RestParts {
  const { url, path, method, cookie } = definition;
  const body = compileBody(definition, place, compiler);
  return {
    ...compileHttp(definition, place, compiler),
    query: compileFields(definition.query, place.at("query"), compiler),
    ...(url !== undefined && { url: compileUrl(url, place.at("url"), compiler) }),
    ...(path !== undefined && { path: compiler.template(path, place.at("path")) }),
    ...(method !== undefined && { method: compiler.parsed(method, place.at("method"), parseMethod) }),
    ...(cookie !== undefined && { cookie: compileCookie(cookie, place.at("cookie"), compiler) }),
    ...(body && { body }),
  };
}

export function compileRest(
  definition: RestDefinition,
  use: ReplyUse,
  place: Place,
  compiler: Compiler,
  presets: Presets,
): CompiledCall {
  const own = compileRestParts(definition, place, compiler);
  const preset = definition.preset === undefined ? undefined : presets.get(definition.preset);
  const parts: RestParts = {
    ...preset,
    ...own,
    headers: new Map([...(preset?.headers ?? []), ...own.headers]),
    query: new Map([...(preset?.query ?? []), ...own.query]),
  };
  if (definition.preset !== undefined && !preset) {
    place
      .at("preset")
      .error(`there is no preset "${definition.preset}"`, { fix: suggest(definition.preset, presets.keys()) });
  } else if (!parts.url) {
    place.lacks('this request needs a "url", or a preset that has one');
  }
  if (own.body && !parts.method)
    place.warn("this request has a body, but is a GET", { fix: "Add a method, such as POST." });

  if (/^\s*[[{<][^{].*\{\{/s.test(definition.text ?? "") && !parts.headers.has("content-type") && !compiler.pastes) {
    place.at("text").warn("this body is sent as plain text, so its values are not escaped", {
      fix: 'Set a Content-Type header, or use "json".',
    });
  }

  const { retry, tokenName } = parts;
  const call: Fill<RestCall> = (scope) => {
    if (tokenName === undefined) return fillRest(parts, scope, use);
    const withToken = (token: string): RestCall => fillRest(parts, scope.with(tokenName, token), use);
    return { ...withToken(MASK), withToken };
  };
  return { call, retry, tokenName };
}

function fillRest(parts: RestParts, scope: JobScope, use: ReplyUse): RestCall {
  const url = joinUrl(
    fillText(parts.url ?? [], scope),
    parts.path && encodePath(fill(parts.path, scope)),
    Array.from(parts.query.values(), (field) => field(scope)),
  );
  const settings = fillHttp(parts, scope, use, parts.body !== undefined && !parts.body.contentType);
  const { headers } = settings;
  const cookie = parts.cookie && encodeCookie(fill(parts.cookie, scope));
  if (cookie) addCookie(headers, cookie);
  const body = parts.body?.make(scope, ensureContentType(headers, parts.body.contentType));
  return { kind: "rest", method: parts.method?.(scope) ?? "GET", url, body, ...settings };
}

/** Servers read only one Cookie header, so `cookie` joins the one among `headers`. */
function addCookie(headers: Pair[], cookie: string): void {
  const written = takeHeader(headers, "cookie")?.[1];
  headers.push(["Cookie", written ? `${written}; ${cookie}` : cookie]);
}

/** A type that is filled in as empty counts as not written. */
function ensureContentType(headers: Pair[], fallback = ""): string {
  const [name, written] = takeHeader(headers, "content-type") ?? ["Content-Type", ""];
  const type = written || fallback;
  if (type) headers.push([name, type]);
  return type;
}

function takeHeader(headers: Pair[], name: string): Pair | undefined {
  const index = headers.findIndex(([written]) => written.toLowerCase() === name);
  return index < 0 ? undefined : headers.splice(index, 1)[0];
}

function compileUrl(text: string, place: Place, compiler: Compiler): Template {
  const template = compiler.template(text, place);
  const constant = constantText(template);
  if (constant !== undefined) place.attempt(() => joinUrl(constant));
  return template;
}

/** Any token is a method, as WebDAV's show, but one a slip away from a common method is a slip. */
function parseMethod(text: string): string {
  const method = checkToken(text, "an HTTP method").toUpperCase();
  const fix = METHODS.includes(method) ? undefined : suggest(method, METHODS);
  if (fix?.startsWith("Did")) throw new Refusal(`"${text}" is not an HTTP method`, { fix });
  return method;
}

function compileCookie(written: NonNullable<RestDefinition["cookie"]>, place: Place, compiler: Compiler): Template {
  if (typeof written === "string") return compiler.template(written, place);
  return Object.entries(written).flatMap(([name, text], index) => {
    place.at(name).key.attempt(() => checkToken(name, "a cookie's name"));
    return [`${index === 0 ? "" : "; "}${name}=`, ...compiler.template(text, place.at(name))];
  });
}
