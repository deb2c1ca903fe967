import { type Pair, type ParsedNode, isAlias, isMap, isScalar } from "yaml";
import { type Limits, formatSize, nestedTooDeeply, tooManyValues, valueLimit } from "./limits.js";
import { Refusal } from "./refusal.js";
import type { Source, Span } from "./source.js";
import type { TreeNode } from "./tree.js";
import { QUOTE_TEMPLATE } from "./yaml-slips.js";

const QUOTE_SECRET = "Put a blank after each colon, and quotes around a value that holds a comma or a bracket.";

/** The tree of one document, or undefined if it cannot be used at all. Problems go to `source`. */
export function buildTree(contents: ParsedNode, source: Source, limits: Limits): TreeNode | undefined {
  try {
    return new TreeBuilder(source, limits).build(contents, 0).node;
  } catch (error) {
    if (!(error instanceof DeadEnd)) throw error;
    source.error(error.span, error.message);
    return undefined;
  }
}

class DeadEnd extends Refusal {
  readonly span: Span;

  constructor(span: Span, message: string) {
    super(message);
    this.span = span;
  }
}

/** A node with the size, number of nodes and depth that it has once its aliases are written out. */
interface Measured {
  readonly node: TreeNode;
  readonly size: number;
  readonly count: number;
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
    if (level + built.depth > nesting) throw new DeadEnd(spanOf(parsed), nestedTooDeeply(nesting));
    if (built.size > document) {
      throw new DeadEnd(spanOf(parsed), `the aliases here expand past the document limit of ${formatSize(document)}`);
    }
    if (built.count > valueLimit(this.#limits)) {
      throw new DeadEnd(spanOf(parsed), `the aliases here expand to ${tooManyValues(this.#limits)}`);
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
      return target ?? leaf({ ...span, value: `*${parsed.source}`, guessed: true });
    }
    if (parsed.tag !== undefined && !parsed.tag.startsWith("tag:yaml.org")) {
      this.#source.error(span, "YAML reads the ! before this value as a tag", "Put text that starts with ! in quotes.");
    }
    if (isScalar(parsed)) {
      if (parsed.anchor && parsed.type === "PLAIN" && parsed.source === "") {
        this.#source.error(span, "YAML reads this value as an anchor", "Put text that starts with & in quotes.");
        return leaf({ ...span, value: `&${parsed.anchor}`, guessed: true });
      }
      const plain = parsed.type === "PLAIN" && parsed.tag === undefined;
      const isNull = parsed.source === "" || (parsed.source === "null" && this.#source.isJson);
      return leaf({ ...span, value: plain && isNull ? null : parsed.source, plain });
    }
    if (isMap(parsed)) return this.#map(parsed.items, span, level);
    const items = parsed.items.map((item) => this.build(item, level + 1));
    return branch({ ...span, value: items.map(({ node }, index) => ({ ...node, index })) }, items);
  }

  #map(pairs: readonly Pair<ParsedNode, ParsedNode | null>[], span: Span, level: number): Measured {
    const entries = new Map<string, TreeNode>();
    const merged = new Set<string>();
    const children: Measured[] = [];
    let dropped = false;
    for (const { key, value } of pairs) {
      if (!isScalar(key)) return this.#unquotedTemplate(span);
      const name = key.source;
      if (this.#source.isJson && key.type === "PLAIN" && /^\/[/*]/.test(name)) {
        throw new DeadEnd(spanOf(key), "JSON has no comments");
      }
      const child = value ? this.build(value, level + 1) : leaf({ ...spanOf(key), value: null });
      children.push({ ...child, size: child.size + name.length, count: child.count + 1 });
      if (!value && this.#source.confidential) {
        // Most likely a piece of a password, which later problems would quote as a key.
        this.#source.error(spanOf(key), "this is read as a key without a value", QUOTE_SECRET);
        dropped = true;
      } else if (name === "<<" && key.type === "PLAIN") {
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
    return branch({ ...span, value: entries, ...(dropped && { removed: new Map() }) }, children);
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
    return leaf({ ...span, value: text.startsWith("{{") ? text : null, guessed: true });
  }
}

function spanOf({ range }: ParsedNode): Span {
  return { start: range[0], end: range[1] };
}

function leaf(node: TreeNode): Measured {
  return { node, size: typeof node.value === "string" ? node.value.length : 0, count: 1, depth: 0 };
}

function branch(node: TreeNode, children: readonly Measured[]): Measured {
  return {
    node,
    size: children.reduce((sum, child) => sum + child.size, 0),
    count: children.reduce((sum, child) => sum + child.count, 1),
    depth: 1 + children.reduce((deepest, child) => Math.max(deepest, child.depth), 0),
  };
}
