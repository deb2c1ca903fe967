import { isMap } from "../../runtime/definitions/index.js";
import type { Data, Path, Written } from "../text/index.js";
import type { Content, Editor } from "./editor.js";
import { anchorOf, followItems } from "./held.js";

type Key = Path[number];

interface Traits {
  readonly lone?: string;
  readonly sparse?: boolean;
}

/** A place in the open plug-in, which need not exist yet. Forms read and write through these. */
export class Spot {
  readonly editor: Editor;
  readonly parent: Spot | undefined;
  readonly key: Key;
  readonly #traits: Traits;

  constructor(editor: Editor, parent?: Spot, key: Key = "", traits: Traits = {}) {
    this.editor = editor;
    this.parent = parent;
    this.key = key;
    this.#traits = traits;
  }

  at(...keys: Path): Spot {
    return keys.reduce<Spot>((parent, key) => new Spot(this.editor, parent, key), this);
  }

  /**
   * For a map with a short form, as `command: ls` is for `command: {script: ls}`. `at(lone)` serves both forms, and
   * writing any other key makes it the long one.
   */
  short(lone: string): Spot {
    return new Spot(this.editor, this.parent, this.key, { ...this.#traits, lone });
  }

  /** For a map or list that goes when its last entry does. */
  sparse(): Spot {
    return new Spot(this.editor, this.parent, this.key, { ...this.#traits, sparse: true });
  }

  get path(): Path {
    const { parent, key } = this;
    if (!parent) return [];
    return this.#isLone() ? parent.path : [...parent.path, key];
  }

  read(): Data | undefined {
    return this.editor.state.doc.get(this.path);
  }

  /** Undefined removes it. Writes to one spot in quick succession are undone together. */
  write(value: Written | undefined): void {
    const { editor, parent } = this;
    const isItem = typeof this.key === "number";
    editor.batch(
      () => {
        if (value === undefined) return this.#remove();
        if (parent) parent.#makeLong(this.key);
        editor.change({ doc: editor.state.doc.set(this.path, value) });
      },
      value === undefined && isItem ? undefined : anchorOf(this.path),
    );
  }

  /**
   * As `write`, for a field. One that is emptied is often filled again, so its comments and its anchor stay. `blank`
   * spells out what no value means, for where one must be written.
   */
  fill(value: Written | undefined, blank?: Written): void {
    const { editor, path } = this;
    const { doc } = editor.state;
    if (value !== undefined || typeof path.at(-1) !== "string") return this.write(value);
    editor.batch(() => {
      this.#remove();
      editor.change({ doc: doc.clear(path, editor.state.doc, blank) });
    }, anchorOf(path));
  }

  /** Adds an item to this list, by default at its end, and gives its spot. */
  insert(value: Written, index?: number): Spot {
    const { editor } = this;
    const items = this.read();
    const at = index ?? (Array.isArray(items) ? items.length : 0);
    editor.batch(() => {
      if (!Array.isArray(items)) return this.write([value]);
      const { doc } = editor.state;
      const shift = (key: Key): Key => (Number(key) >= at ? Number(key) + 1 : key);
      editor.change({ doc: doc.insert(this.path, at, value), ...this.#following(this.path, shift) });
    });
    return this.at(at);
  }

  /** Moves an item of this list, or an entry of this map. */
  move(from: number, to: number): void {
    const { doc } = this.editor.state;
    const shift = (key: Key): Key => {
      if (typeof key !== "number") return key;
      return key === from ? to : key - Number(key > from && key <= to) + Number(key < from && key >= to);
    };
    this.editor.change({ doc: doc.move(this.path, from, to), ...this.#following(this.path, shift) });
  }

  /** Throws a Refusal if `key` is taken. */
  rename(key: string): void {
    const { doc } = this.editor.state;
    const parent = this.path.slice(0, -1);
    const follow = (each: Key): Key => (each === this.key ? key : each);
    this.editor.change({ doc: doc.renameKey(this.path, key), ...this.#following(parent, follow) }, anchorOf(parent));
  }

  /** What lies beside the document, after a change of the items of `parent`. */
  #following(parent: Path, keyAfter: (key: Key) => Key | undefined): Pick<Content, "held" | "shelved"> {
    const { held, shelved } = this.editor.state;
    return { held: followItems(held, parent, keyAfter), shelved: followItems(shelved, parent, keyAfter) };
  }

  #isLone(): boolean {
    const { parent } = this;
    return parent !== undefined && parent.#traits.lone === this.key && !isMap(parent.read());
  }

  #makeLong(forKey: Key): void {
    const { editor, parent } = this;
    if (parent) parent.#makeLong(this.key);
    const { lone } = this.#traits;
    const value = this.read();
    if (lone === undefined || lone === forKey || value === undefined || value === null || isMap(value)) return;
    editor.change({ doc: editor.state.doc.set(this.path, { [lone]: editor.state.doc.copy(this.path) }) });
  }

  #remove(): void {
    const { editor, parent, path } = this;
    const { doc } = editor.state;
    const removed = path.at(-1);
    const exists = this.read() !== undefined;
    const shift = (key: Key): Key | undefined => {
      if (key === removed) return undefined;
      return exists && typeof key === "number" && key > Number(removed) ? key - 1 : key;
    };
    editor.change({ doc: exists ? doc.set(path, undefined) : doc, ...this.#following(path.slice(0, -1), shift) });
    if (!parent || !parent.#traits.sparse) return;
    if (Object.keys(parent.read() ?? {}).length === 0) parent.#remove();
  }
}
