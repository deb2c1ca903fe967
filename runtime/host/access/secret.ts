import { hash, randomBytes } from "node:crypto";

/** 256 random bits, in characters that a double click selects and no shell or URL changes. */
export function newSecret(): string {
  return randomBytes(32).toString("hex");
}

/** What is kept of a random secret. It cannot be guessed, so a fast hash will do; and comparing hashes leaks nothing. */
export function hashOf(secret: string): string {
  return hash("sha256", secret, "base64url");
}
