import {
  Document,
  type YAMLMap,
  type YAMLSeq,
  isCollection,
  isMap,
  isScalar,
  isSeq,
  parseDocument,
  Scalar,
  visit,
} from "yaml";
import {
  type Data,
  Refusal,
  Source,
  type TreeNode,
  childOf,
  readDocument,
  toData,
} from "../../runtime/definitions/index.js";
import type { Path } from "./path.js";
import { JsonText, Verbatim, type Written } from "./written.js";

const parse = (text: string): Document => parseDocument(text, { schema: "failsafe" });
const LITERAL = /^(-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?|true|false|null)$/;

export class YamlText {
  readonly data: Data | undefined;
  readonly #tree: TreeNode | undefined;

  private constructor(readonly text: string) {
    this.#tree = readDocument(text, "plug-in", { file: "plugin.yaml" }).document?.node;
    this.data = this.#tree ? toData(this.#tree) : text.trim() === "" ? {} : undefined;
  }

  static of(text: string): YamlText {
    return new YamlText(text);
  }

  withText(text: string): YamlText {
    return text === this.text ? this : new YamlText(text);
  }

  get(path: Path): Data | undefined {
    return path.reduce<Data | undefined>(
      (data, key) =>
        data && typeof data === "object" && Object.hasOwn(data, key) ? (data as Record<string, Data>)[key] : undefined,
      this.data,
    );
  }

  keysAt(path: Path): string[] {
    const value = this.#at(path)?.value;
    return value instanceof Map ? [...value.keys()] : [];
  }

  set(path: Path, value: Written | undefined): YamlText {
    if (this.get(path) === value) return this;
    return this.#edit((document) => {
      if (value === undefined) document.deleteIn(path);
      else put(document, path, nodeOf(document, value, path.includes("json")));
    });
  }

  insert(list: Path, index: number, value: Written): YamlText {
    const old = this.get(list);
    const length = Array.isArray(old) ? old.length : 0;
    return this.set([...list, length], value).move(list, length, Math.min(index, length));
  }

  move(parent: Path, from: number, to: number): YamlText {
    return this.#edit((document) => {
      const { items } = document.getIn(parent, true) as YAMLSeq;
      items.splice(to, 0, ...items.splice(from, 1));
    });
  }

  renameKey(path: Path, key: string): YamlText {
    if (path.at(-1) === key) return this;
    if (this.get([...path.slice(0, -1), key]) !== undefined) throw new Refusal(`"${key}" is already there`);
    return this.#edit((document) => {
      for (const pair of (document.getIn(path.slice(0, -1), true) as YAMLMap<Scalar>).items) {
        if (pair.key.value === path.at(-1)) pair.key.value = key;
      }
    });
  }

  copy(path: Path): Verbatim | undefined {
    const node = parse(this.text).getIn(path, true);
    return node === undefined ? undefined : new Verbatim(new Document(node, { schema: "failsafe" }).toString());
  }

  jsonAt(path: Path): string | undefined {
    const typed = ({ value, plain }: TreeNode): unknown => {
      if (value instanceof Map) return Object.fromEntries([...value].map(([key, child]) => [key, typed(child)]));
      if (Array.isArray(value)) return value.map(typed);
      return value !== null && plain && LITERAL.test(value) ? JSON.parse(value) : value;
    };
    const node = this.#at(path);
    return node && JSON.stringify(typed(node), null, 2);
  }

  spanAt(path: Path): { start: number; end: number } {
    const node = this.#at(path);
    if (node) return { start: node.start, end: node.end };
    return path.length > 0 ? this.spanAt(path.slice(0, -1)) : { start: 0, end: 0 };
  }

  pathAt({ line, column }: { line: number; column: number }): Path {
    const offset = this.text
      .split("\n")
      .slice(0, line - 1)
      .reduce((sum, each) => sum + each.length + 1, column - 1);
    const within = (node: TreeNode | undefined): Path => {
      if (!node?.value || typeof node.value === "string") return [];
      const hit = [...node.value.entries()].findLast(([, child]) => (child.key ?? child).start <= offset);
      return hit ? [hit[0], ...within(hit[1])] : [];
    };
    return within(this.#tree);
  }

  lineAt(path: Path): number {
    return new Source("", this.text).position(this.#at(path)?.key?.start ?? this.spanAt(path).start).line;
  }

  #at(path: Path): TreeNode | undefined {
    return path.reduce<TreeNode | undefined>((node, key) => node && childOf(node, key), this.#tree);
  }

  #edit(change: (document: Document) => void): YamlText {
    const document = parse(this.text);
    change(document);
    return this.withText(document.toString({ lineWidth: 0 }));
  }
}

function put(document: Document, path: Path, node: unknown): void {
  if (path.length === 0) {
    document.contents = node as Scalar;
    return;
  }
  const parent = path.slice(0, -1);
  if (!isCollection(document.getIn(parent, true)))
    put(document, parent, document.createNode(typeof path.at(-1) === "number" ? [] : {}));
  document.setIn(
    path.map((key, index) => (index === path.length - 1 && typeof key === "string" ? new Scalar(key) : key)),
    node,
  );
}

function nodeOf(document: Document, value: Written, typed: boolean): unknown {
  if (value instanceof Verbatim) return parse(value.yaml).contents;
  if (value instanceof JsonText) {
    const parsed = parse(value.json);
    visit(parsed, (_, node) => {
      if (isMap(node) || isSeq(node)) node.flow = false;
      if (isScalar(node) && node.value === "") node.type = "QUOTE_DOUBLE";
    });
    return parsed.contents;
  }
  if (Array.isArray(value)) return document.createNode(value.map((item: Written) => nodeOf(document, item, typed)));
  if (value !== null && typeof value === "object") {
    const entries = Object.entries(value).flatMap(([key, item]) =>
      item === undefined ? [] : [[key, nodeOf(document, item, typed || key === "json")]],
    );
    return document.createNode(Object.fromEntries(entries));
  }
  const scalar = new Scalar(String(value ?? ""));
  if (typeof value === "string" && (value === "" || (typed && LITERAL.test(value)))) scalar.type = "QUOTE_DOUBLE";
  return scalar;
}
