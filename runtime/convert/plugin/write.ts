// Lays a plug-in out as a person would: what fits on a line goes on one, and blank lines part the larger things.
import { Document, type Node, Pair, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { type PluginDefinition, isMap } from "../../definitions/index.js";
import { COMMENT } from "./data.js";

const WIDTH = 120;

const HEAD = ["format", "name", "title", "description"];
const SECTIONS = [
  ...["substitution", "connection", "attributes", "dependencies", "presets", "show", "connectionTest"],
  ...["pre", "steps", "post"],
];

/** These hold things that are read from top to bottom, however short they are. */
const ALWAYS_BLOCK = new Set([
  ...SECTIONS.filter((key) => key !== "show"),
  ...["rules", "load", "verify", "capture", "output", "abort"],
]);

const PASTING = `Values go into commands and requests unescaped, so whoever sets one can run code.
Remove this line once the plug-in's tests pass without it.`;

export function writePlugin(plugin: PluginDefinition): string {
  const values: Record<string, unknown> = plugin;
  const layout = new Layout();
  const root = new YAMLMap<Scalar, Node>();
  for (const name of [...HEAD, ...SECTIONS].filter((key) => values[key] !== undefined)) {
    const pair = layout.pair(name, values[name], { indent: 0, inJson: false });
    pair.key.spaceBefore = SECTIONS.includes(name);
    pair.key.commentBefore = name === "substitution" ? asComment(PASTING) : layout.takeComments();
    root.items.push(pair);
  }
  return print(root);
}

/** A part of a plug-in by itself, as for a comment. */
export function writePart(part: object): string {
  return print(new Layout().node(part, { indent: 0, inJson: false }, WIDTH)).trimEnd();
}

function print(contents: Node): string {
  const document = new Document();
  document.contents = contents;
  return document.toString({ lineWidth: 0, doubleQuotedMinMultiLineLength: Infinity });
}

interface Spot {
  readonly indent: number;
  /** In a JSON body, quotes tell a string from a number. Elsewhere every scalar is text. */
  readonly inJson: boolean;
  readonly inFlow?: boolean;
}

/** `[a, b]` beside `{ a: b }`. The library pads both or neither. */
class TightList extends YAMLSeq {
  override toString(...settings: Parameters<YAMLSeq["toString"]>): string {
    const text = super.toString(...settings);
    return this.flow ? text.replace(/^\[ (.*) \]$/, "[$1]") : text;
  }
}

class Layout {
  /** Comments that wait for a line of their own: above the list item or section that holds their object. */
  readonly #comments: string[] = [];

  pair(name: string, value: unknown, spot: Spot): Pair<Scalar, Node> {
    const key = new Scalar(name);
    if (name === "<<" || name.includes("\n")) key.type = "QUOTE_DOUBLE";
    const inner = { ...spot, indent: spot.indent + 2, inJson: spot.inJson || name === "json" };
    const isBlock = !spot.inJson && !spot.inFlow && ALWAYS_BLOCK.has(name);
    const node = this.node(value, inner, isBlock ? WIDTH : spot.indent + name.length + 2);
    if (isBlock && name === "steps" && node instanceof YAMLSeq)
      for (const step of node.items.slice(1) as Node[]) step.spaceBefore = true;
    return new Pair(key, node);
  }

  /** `column` is where the value would start if it stayed on its key's line. */
  node(value: unknown, spot: Spot, column: number): Node {
    if (typeof value !== "object" || value === null) return scalar(value, spot);
    const inFlow = spot.inFlow === true || column + this.#widthOf(value) <= WIDTH;
    const node = Array.isArray(value) ? this.#list(value, { ...spot, inFlow }) : this.#map(value, { ...spot, inFlow });
    const comment = (value as { [COMMENT]?: string })[COMMENT];
    if (comment !== undefined) this.#comments.push(comment);
    node.flow = inFlow;
    return node;
  }

  takeComments(): string | undefined {
    return this.#comments.length === 0 ? undefined : asComment(this.#comments.splice(0).join("\n"));
  }

  #map(value: object, spot: Spot): YAMLMap {
    const map = new YAMLMap();
    map.items = Object.entries(value).map(([name, item]) => this.pair(name, item, spot));
    return map;
  }

  #list(items: readonly unknown[], spot: Spot): YAMLSeq {
    const list = new TightList();
    list.items = items.map((item) => {
      const isBlock = !spot.inJson && isMap(item) && !("value" in item);
      const node = this.node(item, { ...spot, indent: spot.indent + 2 }, isBlock ? WIDTH : spot.indent + 2);
      if (isBlock && !spot.inFlow) node.commentBefore = this.takeComments();
      return node;
    });
    return list;
  }

  /** About how wide `value` is on one line. */
  #widthOf(value: unknown): number {
    if (typeof value !== "object" || value === null) {
      const text = String(value);
      return text.includes("\n") ? Infinity : text.length + (/[{}[\],#\\]|:( |$)|^\W|\s$/.test(text) ? 2 : 0);
    }
    if ("load" in value) return Infinity;
    const widths = Object.entries(value).map(
      ([name, item]) => (Array.isArray(value) ? 0 : this.#widthOf(name) + 2) + this.#widthOf(item) + 2,
    );
    return widths.reduce((sum, width) => sum + width, 2);
  }
}

function scalar(value: unknown, { inJson, inFlow }: Spot): Scalar {
  if (typeof value !== "string") return new Scalar(value);
  if (!inJson && /^(0|[1-9]\d{0,8}|true|false)$/.test(value)) return new Scalar(JSON.parse(value));
  const node = new Scalar(value);
  // A block cannot hold every text: white space at its edges is taken for layout.
  if (value.includes("\n")) node.type = /^\S/.test(value) && /\S\n?$/.test(value) ? "BLOCK_LITERAL" : "QUOTE_DOUBLE";
  else if (!inFlow && value.includes("'") && value.includes('"') && /^\S.*(: | #).*\S$/.test(value))
    node.type = "BLOCK_LITERAL";
  else if (value.includes("\\") || value.startsWith('"')) node.type = "QUOTE_SINGLE";
  return node;
}

function asComment(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, " ").replace(/^/gm, " ");
}
