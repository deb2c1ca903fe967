// The text is the only truth, and an edit is the smallest splice that gives the data meant. Every other byte stays.
import { type Data, Refusal, type Span } from "../../runtime/definitions/index.js";
import { assign } from "./assign.js";
import { commentsLost } from "./comments.js";
import { copyOf } from "./copy.js";
import { addItem, checkIndex, move, remove, rename, replace } from "./edits.js";
import { extentOf } from "./extent.js";
import { incomingOf } from "./incoming.js";
import { jsonOf } from "./json-writer.js";
import { lineEnd, offsetOf, past, positionOf, startsLine } from "./lines.js";
import { parse } from "./parse.js";
import { type Parsed, childAt, nearestSite, rootOf } from "./part.js";
import type { Path } from "./path.js";
import { relocate } from "./relocate.js";
import { reparse, sharing } from "./reparse.js";
import { type Rewriter, rewrite } from "./rewrite.js";
import { styleOf } from "./style.js";
import { type Value, listOf, valueAt } from "./value.js";
import { Verbatim, type Written } from "./written.js";

/** A YAML or JSON text that is edited by path. It never changes: each edit gives a new one, or throws a Refusal. */
export class YamlText {
  readonly text: string;
  /** Undefined if the engine's reader reports an error. What an edit did not change keeps its identity. */
  readonly data: Data | undefined;
  readonly #parsed: Parsed | undefined;
  /** So that typing through a broken state is quick, and identities outlast it. */
  readonly #lastReadable: Parsed | undefined;

  private constructor(text: string, parsed: Parsed | undefined, earlier?: Parsed) {
    this.text = text;
    this.data = parsed?.root.value.data;
    this.#parsed = parsed;
    this.#lastReadable = parsed ?? earlier;
  }

  static of(text: string): YamlText {
    return new YamlText(text, parse(text));
  }

  withText(text: string): YamlText {
    const earlier = this.#lastReadable;
    return text === this.text ? this : new YamlText(text, earlier ? reparse(earlier, text) : parse(text), earlier);
  }

  get(path: Path): Data | undefined {
    return this.#valueAt(path)?.data;
  }

  /** In the order written, which an object does not keep for keys such as "200". */
  keysAt(path: Path): string[] {
    return [...(this.#valueAt(path)?.entries?.keys() ?? [])];
  }

  /** Makes missing parents. Undefined removes. Of a map or a list, only what differs is changed. */
  set(path: Path, value: Written | undefined): YamlText {
    return this.#edit((parsed) => {
      const member = path.at(-1);
      if (value !== undefined || member === undefined) {
        return assign(parsed, path, incomingOf(value === undefined ? {} : value, path, styleOf(parsed).json));
      }
      return this.#valueAt(path) ? remove(parsed, path.slice(0, -1), member) : parsed;
    });
  }

  /**
   * Removes an entry, or gives `removed`, in which that is done. If a comment would go with it, its key stays without a
   * value, which the engine takes as left out. An anchor needs a value, and gets `blank`.
   */
  clear(path: Path, removed = this.set(path, undefined), blank: Written = ""): YamlText {
    if (!this.#parsed || !removed.#parsed || removed === this) return removed;
    const site = nearestSite(this.#parsed, path);
    if (site.path.length === path.length && site.part.anchor !== undefined) return this.set(path, blank);
    return commentsLost(this.#parsed, removed.#parsed).length > 0 ? this.set(path, null) : removed;
  }

  insert(list: Path, index: number, value: Written): YamlText {
    return this.#edit((parsed) => {
      const incoming = incomingOf(value, [...list, index], styleOf(parsed).json);
      const old = this.#valueAt(list);
      if (old?.items) return addItem(parsed, list, index, incoming);
      checkIndex(list, index, 1);
      return (old ? replace : assign)(parsed, list, listOf([incoming]));
    });
  }

  /** Moves an item or an entry, with its comments. `to` is its index afterwards. */
  move(parent: Path, from: number, to: number): YamlText {
    return this.#edit((parsed) => move(parsed, parent, from, to));
  }

  /** Moves an entry to another map, with its comments. The map that it leaves goes if nothing is left of it. */
  relocate(from: Path, to: Path): YamlText {
    return this.#edit((parsed) => relocate(parsed, from, to));
  }

  renameKey(path: Path, key: string): YamlText {
    const [parent, from] = [path.slice(0, -1), String(path.at(-1))];
    const changes = from !== key && path.length > 0 && this.#valueAt(parent)?.entries?.has(from);
    return this.#edit((parsed) => (changes ? rename(parsed, parent, from, key) : parsed));
  }

  /** Changes any number of keys and scalars in one pass. Unlike `set`, it keeps aliases where all uses change alike. */
  rewrite(rewriter: Rewriter): YamlText {
    return this.#edit((parsed) => rewrite(parsed, rewriter));
  }

  copy(path: Path): Verbatim | undefined {
    const yaml = this.#parsed && copyOf(this.#parsed, path);
    return yaml === undefined ? undefined : new Verbatim(yaml);
  }

  /** Indented JSON, typed as the engine types a `json` body. */
  jsonAt(path: Path): string | undefined {
    const value = this.#valueAt(path);
    return value && jsonOf(value, "  ");
  }

  /** The offsets in `text` of the value at `path`, or of its nearest ancestor that is written. */
  spanAt(path: Path): Span {
    const { from = 0, end = 0 } = this.#parsed ? nearestSite(this.#parsed, path) : {};
    return { start: from, end };
  }

  /** The offsets of a member with its key and its comments. Undefined if it has no lines of its own. */
  extentAt(path: Path): Span | undefined {
    const site = this.#parsed && nearestSite(this.#parsed, path);
    if (site?.path.length !== path.length) return undefined;
    if (!site.parent?.part.flow) return extentOf(this.text, site);
    return startsLine(this.text, site.start) ? site : undefined;
  }

  /** The line of the key or the dash, from 1. */
  lineAt(path: Path): number {
    const site = this.#parsed && nearestSite(this.#parsed, path);
    return site ? positionOf(this.text, site.parent ? site.start : site.from).line : 1;
  }

  pathAt({ line, column }: { line: number; column: number }): Path {
    if (!this.#parsed) return [];
    const offset = offsetOf(this.text, line, column);
    for (let site = rootOf(this.#parsed); ;) {
      const { start, part } = site;
      const index = part.offsets.findLastIndex((at) => start + at <= offset);
      if (index < 0) return site.path;
      const child = childAt(site, index);
      const end = part.flow ? past(/ */y, this.text, child.end) : lineEnd(this.text, child.end);
      if (offset > end || child.part.merges) return site.path;
      site = child;
    }
  }

  #valueAt(path: Path): Value | undefined {
    return valueAt(this.#parsed?.root.value, path);
  }

  #edit(change: (parsed: Parsed) => Parsed): YamlText {
    if (!this.#parsed) throw new Refusal("the text cannot be read", { fix: "Correct its syntax first." });
    const parsed = change(this.#parsed);
    return parsed.text === this.text ? this : new YamlText(parsed.text, sharing(this.#parsed, parsed));
  }
}
