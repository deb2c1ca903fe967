import { createHash, randomBytes } from "node:crypto";
import type { ManagedDefinition } from "../../scheduler/index.js";

const LETTERS = "0123456789abcdefghjkmnpqrstvwxyz";

function spelt(bytes: Uint8Array, length: number): string {
  return Array.from(bytes.subarray(0, length), (byte) => LETTERS[byte % LETTERS.length]).join("");
}

function hashOf(...parts: unknown[]): Buffer {
  return createHash("sha256").update(JSON.stringify(parts)).digest();
}

/** A restored backup gives the same, so the machines that were made after it are known for strays. */
export function prefixFor(installation: string, queue: string): string {
  const words = queue.toLowerCase().match(/[a-z][a-z0-9]*/g) ?? ["machine"];
  return `${words.join("-").slice(0, 20).replace(/-$/, "")}-${spelt(hashOf(installation, queue), 8)}-`;
}

export function newName(prefix: string): string {
  return prefix + spelt(randomBytes(5), 5);
}

export function isNameOf(prefix: string, name: unknown): name is string {
  return typeof name === "string" && name.startsWith(prefix) && /^[a-z0-9]{5}$/.test(name.slice(prefix.length));
}

export function fleetIdOf(queue: string, { plugin, connection, with: values = {} }: ManagedDefinition): string {
  const sorted = Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1));
  return spelt(hashOf(queue, plugin, connection, sorted), 20);
}
