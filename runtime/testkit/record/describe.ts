// A call and its answer, in the words of a test file.
import type { WireRequest } from "../../calls/index.js";
import { formatDuration } from "../../definitions/index.js";
import { MASK, type Secrets } from "../../expressions/index.js";
import { isJson } from "../../rules/index.js";
import { deliveryOf } from "../load/calls.js";
import { bodyOf, lineOf, namedValue } from "../play/actual.js";
import type { ActualCall } from "../play/world.js";
import type { Answer } from "../test-case.js";

/** JSON text that is to be written as YAML. */
export class RawJson {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

// YAML takes far longer to read and to write for each value than for each character, and nobody edits that much of it.
const [LARGEST_AS_YAML, MOST_AS_YAML] = [8 * 1024, 64 * 1024];

/** Chooses the bodies of one test that are written as YAML. The others stay text. */
export class JsonAllowance {
  readonly #granted = new Set<string>();
  #left = MOST_AS_YAML;

  /** Equal bodies get the same answer, so that their calls can be folded. */
  take(body: string): RawJson | undefined {
    if (!this.#granted.has(body)) {
      if (body.length > Math.min(LARGEST_AS_YAML, this.#left) || !isStructure(body)) return undefined;
      this.#granted.add(body);
      this.#left -= body.length;
    }
    return new RawJson(body);
  }
}

export type Written = string | number | boolean | RawJson | undefined | readonly Written[] | WrittenMap;
export interface WrittenMap {
  readonly [key: string]: Written;
}

// Those that carry credentials, or that the engine adds by itself.
const UNTOLD_HEADERS =
  /^(authorization|cookie|content-type|content-length|host|accept|x-amz-(date|content-sha256|security-token))$/i;

/** The replay knows only stand-ins, but a secret that is written in the plug-in itself is still real. */
export function textOrStart(text: string, secrets: Secrets): Written {
  const masked = secrets.mask(text);
  if (masked === text) return text;
  let same = 0;
  while (text[same] === masked[same]) same++;
  return { startsWith: text.slice(0, same) };
}

export function describeCall(call: ActualCall, secrets: Secrets, allowance: JsonAllowance): WrittenMap {
  const line = textOrStart(lineOf(call).trimEnd(), secrets);
  if (call.kind === "command") return { command: line };
  const headers = call.request.headers.filter(
    ([name, value]) => !UNTOLD_HEADERS.test(name) && !secrets.foundIn(value) && !value.includes(MASK),
  );
  return {
    request: line,
    headers: headers.length > 0 ? Object.fromEntries(headers) : undefined,
    ...describeBody(call.request, namedValue(call, "content-type") ?? "", secrets, allowance),
  };
}

function describeBody(
  request: WireRequest,
  contentType: string,
  secrets: Secrets,
  allowance: JsonAllowance,
): WrittenMap {
  const body = bodyOf(request);
  // A signed assertion differs each time.
  if (body === "" || /(^|&)assertion=/.test(body)) return {};
  const json = /json/i.test(contentType) && !secrets.foundIn(body) ? allowance.take(body) : undefined;
  return json ? { json } : { body: textOrStart(body, secrets) };
}

/** Without an `allowance` the reply keeps its own white space, for rules that read it as text. */
export function describeAnswer(
  kind: ActualCall["kind"],
  answer: Answer,
  allowance?: JsonAllowance,
): WrittenMap | undefined {
  const { code, text, stderr, error, delay } = answer;
  const headers = Object.entries(answer.headers).map(
    ([name, values]) => [name, values.length === 1 ? values[0] : values] as const,
  );
  const json = kind === "command" ? undefined : allowance?.take(text);
  const reply: WrittenMap = {
    ...(kind === "command"
      ? { exit: code || undefined, stdout: text || undefined, stderr: stderr || undefined }
      : {
          status: error || code === 200 ? undefined : code,
          headers: headers.length > 0 ? Object.fromEntries(headers) : undefined,
          json,
          text: json ? undefined : text || undefined,
        }),
    error: error?.message,
    delivery: error && error.delivery !== deliveryOf(error.message) ? error.delivery : undefined,
    delay: delay > 0 ? formatDuration(delay) : undefined,
  };
  return Object.values(reply).some((value) => value !== undefined) ? reply : undefined;
}

function isStructure(text: string): boolean {
  return /^\s*[[{]/.test(text) && isJson(text);
}
