// Secrets leave a recording as ******. Where the engine needs a certain shape, the stand-in keeps that shape.
import { MASK, type Secrets, constantText } from "../../expressions/index.js";
import type { Action, Attribute } from "../../pipeline/index.js";
import { isJson } from "../../rules/index.js";
import type { Answer } from "../test-case.js";
import { withoutShortCredentials } from "./credentials.js";

const JSON_SCALAR = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|-?\d[\d.eE+-]*/g;
// Those that the engine itself acts on.
const ENGINE_HEADERS = ["location", "retry-after", "www-authenticate"];

export function withoutSecrets(text: string, secrets: Secrets): string {
  if (!secrets.foundIn(text)) return text;
  if (!/^\s*[[{]/.test(text) || !isJson(text)) return maskValue(text, secrets);
  const masked = text.replace(JSON_SCALAR, (token, colon?: string) => {
    if (colon) return secrets.mask(token);
    const value = token.startsWith('"') ? (JSON.parse(token) as string) : token;
    return secrets.foundIn(value) ? JSON.stringify(maskValue(value, secrets)) : token;
  });
  // A secret can also be a whole object or list.
  return secrets.foundIn(masked) ? secrets.mask(masked) : masked;
}

function maskValue(text: string, secrets: Secrets): string {
  const masked = secrets.mask(text);
  return masked.trim() === MASK && /^\s*https?:\/\//i.test(text)
    ? masked.replace(MASK, `https://secret.test/${MASK}`)
    : masked;
}

export function standInFor(text: string, { secret, allow, exclude }: Attribute, secrets: Secrets): string {
  if (!secret || text === "") return withoutSecrets(text, secrets);
  if (allow === "numbers") return "000000";
  if (allow !== "all" || exclude.includes("*")) return "secret";
  // Any word stands for a Google key. Another JSON secret keeps its members' names.
  if (!/^\s*\{/.test(text) || !isJson(text) || /"(private_key|refresh_token)"/.test(text))
    return maskValue(text, secrets);
  return text.replace(JSON_SCALAR, (token, colon?: string) => (colon ? token : `"${MASK}"`));
}

/** The answer without the headers, or the binary body, that nothing reads. */
export function readPartOf(answer: Answer, { rules }: Action): Answer {
  const isRead = rules.some(({ selectors }) => selectors.some(({ kind }) => kind === "body" || kind === "line"));
  const named = rules.flatMap(({ selectors }) =>
    selectors.flatMap((each) => (each.kind === "header" ? [constantText(each.template)] : [])),
  );
  const wanted = [...ENGINE_HEADERS, ...named.map((name) => name?.toLowerCase())];
  const headers = Object.entries(answer.headers).filter(
    ([name]) => wanted.includes(name) || wanted.includes(undefined),
  );
  const text = answer.text.includes("\0") && !isRead ? "(binary)" : answer.text;
  return { ...answer, headers: Object.fromEntries(headers), text };
}

export function cleanAnswer(answer: Answer, secrets: Secrets, standIn: string): Answer {
  const clean = (text: string): string =>
    withoutShortCredentials(
      secrets.foundIn(text) ? withoutSecrets(text, secrets).replaceAll(MASK, standIn) : text,
      standIn,
    );
  const headers = Object.entries(answer.headers).map(([name, values]) => [name, values.map(clean)] as const);
  return {
    ...answer,
    error: answer.error && { ...answer.error, message: secrets.mask(answer.error.message) },
    headers: Object.assign(Object.create(null) as object, Object.fromEntries(headers)),
    text: clean(answer.text),
    stderr: withoutShortCredentials(secrets.mask(answer.stderr), MASK),
  };
}
