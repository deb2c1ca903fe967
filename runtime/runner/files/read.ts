import { createReadStream } from "node:fs";
import { systemCause } from "../../calls/index.js";
import { InvalidInput, Refusal, decodeFile, documentTooLarge } from "../../definitions/index.js";

export function fileProblem(file: string, message: string, fix?: string): InvalidInput {
  return new InvalidInput([{ severity: "error", file, message, ...(fix === undefined ? {} : { fix }) }]);
}

/** A user's file, which can also be a pipe. It stops reading just past `limit`, and throws InvalidInput. */
export async function readBytes(file: string, limit: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(file, { end: limit })) chunks.push(chunk as Buffer);
  } catch (error) {
    throw fileProblem(file, `the file cannot be read: ${systemCause(error)}`);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length > limit) throw fileProblem(file, documentTooLarge(limit).message);
  return bytes;
}

export async function readText(file: string, limit: number): Promise<string> {
  const bytes = await readBytes(file, limit);
  try {
    return decodeFile(bytes);
  } catch (error) {
    throw error instanceof Refusal ? fileProblem(file, error.message) : error;
  }
}
