import { type Pair, type ParsedNode, isAlias, isMap, isScalar } from "yaml";
import { decodeFile } from "./decode.js";
import { DEFAULT_LIMITS, type Limits, formatSize } from "./limits.js";
import { Place } from "./place.js";
import { hasErrors } from "./problem.js";
import { Refusal } from "./refusal.js";
import { Source, type Span } from "./source.js";
import type { TreeNode } from "./tree.js";
import { QUOTE_TEMPLATE, nestedTooDeeply, parseYaml } from "./yaml-syntax.js";

export interface ReadOptions {
  /** The name that problems give. */
  readonly file: string;
  readonly limits?: Limits;
  /** The file holds secrets, so problems do not quote it. */
  readonly confidential?: boolean;
}

export function documentTooLarge(limit: number): Refusal {
  return new Refusal(`the file is larger than the document limit of ${formatSize(limit)}`);
}

/** The documents of a YAML or JSON file. There are none if it cannot be read, and `source.problems` says why. */
export function readDocuments(
  content: Uint8Array | string,
  { file, limits = DEFAULT_LIMITS, confidential }: ReadOptions,
): { source: Source; documents: Place[] } {
  let source = new Source(file, "");
  try {
    if (content.length > limits.document) throw documentTooLarge(limits.document);
    const text = decodeFile(content);
    if (text.includes("\0")) throw new Refusal("this is not a text file");
    source = new Source(file, text, confidential);
    const trees = parseYaml(source, limits.nesting).flatMap(({ contents }) =>
      contents ? new TreeBuilder(source, limits).build(contents, 0).node : [],
    );
    const written = trees.filter((tree) => tree.value !== null);
    if (written.length === 0 && !hasErrors(source.problems)) throw new Refusal("the file is empty");
    return { source, documents: written.map((tree) => new Place(source, tree)) };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    source.problems.push({ severity: "error", file, message: error.message });
    return { source, documents: [] };
  }
}

/** As `readDocuments`, for a file that holds one `what`. */
export function readDocument(
  content: Uint8Array | string,
  what: string,
  options: ReadOptions,
): { source: Source; document?: Place } {
  const { source, documents } = readDocuments(content, options);
  documents[1]?.error(`a second document starts here, but the file must hold just one ${what}`);
  return { source, document: documents[0] };
}

/** A node with the size and depth that it has once its aliases are written out. */
interface Measured {
  readonly node: TreeNode;
  readonly size: number;
  readonly depth: number;
}

class TreeBuilder {
  readonly #source: Source;
  readonly #limits: Limits;
  readonly #anchors = new Map<string, Measured>();

  constructor(source: Source, limits: Limits) {
    this.#source = source;
    this.#limits = limits;
  }

  build(parsed: ParsedNode, level: number): Measured {
    const built = this.#convert(parsed, level);
    const { document, nesting } = this.#limits;
    if (level + built.depth > nesting) throw new Refusal(nestedTooDeeply(nesting));
    if (built.size > document) {
      throw new Refusal(`its aliases expand past the document limit of ${formatSize(document)}`);
    }
    if (!isAlias(parsed) && parsed.anchor) this.#anchors.set(parsed.anchor, built);
    return built;
  }

  #convert(parsed: ParsedNode, level: number): Measured {
    const span = spanOf(parsed);
    if (isAlias(parsed)) {
      const target = this.#anchors.get(parsed.source);
      if (!target)
        this.#source.error(span, "this alias names no earlier anchor", "Put text that starts with * in quotes.");
      return target ?? leaf({ ...span, value: "" });
    }
    if (parsed.tag !== undefined && !parsed.tag.startsWith("tag:yaml.org")) {
      this.#source.error(span, "YAML reads the ! before this value as a tag", "Put text that starts with ! in quotes.");
    }
    if (isScalar(parsed)) {
      const plain = parsed.type === "PLAIN" && parsed.tag === undefined;
      const isNull = parsed.source === "" || (parsed.source === "null" && /\.json$/i.test(this.#source.file));
      return leaf({ ...span, value: plain && isNull ? null : parsed.source, plain });
    }
    if (isMap(parsed)) return this.#map(parsed.items, span, level);
    const items = parsed.items.map((item) => this.build(item, level + 1));
    return branch({ ...span, value: items.map((item) => item.node) }, items);
  }

  #map(pairs: readonly Pair<ParsedNode, ParsedNode | null>[], span: Span, level: number): Measured {
    const entries = new Map<string, TreeNode>();
    const merged = new Set<string>();
    const children: Measured[] = [];
    for (const { key, value } of pairs) {
      if (!isScalar(key)) return this.#unquotedTemplate(span);
      const name = key.source;
      const child = value ? this.build(value, level + 1) : leaf({ ...spanOf(key), value: null });
      children.push({ ...child, size: child.size + name.length });
      if (name === "<<" && key.type === "PLAIN") {
        for (const [inherited, node] of this.#mergedEntries(child.node, spanOf(key))) {
          if (!entries.has(inherited)) merged.add(inherited);
          entries.set(inherited, entries.get(inherited) ?? node);
        }
      } else if (name === "__proto__") {
        this.#source.error(spanOf(key), '"__proto__" cannot be a key');
      } else if (entries.has(name) && !merged.delete(name)) {
        const { line } = this.#source.position(entries.get(name)?.key?.start ?? 0);
        this.#source.error(spanOf(key), `"${name}" is set twice`, `It is also on line ${line}. Keep one.`);
      } else {
        entries.set(name, { ...child.node, key: spanOf(key) });
      }
    }
    return branch({ ...span, value: entries }, children);
  }

  #mergedEntries({ value }: TreeNode, key: Span): [string, TreeNode][] {
    if (Array.isArray(value)) return value.flatMap((item) => this.#mergedEntries(item, key));
    if (!(value instanceof Map)) this.#source.error(key, "<< merges a map, or a list of maps");
    return value instanceof Map ? [...value] : [];
  }

  /** Goes on with the text that the author meant, so that the rest of the file is still checked. */
  #unquotedTemplate(span: Span): Measured {
    const text = this.#source.text.slice(span.start, span.end);
    if (text.startsWith("{{")) this.#source.error(span, "this template needs quotes", QUOTE_TEMPLATE);
    else this.#source.error(span, "a key must be text", 'Put the key in quotes, as in "{{name}}": value.');
    return leaf({ ...span, value: text.startsWith("{{") ? text : new Map() });
  }
}

function spanOf({ range }: ParsedNode): Span {
  return { start: range[0], end: range[1] };
}

// Each node counts for more than its text, because a million empty ones are not free either.
const NODE_SIZE = 4;

function leaf(node: TreeNode): Measured {
  return { node, size: NODE_SIZE + (typeof node.value === "string" ? node.value.length : 0), depth: 0 };
}

function branch(node: TreeNode, children: readonly Measured[]): Measured {
  return {
    node,
    size: children.reduce((sum, child) => sum + child.size, NODE_SIZE),
    depth: 1 + children.reduce((deepest, child) => Math.max(deepest, child.depth), 0),
  };
}
