import { Refusal } from "../definitions/index.js";
import type { Element } from "./hit.js";
import { readJson } from "./json/index.js";
import type { Reply } from "./reply.js";
import { readXml } from "./xml/index.js";

/** Why a reply counts as a failure, if it does. */
export function failureOf(reply: Reply): string | undefined {
  if (reply.kind === "exit") {
    if (reply.signal !== undefined) return `the command was ended by ${reply.signal} (exit code ${reply.exit})`;
    return reply.exit === 0 ? undefined : `the command ended with exit code ${reply.exit}`;
  }
  if (reply.fault !== undefined) return `SOAP fault ${reply.fault}`;
  return reply.status >= 200 && reply.status < 300 ? undefined : `the server answered with HTTP status ${reply.status}`;
}

export type Syntax = "json" | "xml";

/** A reply as rules read it: parsed on first use, and once. */
export class Reading {
  readonly reply: Reply;
  /** A rule asked for JSON or XML, and the body is something else. */
  unreadable = false;
  readonly #lenient: boolean;
  readonly #documents: Partial<Record<Syntax, Element | Refusal | null>> = {};

  /** `lenient` lets any body that is not JSON or XML pass as an error page does. */
  constructor(reply: Reply, lenient = false) {
    this.reply = reply;
    this.#lenient = lenient;
  }

  /** Undefined for an empty body, and for an error page: that a failure is not JSON is no further fault. */
  document(syntax: Syntax): Element | undefined {
    const document = (this.#documents[syntax] ??= this.#parse(syntax));
    if (document instanceof Refusal) throw document;
    return document ?? undefined;
  }

  #parse(syntax: Syntax): Element | Refusal | null {
    let text: string | undefined;
    try {
      text = this.reply.body.text();
      if (!/\S/.test(text)) return null;
      return syntax === "json" ? readJson(text) : readXml(text);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.unreadable = true;
      // A body past the limit may be just what a rule looks for, so leniency does not cover it.
      return failureOf(this.reply) !== undefined || (this.#lenient && text !== undefined) ? null : error;
    }
  }
}
