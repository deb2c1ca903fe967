import type { Pair } from "../../pipeline/index.js";
import { NAMESPACES, type QName } from "./xml.js";

const NAME = /^(?:[\p{L}_][\p{L}\p{M}\p{Nd}_.-]*:)?[\p{L}_][\p{L}\p{M}\p{Nd}_.-]*$/u;

/** Whether `text` can name an element or an attribute, with or without a prefix. */
export function isXmlName(text: string): boolean {
  return NAME.test(text);
}

/** Gives each namespace of a message a prefix. Ours are unusual, so that an author's `ns1` cannot hide one. */
export class Prefixes {
  readonly #byNamespace = new Map<string, string>();

  spell({ namespace, local }: QName): string {
    if (namespace === "") return local;
    if (namespace === NAMESPACES.xml) return `xml:${local}`;
    const prefix = this.#byNamespace.get(namespace) ?? `jw${this.#byNamespace.size + 1}`;
    this.#byNamespace.set(namespace, prefix);
    return `${prefix}:${local}`;
  }

  /** The attributes that declare every prefix spelled so far. */
  declarations(): Pair[] {
    return [...this.#byNamespace].map(([namespace, prefix]) => [`xmlns:${prefix}`, namespace]);
  }
}
