// Reads a text as the engine does, and also notes how it is laid out. What the engine reports as an error is unreadable.
import { type CST, Composer, Lexer, type Pair, type ParsedNode, Parser, isAlias, isMap, isScalar } from "yaml";
import { DEFAULT_LIMITS, Source, decodeFile } from "../../runtime/definitions/index.js";
import { lineEnd, past, pastComments } from "./lines.js";
import { Misread, type Parsed, type Part, valueOfParts } from "./part.js";
import { NULL, type Value, isWithinLimits, mapOf, scalarOf } from "./value.js";

export function isJson(text: string): boolean {
  return new Source("", text).isJson;
}

/** `anchors` are those that come before `text`, if it is a piece of a document. */
export function parse(text: string, json = isJson(text), anchors = new Map<string, Value>()): Parsed | undefined {
  if (text.length > DEFAULT_LIMITS.document || text.includes("\0")) return undefined;
  try {
    const builder = new Builder(text, json, anchors);
    const [root = emptyRoot(text), second] = documentsOf(builder.clean)
      .map((contents) => builder.root(contents))
      .filter(({ value }) => value.data !== null);
    return second ? undefined : { text, root, json, exotic: builder.exotic };
  } catch (error) {
    if (error instanceof Misread) return undefined;
    throw error;
  }
}

function emptyRoot({ length }: string): Part {
  const layout = { keyStart: 0, keyEnd: 0, lead: 0, from: length, end: length, parts: [], offsets: [] };
  return { ...layout, merges: false, form: "PLAIN", flow: false, tagged: false, value: mapOf([]) };
}

function documentsOf(text: string): (ParsedNode | null)[] {
  const parser = new Parser();
  const tokens: CST.Token[] = [];
  for (const lexeme of new Lexer().lex(text)) {
    tokens.push(...parser.next(lexeme));
    if (parser.stack.length > DEFAULT_LIMITS.nesting + 3) throw new Misread();
  }
  const composer = new Composer({ schema: "failsafe", uniqueKeys: false, resolveKnownTags: false, merge: false });
  const documents = [...composer.compose([...tokens, ...parser.end()], true)];
  if (documents.some(({ errors }) => errors.length > 0)) throw new Misread();
  return documents.map(({ contents }) => contents);
}

/** What comes before a value. Its offsets count in the text as the engine decodes it. */
interface Head {
  readonly start: number;
  readonly lead: number;
  readonly key?: { readonly name: string; readonly start: number; readonly end: number; readonly merges: boolean };
}

interface Built {
  readonly part: Part;
  readonly start: number;
  readonly end: number;
}

class Builder {
  readonly clean: string;
  exotic = false;
  readonly #json: boolean;
  readonly #anchors: Map<string, Value>;
  /** For each offset in `clean`, that in the stored text, if they differ. */
  readonly #stored: number[] = [];

  constructor(text: string, json: boolean, anchors: Map<string, Value>) {
    this.clean = decodeFile(text);
    this.#json = json;
    this.#anchors = anchors;
    if (this.clean.length === text.length) return;
    for (let at = past(/\uFEFF*/y, text, 0); at <= text.length;) {
      this.#stored.push(at);
      at = text[at] === "\r" ? past(/\r\r\n|\r\n?/y, text, at) : at + 1;
    }
  }

  root(contents: ParsedNode | null): Part {
    return this.#build(contents, { start: -1, lead: -1 }).part;
  }

  /** The root starts at -1, which stands for the place before a byte-order mark. */
  #offset(at: number): number {
    return this.#stored[at] ?? Math.max(at, 0);
  }

  #build(node: ParsedNode | null, { start, lead, key }: Head): Built {
    const children = node && !isAlias(node) && !isScalar(node) ? this.#children(node) : undefined;
    const parts = children?.map(({ part }) => part) ?? [];
    const form = isAlias(node)
      ? "alias"
      : isMap(node)
        ? "map"
        : children
          ? "list"
          : ((isScalar(node) ? node.type : undefined) ?? "PLAIN");
    const flow = !!node && "flow" in node && node.flow === true;
    const value = children ? valueOfParts(form, parts) : this.#leaf(node);
    const [alias, anchor] = isAlias(node) ? [node.source] : [undefined, node?.anchor];
    if (!isWithinLimits(value) || (node?.tag !== undefined && !node.tag.startsWith("tag:yaml.org")))
      throw new Misread();
    if (anchor) this.#anchors.set(anchor, value);
    this.exotic ||= node?.tag !== undefined;

    const [from, last] = node && (node.range[1] > node.range[0] || node.tag) ? node.range : [lead, lead];
    const end = (flow ? last : children?.at(-1)?.end) ?? this.#endOfLeaf(from, last, value);
    const within = (at: number): number => this.#offset(at) - this.#offset(start);
    const part: Part = {
      key: key?.name,
      merges: key?.merges ?? false,
      keyStart: within(key?.start ?? start),
      keyEnd: within(key?.end ?? start),
      lead: within(lead),
      from: within(from),
      end: within(end),
      form,
      flow,
      anchor,
      alias,
      tagged: node?.tag !== undefined,
      parts,
      offsets: children?.map((child) => within(child.start)) ?? [],
      value,
    };
    return { part, start, end };
  }

  /** The parser gives a block its last line end, and an empty one some of the blank lines after it. */
  #endOfLeaf(from: number, last: number, { data }: Value): number {
    if (data === "" && /[|>]/.test(this.clean.charAt(from))) return lineEnd(this.clean, from);
    return this.clean[last - 1] === "\n" ? last - 1 : last;
  }

  #leaf(node: ParsedNode | null): Value {
    if (isAlias(node)) {
      const target = this.#anchors.get(node.source);
      if (!target) throw new Misread();
      return target;
    }
    if (!isScalar(node)) return NULL;
    const { source, type, tag, anchor } = node;
    if (anchor && type === "PLAIN" && source === "") throw new Misread();
    const plain = type === "PLAIN" && tag === undefined;
    return plain && (source === "" || (source === "null" && this.#json)) ? NULL : scalarOf(source, plain);
  }

  #children(node: Extract<ParsedNode, { items: unknown }>): Built[] {
    const { flow = false, range } = node;
    // The pair in `[a: b]` is a map without braces.
    const bracketed = flow && this.clean[range[0]] === (isMap(node) ? "{" : "[");
    this.exotic ||= flow && !bracketed;
    let at = range[0] + Number(bracketed);
    return node.items.map((item) => {
      let start = pastComments(this.clean, at);
      if (flow && this.clean[start] === ",") start = pastComments(this.clean, start + 1);
      const child =
        "key" in item ? this.#entry(item, start) : this.#build(item, { start, lead: start + Number(!flow) });
      at = child.end;
      return child;
    });
  }

  #entry({ key, value }: Pair<ParsedNode, ParsedNode | null>, start: number): Built {
    if (!isScalar(key)) throw new Misread();
    const { source: name, type, range } = key;
    if (this.#json && type === "PLAIN" && /^\/[/*]/.test(name)) throw new Misread();
    const colon = pastComments(this.clean, range[1]);
    const hasColon = value !== null && this.clean[colon] === ":";
    this.exotic ||= !hasColon || range[0] !== start || range[0] === range[1] || !!key.anchor || key.tag !== undefined;
    return this.#build(value, {
      start,
      lead: hasColon ? colon + 1 : range[1],
      key: { name, start: range[0], end: range[1], merges: name === "<<" && type === "PLAIN" },
    });
  }
}
