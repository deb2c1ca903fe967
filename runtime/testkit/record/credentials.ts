// Credentials that arrive in replies. No plug-in need call them secret, so they are known by the names of their fields.
import { Secrets } from "../../expressions/index.js";
import type { Answer } from "../test-case.js";

/** A shorter value is more likely a setting, and to hide it wherever it occurs would garble the replies. */
export const SHORTEST_CREDENTIAL = 6;

// How the name of such a field ends.
const NAME = `(?:${[
  "(?<!(?:page|paging|pagination|next|continuation|idempotency)[_-]?)token",
  "pass(?:word|wd|phrase)",
  "secret(?:[_-]?(?:string|value))?",
  "(?:api|access|account|private|secret|session)[_-]?key",
  "session[_-]?id",
  "connection[_-]?string",
  "credentials?",
  "authorization",
  "signature",
  "jwt",
].join("|")})`;
const TAG = String.raw`<[\w:.-]{0,64}${NAME}(?:\s[^<>]{0,500})?>`;

// Each is what leads up to a value, and the value.
const FIELDS = [
  String.raw`(${NAME}["']?\s{0,9}[:=]\s{0,99}")([^"\\\n]*(?:\\.[^"\\\n]*)*)(?=")`,
  String.raw`(${NAME}["']?\s{0,9}[:=]\s{0,99}')([^'\n]*)(?=')`,
  String.raw`(${NAME}"\s{0,9}:\s{0,99})(\d+)(?=\s*[,}])`,
  // JSON within a JSON string.
  String.raw`(${NAME}\\" ?: ?\\")(.*?)(?=\\")`,
  String.raw`(${TAG})([^<]+)(?=</)`,
  String.raw`(${TAG}\s{0,99}<!\[CDATA\[)([^\n]{1,9999}?)(?=\]\]>)`,
  String.raw`((?:${NAME}|[?&;]sig)=)([^\s&;,"'<>\\]+)`,
  String.raw`(^[ \t-]{0,40}[\w.-]{0,64}${NAME}:[ \t]+)([^\s"'].*)`,
  // Within a sentence, as in "bad token: expired", only a long word counts.
  String.raw`(${NAME}:[ \t]+)([\w.~+/=-]{16,})`,
  // A JSON Web Token, under any name.
  String.raw`(^|[^\w-])(eyJ[\w-]+\.eyJ[\w-]+\.[\w-]*)`,
].map((source) => new RegExp(source, "gim"));
const CREDENTIAL_HEADER = new RegExp(`${NAME}$`, "i");
const NO_CREDENTIAL = /^\s*(\**|true|false|null)\s*$/i;
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));

/** `known`, and the credentials in `answers`. The live run's own secrets stay as they are. */
export function withCredentials(known: Secrets, answers: readonly Answer[]): Secrets {
  const secrets = new Secrets();
  for (const secret of known.list()) secrets.add(secret);
  for (const value of new Set(answers.flatMap(credentialsIn))) {
    const bare = value.trim().replace(/^(Bearer|Basic|Token) +/i, "");
    if (bare.length < SHORTEST_CREDENTIAL || NO_CREDENTIAL.test(bare)) continue;
    for (const reading of readingsOf(bare)) secrets.add(reading);
  }
  return secrets;
}

/** These are replaced only in their own fields. */
export function withoutShortCredentials(text: string, standIn: string): string {
  const replace = (field: string, lead: string, value: string): string =>
    value.trim().length >= SHORTEST_CREDENTIAL || NO_CREDENTIAL.test(value)
      ? field
      : lead + (/^\d+$/.test(value) ? "0" : standIn);
  return FIELDS.reduce((rest, pattern) => rest.replace(pattern, replace), text);
}

function credentialsIn({ text, stderr, headers }: Answer): string[] {
  const inHeaders = Object.entries(headers).flatMap(([name, values]) => {
    if (name === "set-cookie") return values.map((cookie) => /=\s*"?([^;"]*)/.exec(cookie)?.[1] ?? "");
    return CREDENTIAL_HEADER.test(name) ? values : [];
  });
  const inFields = [text, stderr, ...Object.values(headers).flat()].flatMap((each) =>
    FIELDS.flatMap((pattern) => Array.from(each.matchAll(pattern), ([, , value = ""]) => value)),
  );
  return [...inHeaders, ...inFields];
}

/** As it is written, and without the escapes of JSON, a URL or XML: another reply may spell it in another way. */
function readingsOf(value: string): string[] {
  const fromJson = (text: string): string => JSON.parse(`"${text}"`) as string;
  const fromXml = (text: string): string => text.replace(/&(\w+);/g, (all, name: string) => ENTITIES.get(name) ?? all);
  const decoded = [fromJson, decodeURIComponent, fromXml].flatMap((decode) => {
    try {
      return decode(value);
    } catch {
      return [];
    }
  });
  return [value, ...decoded];
}
