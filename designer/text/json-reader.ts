// JSON.parse rounds long numbers and reorders keys, and each browser words its errors differently.
import { DEFAULT_LIMITS, Refusal, nestedTooDeeply } from "../../runtime/definitions/index.js";
import type { Incoming } from "./incoming.js";
import { past, pastBlanks, positionOf } from "./lines.js";
import { listOf, mapOf, scalarOf } from "./value.js";

export function readJson(text: string): Incoming {
  return new JsonReader(text).read();
}

class JsonReader {
  readonly #text: string;
  #at: number;

  constructor(text: string) {
    this.#text = text;
    this.#at = past(/\uFEFF*/y, text, 0);
  }

  read(): Incoming {
    const value = this.#value(0);
    if (this.#peek() !== "") throw this.#missing("the end of the text");
    return value;
  }

  #value(level: number): Incoming {
    const next = this.#peek();
    if (next === '"') return scalarOf(this.#string(), false);
    if (next === "[" || next === "{") {
      if (level >= DEFAULT_LIMITS.nesting) throw this.#fault(nestedTooDeeply(DEFAULT_LIMITS.nesting));
      this.#at++;
      return next === "[" ? this.#list(level + 1) : this.#map(level + 1);
    }
    const start = this.#at;
    this.#at = past(/(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null)(?![\w.])/y, this.#text, start);
    if (this.#at === start) throw this.#missing("a value", "Put text, and also a {{name}}, in double quotes.");
    return { ...scalarOf(this.#text.slice(start, this.#at), true), compare: "literal" };
  }

  #list(level: number): Incoming {
    const items: Incoming[] = [];
    while (this.#continues("]", items.length)) items.push(this.#value(level));
    return listOf(items);
  }

  #map(level: number): Incoming {
    const entries = new Map<string, Incoming>();
    while (this.#continues("}", entries.size)) {
      if (this.#peek() !== '"') {
        throw this.#missing(
          "a key in double quotes",
          this.#peek() === "{" ? "Put a {{name}} in double quotes." : undefined,
        );
      }
      const start = this.#at;
      const key = this.#string();
      if (entries.has(key)) throw this.#fault(`"${key}" is set twice`, "Keep one.", start);
      if (key === "__proto__") throw this.#fault('"__proto__" cannot be a key', undefined, start);
      if (this.#peek() !== ":") throw this.#missing("a colon");
      this.#at++;
      entries.set(key, this.#value(level));
    }
    return { ...mapOf(entries), compare: "order" };
  }

  /** Reads the bracket that closes a list or a map, or the comma before its next member. */
  #continues(close: string, members: number): boolean {
    const next = this.#peek();
    if (next !== close && members === 0) return true;
    if (next !== close && next !== ",") throw this.#missing(`a comma or ${close}`);
    const comma = this.#at++;
    if (next === "," && this.#peek() === close) throw this.#fault("nothing follows this comma", "Remove it.", comma);
    return next === ",";
  }

  #string(): string {
    const start = this.#at++;
    for (;;) {
      this.#at = past(/[ !#-[\]-\uffff]*/y, this.#text, this.#at);
      const next = this.#text.charAt(this.#at);
      if (next === '"') return JSON.parse(this.#text.slice(start, ++this.#at)) as string;
      if (/^[\r\n]?$/.test(next))
        throw this.#fault("this quote is not closed on its line", "Write a line break as \\n.", start);
      if (next !== "\\") throw this.#fault("a text cannot hold a control character", "Write a tab as \\t.");
      const end = past(/\\(["\\/bfnrt]|u[\da-fA-F]{4})/y, this.#text, this.#at);
      if (end === this.#at) throw this.#fault("this backslash starts no escape", "Write a backslash as \\\\.");
      this.#at = end;
    }
  }

  #peek(): string {
    this.#at = pastBlanks(this.#text, this.#at);
    return this.#text.charAt(this.#at);
  }

  #missing(wanted: string, fix?: string): Refusal {
    const [found] = /^([\w.-]{1,20}|.)/su.exec(this.#text.slice(this.#at, this.#at + 20)) ?? [];
    if (found === undefined) return this.#fault(`the text ends where ${wanted} is needed`);
    return this.#fault(`${wanted} is needed in place of ${found}`, found === "/" ? "JSON has no comments." : fix);
  }

  #fault(cause: string, fix?: string, at = this.#at): Refusal {
    const { line, column } = positionOf(this.#text, at);
    return new Refusal(`line ${line}, column ${column}: ${cause}`, { fix });
  }
}
