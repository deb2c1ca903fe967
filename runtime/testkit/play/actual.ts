// The parts of a call that a test can ask about, as text.
import { DEFAULT_HEADERS, type WireRequest } from "../../calls/index.js";
import { Refusal } from "../../definitions/index.js";
import type { Part } from "../../pipeline/index.js";
import { readJson, readXml } from "../../rules/index.js";
import type { ActualCall } from "./world.js";

export function lineOf(call: ActualCall): string {
  return call.kind === "command" ? call.command.display : `${call.request.method} ${call.request.url}`;
}

/** A header by its lower-case name, or an environment variable. */
export function namedValue(call: ActualCall, name: string): string | undefined {
  if (call.kind === "request") return headerOf(call.request, name);
  const env = new Map(Object.entries({ ...call.env, ...call.command.env }));
  return name === "PATH" ? [env.get(name) ?? [], call.command.path].flat().join(":") : env.get(name);
}

/** With those that the transport adds, as far as they are known without reading an upload. */
function headerOf({ headers, url, body }: WireRequest, name: string): string | undefined {
  if (name === "content-length") return body?.kind === "text" ? String(Buffer.byteLength(body.text)) : undefined;
  const written = [...headers, ...DEFAULT_HEADERS].find(([key]) => key.toLowerCase() === name)?.[1];
  if (name === "host") return written ?? new URL(url).host;
  return written ?? (name === "content-type" && body?.kind === "multipart" ? "multipart/form-data" : undefined);
}

/** An upload reads as `@` and its path, as with curl. */
function contentOf(part: Part | { readonly file: string }): string {
  return "text" in part ? part.text : `@${part.file}`;
}

export function bodyOf({ body }: WireRequest): string {
  if (body?.kind === "multipart") return body.parts.map((part) => `${part.name}=${contentOf(part)}`).join("\n");
  return body?.kind === "file" ? contentOf(body) : (body?.text ?? "");
}

/** The values of a form's field, a multipart's part, a JSONPath or an XPath. */
export function fieldOf(request: WireRequest, name: string): string[] {
  const { body } = request;
  if (body?.kind === "multipart") return body.parts.filter((part) => part.name === name).map(contentOf);
  if (!/^[$/]/.test(name)) return new URLSearchParams(bodyOf(request)).getAll(name);
  try {
    return (name.startsWith("$") ? readJson : readXml)(bodyOf(request))
      .select([name])
      .map(({ text }) => text);
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}
