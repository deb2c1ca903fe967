import type { RestDefinition } from "../../../definitions/index.js";
import { compact, isDeeperThan } from "../../plugin/data.js";
import type { Fields } from "../source/fields.js";
import { reportSecret, reportSecretsIn } from "../source/secrets.js";
import { translateAuth } from "./auth.js";
import { translateNumber } from "./numbers.js";
import { translateHeaders } from "./pairs.js";

const BODY_TYPES = { known: { Text: "text" } };

/** A body that is nested deeper is easier to read as text. */
const DEEPEST_JSON = 12;

export function translateRest(source: Fields): RestDefinition {
  const method = source.template("httpMethod", source.setting("httpMethod")) || "GET";
  const body = translateBody(source, method);
  if (body && method === "GET")
    source.warn("body", "a body is sent with a GET request", "Remove it if it is a leftover.");
  const { url, path, query } = translateAddress(source);
  const cookie = source.flag("setCookie") ? source.template("cookies", source.setting("cookies")) : "";
  return {
    ...compact({
      url,
      method: method === "GET" && !body ? undefined : method,
      path,
      query,
      headers: headersOf(source, body !== undefined),
      cookie: reportSecret(source, "cookies", cookie) || undefined,
      auth: translateAuth(source.child("restAuthentication")),
      timeout: source.flag("overrideConnection") ? translateNumber(source, "timeout", "s") : undefined,
    }),
    ...body,
  };
}

function translateAddress(source: Fields): Pick<RestDefinition, "url" | "path" | "query"> {
  const [url = "", written = "", parameters = ""] = ["restEndpoint", "restURLPath", "URLParams"].map((key) => {
    reportSecretsIn(source, key, source.setting(key));
    return source.template(key, source.setting(key));
  });
  const fields = parameters.split(/&|\r?\n/).filter(Boolean);
  const query = queryOf(fields);
  // A path that starts with a value may bring its own slash.
  const path = /^(\{\{|\?|$)/.test(written) ? written : written.replace(/^\/*/, "/");
  return {
    // The slash that would join them is left out, so that more calls share a preset.
    url: path.startsWith("/") ? url.replace(/(?<!\/)\/+$/, "") : url,
    path: (query ? path : `${path}${path.includes("?") ? "&" : "?"}${fields.join("&")}`) || undefined,
    query,
  };
}

/** Undefined if a map cannot say the same, as for a field without `=`, or for names that take turns. */
function queryOf(fields: readonly string[]): RestDefinition["query"] {
  const values = new Map<string, string[]>();
  for (const field of fields) {
    const [name = "", ...rest] = field.split("=");
    values.set(name, [...(values.get(name) ?? []), rest.join("=")]);
  }
  const query = Object.fromEntries([...values].map(([name, all]) => [name, all.length === 1 ? (all[0] ?? "") : all]));
  const sent = Object.entries(query).flatMap(([name, all]) => [all].flat().map((value) => `${name}=${value}`));
  return sent.join("&") === fields.join("&") && !values.has("__proto__") ? query : undefined;
}

function headersOf(source: Fields, hasBody: boolean): Record<string, string> {
  const headers = translateHeaders(source, "headersPairs", "headers");
  const chosen = source.flag("overrideContentType")
    ? source.template("contentType", source.setting("contentType"))
    : "";
  if (chosen !== "" && !/^[\w.+-]+\/|\{\{/.test(chosen))
    source.warn("contentType", `"${chosen}" is sent, but is no media type`);
  const type = chosen || (headers["Content-Type"] ?? (hasBody ? "text/javascript" : undefined));
  return type === undefined ? headers : { ...headers, "Content-Type": type };
}

function translateBody(source: Fields, method: string): Pick<RestDefinition, "json" | "text"> | undefined {
  source.word("bodyType", BODY_TYPES);
  const text = source.template("body", source.encodedText("body", "bodyBase64"));
  if (text === "" || (method === "GET" && (text === "{}" || text === "[]"))) return undefined;
  reportSecretsIn(source, "body", text);
  const json = exactJson(text);
  return json === undefined ? { text } : { json };
}

/** The map or list that `json:` sends as exactly `text`, byte for byte. */
function exactJson(text: string): object | undefined {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value !== "object" || value === null || isDeeperThan(DEEPEST_JSON, value)) return undefined;
    return JSON.stringify(value) === text && !/"(__proto__|<<)":/.test(text) ? value : undefined;
  } catch {
    return undefined;
  }
}
