import type { CallError } from "../../pipeline/index.js";
import { textBody } from "../body.js";
import type { CallContext, Transport, WireRequest } from "../world.js";

export const networkTransport: Transport = async ({ method, url, headers, body }, { signal }) => {
  const { default: axios } = await import("axios");
  try {
    const data = body?.kind === "text" ? Buffer.from(body.text) : undefined;
    const settings = { maxRedirects: 0, proxy: false, responseType: "arraybuffer", validateStatus: null } as const;
    const reply = await axios<Buffer>({ method, url, headers: Object.fromEntries(headers), data, signal, ...settings });
    const received = Object.create(null) as Record<string, string[]>;
    for (const [name, value] of Object.entries(reply.headers)) received[name] = [value].flat().map(String);
    return { kind: "response", status: reply.status, headers: received, body: textBody(reply.data.toString()) };
  } catch (error) {
    return { kind: "error", message: (error as Error).message, delivery: "unknown" };
  }
};

/** The SHA-256, in hexadecimal, of the bytes that `networkTransport` sends as the body of `request`, of any kind. */
export async function hashBody({ body }: WireRequest, context: CallContext): Promise<string | CallError> {
  const { createHash } = await import("node:crypto");
  const { readFile } = await import("node:fs/promises");
  const { resolve } = await import("node:path");
  if (body?.kind === "multipart") return { kind: "error", message: "cannot hash a multipart body", delivery: "final" };
  const bytes = body?.kind === "file" ? await readFile(resolve(context.folder, body.file)) : (body?.text ?? "");
  return createHash("sha256").update(bytes).digest("hex");
}
