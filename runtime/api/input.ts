// Reads a request's body and query, and reports all that is wrong with them.
import type { IncomingMessage, ServerResponse } from "node:http";
import express, { type Request, type Response } from "express";
import type * as z from "zod";
import { InvalidInput, type Problem, decodeFile, formatSize, nestedTooDeeply, suggest } from "../definitions/index.js";
import { Rejection, badValue } from "../host/index.js";
import { jsonMembers } from "../rules/index.js";
import { asInput } from "../runner/index.js";

const MOST_PROBLEMS = 100;

/** `limit` counts the bytes after decompression. */
export function bodyReader(limit: number, named: string): (request: Request, response: Response) => Promise<Buffer> {
  const raw = express.raw({ type: () => true, limit });
  const read = (request: IncomingMessage, response: ServerResponse): Promise<void> =>
    new Promise((resolve, reject) => raw(request, response, (error?: Error) => (error ? reject(error) : resolve())));
  const tooLarge = (): Rejection =>
    new Rejection("too-large", `The body is larger than ${named} of ${formatSize(limit)}.`);
  return async (request, response) => {
    if (Number(request.headers["content-length"]) > limit) throw tooLarge();
    try {
      await read(request, response);
    } catch (error) {
      const { status, message } = error as Error & { status?: number };
      if (status === 413) throw tooLarge();
      if (status === 415) throw new Rejection("unsupported", "The body's content encoding is not gzip, deflate or br.");
      throw badValue("body", `it cannot be read: ${message}`);
    }
    return Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
  };
}

export function parseJson(bytes: Buffer, nesting: number): unknown {
  const text = asInput(() => decodeFile(bytes));
  if (text.trim() === "") return {};
  if (isNestedDeeper(text, nesting)) throw badValue("body", nestedTooDeeply(nesting));
  try {
    return JSON.parse(text);
  } catch (error) {
    // The rest of the parser's message quotes the body, which can hold a secret.
    const at = /at position (\d+)/.exec((error as Error).message)?.[1];
    throw badValue("body", `this is not valid JSON${at === undefined ? "" : `, from character ${Number(at) + 1} on`}`);
  }
}

function isNestedDeeper(json: string, limit: number): boolean {
  for (let at = 0, depth = 0, quoted = false; at < json.length; at++) {
    const character = json[at];
    if (character === '"') quoted = !quoted;
    else if (quoted) at += character === "\\" ? 1 : 0;
    else if (character === "]" || character === "}") depth--;
    else if ((character === "[" || character === "{") && ++depth > limit) return true;
  }
  return false;
}

/** The values under `key` of the body, as text. JSON.parse has rounded long numbers, so whatever is no string is read again. */
export function exactValues(
  values: Readonly<Record<string, unknown>> = {},
  bytes: Buffer,
  key = "with",
): Record<string, string> {
  const given = Object.entries(values).filter(([, value]) => value !== null);
  const exact = given.every(([, value]) => typeof value === "string")
    ? undefined
    : jsonMembers(jsonMembers(decodeFile(bytes))?.get(key) ?? "");
  return Object.fromEntries(given.map(([name, value]) => [name, exact?.get(name) ?? String(value)]));
}

/** Throws InvalidInput. `within` starts the path of each problem. */
export function checked<T>(schema: z.ZodType<T>, input: unknown, within?: string): T {
  const result = schema.safeParse(input, { error: describe });
  if (result.success) return result.data;
  const problems = result.error.issues.slice(0, MOST_PROBLEMS).flatMap((issue): Problem[] => {
    const pathTo = (...keys: string[]): string =>
      [within ?? [], issue.path.map(String), keys].flat().join(".") || "body";
    if (issue.code !== "unrecognized_keys") return [{ severity: "error", path: pathTo(), message: issue.message }];
    return issue.keys.slice(0, MOST_PROBLEMS).map((key) => {
      const fix = suggest(key, issue.message.split(" ").filter(Boolean));
      return { severity: "error", path: pathTo(key), message: `"${key}" is not known here`, fix };
    });
  });
  throw new InvalidInput(problems);
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "unrecognized_keys") return Object.keys((issue.inst as z.ZodObject).shape).join(" ") || " ";
  if (issue.code === "invalid_value") return `must be one of ${issue.values.map(String).join(", ")}`;
  if (issue.code !== "invalid_type") return undefined;
  const wanted: Record<string, string> = {
    string: "text",
    boolean: "true or false",
    array: "a list",
    number: "a number",
    int: "a whole number",
  };
  return issue.input === undefined ? "is required" : `must be ${wanted[issue.expected] ?? "an object"}`;
}
