// JSON.parse rounds numbers and moves members with numeric names to the front, and its errors quote the text.
// This parser accepts the same texts and does none of that.
import { Refusal } from "../../definitions/index.js";
import { positionAt } from "../position.js";
import { JsonNumber, type JsonObject, type JsonValue } from "./value.js";

/** Everything that walks a value recurses, and this keeps it well inside the stack. */
const MAX_DEPTH = 500;

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
// oxlint-disable-next-line no-control-regex -- a string cannot hold these as they are
const UNESCAPED = /[^"\\\x00-\x1f]*/y;

/** As a prototype it gives nothing to inherit, and unlike null it leaves objects in the engine's fast form. */
const NOTHING = Object.create(null) as object;

export function parseJson(text: string): JsonValue {
  return new Parser(text).document();
}

class Parser {
  readonly #text: string;
  #at: number;

  constructor(text: string) {
    this.#text = text;
    this.#at = text.startsWith("\ufeff") ? 1 : 0;
  }

  document(): JsonValue {
    if (this.#peek() === undefined) throw new Refusal("the reply is not JSON: it is empty");
    const value = this.#value(0);
    if (this.#peek() !== undefined) this.#refuse("more text follows the value");
    return value;
  }

  #value(depth: number): JsonValue {
    switch (this.#peek()) {
      case '"':
        return this.#string();
      case "{":
        return this.#object(this.#enter(depth));
      case "[":
        return this.#list(this.#enter(depth));
      case "t":
        return this.#word("true", true);
      case "f":
        return this.#word("false", false);
      case "n":
        return this.#word("null", null);
      default:
        return this.#number();
    }
  }

  #enter(depth: number): number {
    if (depth === MAX_DEPTH) this.#refuse(`it nests more than ${MAX_DEPTH} levels deep`);
    this.#at++;
    return depth + 1;
  }

  #object(depth: number): JsonObject {
    const object = Object.create(NOTHING) as JsonObject;
    if (this.#take("}")) return object;
    let order: Set<string> | undefined;
    do {
      if (this.#peek() !== '"') this.#refuse("a name in double quotes is expected");
      const name = this.#string();
      if (!this.#take(":")) this.#refuse('":" is expected');
      if (order === undefined && startsWithDigit(name)) order = new Set(Object.keys(object));
      order?.add(name);
      object[name] = this.#value(depth);
    } while (this.#take(","));
    if (!this.#take("}")) this.#refuse('"," or "}" is expected');
    return order === undefined ? object : inOrder(object, [...order]);
  }

  #list(depth: number): JsonValue[] {
    const list: JsonValue[] = [];
    if (this.#take("]")) return list;
    do list.push(this.#value(depth));
    while (this.#take(","));
    if (!this.#take("]")) this.#refuse('"," or "]" is expected');
    return list;
  }

  #string(): string {
    const start = this.#at++;
    let hasEscapes = false;
    for (this.#skip(UNESCAPED); this.#text[this.#at] !== '"'; this.#skip(UNESCAPED)) {
      if (this.#text[this.#at] !== "\\") this.#refuse("a string holds a line break or another control character");
      if (!this.#skip(ESCAPE)) this.#refuse("a string holds an unknown escape");
      hasEscapes = true;
    }
    const end = ++this.#at;
    return hasEscapes ? (JSON.parse(this.#text.slice(start, end)) as string) : this.#text.slice(start + 1, end - 1);
  }

  #number(): JsonNumber {
    const start = this.#at;
    if (!this.#skip(NUMBER)) this.#refuse("a value is expected");
    return new JsonNumber(this.#text.slice(start, this.#at));
  }

  #word(word: string, value: JsonValue): JsonValue {
    if (!this.#text.startsWith(word, this.#at)) this.#refuse("a value is expected");
    this.#at += word.length;
    return value;
  }

  /** The next character that is not white space. */
  #peek(): string | undefined {
    for (; ; this.#at++) {
      const next = this.#text[this.#at];
      if (next !== " " && next !== "\n" && next !== "\r" && next !== "\t") return next;
    }
  }

  #take(character: string): boolean {
    const found = this.#peek() === character;
    if (found) this.#at++;
    return found;
  }

  #skip(token: RegExp): boolean {
    token.lastIndex = this.#at;
    const found = token.test(this.#text);
    if (found) this.#at = token.lastIndex;
    return found;
  }

  /** The reply may hold secrets, so none of it is quoted. */
  #refuse(cause: string): never {
    const { line, column } = positionAt(this.#text, this.#at);
    const reason = this.#at < this.#text.length ? cause : "it ends too early";
    throw new Refusal(`the reply is not JSON: ${reason} at line ${line}, column ${column}`);
  }
}

function startsWithDigit(name: string): boolean {
  const code = name.charCodeAt(0);
  return code >= 0x30 && code <= 0x39;
}

/** An object lists names such as "7" first and in ascending order. Only a proxy can list them as the reply did. */
function inOrder(object: JsonObject, names: string[]): JsonObject {
  return new Proxy(object, { ownKeys: () => names });
}
