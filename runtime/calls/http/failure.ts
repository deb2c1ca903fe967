import { Refusal } from "../../definitions/index.js";
import type { CallError } from "../../pipeline/index.js";

type Delivery = CallError["delivery"];

/** A CallError on its way up. Where trying again cannot help, a Refusal serves as well. */
export class CallFailure extends Error {
  override readonly name = "CallFailure";
  readonly delivery: Delivery;

  constructor(message: string, delivery: Delivery) {
    super(message);
    this.delivery = delivery;
  }
}

/** Any other error is a bug of ours, and is thrown on. */
export function asCallError(error: unknown): CallError {
  if (error instanceof CallFailure) return { kind: "error", message: error.message, delivery: error.delivery };
  if (error instanceof Refusal) return { kind: "error", message: error.explanation, delivery: "final" };
  throw error;
}

/** Puts an error of the system into words, as "`what`: its cause". One that is worded already stays as it is. */
export function failure(what: string, error: unknown, delivery: Delivery): Error {
  if (error instanceof CallFailure || error instanceof Refusal) return error;
  return new CallFailure(`${what}: ${causeOf(error)}`, delivery);
}

/** For a status that kept the real request from being sent: the answer of a proxy, or of an upload's source. */
export function deliveryAfter(status: number): Delivery {
  return status >= 500 || status === 408 || status === 429 ? "unsent" : "final";
}

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "";
}

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EAI_AGAIN: "the name server did not answer",
  ECONNREFUSED: "connection refused",
  ECONNRESET: "the connection was closed",
  EHOSTUNREACH: "the host is unreachable",
  EISDIR: "it is a folder",
  ENAMETOOLONG: "the name is too long",
  ENETUNREACH: "the network is unreachable",
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  ENOTFOUND: "the host name is not known",
  EPIPE: "the connection was closed",
  ERR_SSL_WRONG_VERSION_NUMBER: "it does not speak TLS",
  ETIMEDOUT: "the connection timed out",
  HPE_HEADER_OVERFLOW: "its headers are too large",
  Z_BUF_ERROR: "the compressed data is cut off",
};

export function causeOf(error: unknown): string {
  // OpenSSL's own message is a line of its source code; `reason` is the readable part, as it is for the HTTP parser.
  const { message, reason = message } = error as Error & { reason?: string };
  const code = codeOf(error);
  const cause = CAUSES[code] ?? (code.startsWith("HPE_") ? `it is not valid HTTP: ${reason}` : reason);
  return code === "" ? cause : `${cause.trim()} (${code})`;
}
