// The values with which an author tries a draft. The preview and the try panel share them.
// A value is stored in the browser only while its attribute is known not to be secret, and was not when it was typed.
import { isMap } from "../../runtime/definitions/index.js";
import type { StoredDocument } from "../../runtime/protocol/index.js";
import { mapOf } from "../draft/data.js";
import type { Editor } from "../draft/editor.js";
import { Store } from "../ui/store.js";
import { type Form, SECTIONS, compileForm, formSource } from "./compile.js";
import { type Entered, type Value, textOfValue } from "./fields.js";
import { splitValues, valuesOf } from "./stored-connection.js";

const LONGEST_STORED = 100_000;

interface TrialState {
  readonly form: Form;
  readonly typed: Entered;
  /** The name of a stored connection; empty for typed values; undefined while the author has not chosen. */
  readonly chosen?: string;
  /** The stored connections that this user can try the draft on. */
  readonly usable: readonly StoredDocument[];
}

export class TrialValues extends Store<TrialState> {
  static readonly #all = new WeakMap<Editor, TrialValues>();
  readonly #editor: Editor;
  readonly #key: string;
  readonly #secrets = new Set<string>();
  #parts: readonly unknown[] = [];
  #source = "";

  static of(editor: Editor): TrialValues {
    const values = this.#all.get(editor) ?? new TrialValues(editor);
    this.#all.set(editor, values);
    return values;
  }

  private constructor(editor: Editor) {
    const key = JSON.stringify(["trial", editor.user, editor.name]);
    super({ form: compileForm("{}"), usable: [], ...restore(key) });
    this.#editor = editor;
    this.#key = key;
    this.#follow();
    editor.subscribe(() => this.#follow());
  }

  /** Undefined if its values are typed. None is taken unasked, since it may lead to a live system. */
  get connection(): StoredDocument | undefined {
    const { chosen, usable } = this.state;
    return usable.find(({ name }) => name === chosen);
  }

  /** What is typed, with a stored connection's values in the place of typed ones. */
  get values(): ReturnType<typeof splitValues> {
    const { form, typed } = this.state;
    const { connection } = this;
    if (!connection) return { entered: typed, elsewhere: new Set() };
    const { entered, elsewhere } = splitValues(valuesOf(connection, form));
    const ofJob = [...typed].filter(([name]) => form.attributes.get(name)?.group === "job");
    return { entered: new Map([...entered, ...ofJob]), elsewhere };
  }

  type(name: string, value: Value): void {
    const { form, typed, chosen } = this.state;
    const { secret, group } = form.attributes.get(name) ?? {};
    if (secret) this.#secrets.add(name);
    this.#update({ typed: new Map(typed).set(name, value), chosen: group === "connection" ? "" : chosen });
  }

  choose(chosen: string): void {
    this.#update({ chosen });
  }

  offer(usable: readonly StoredDocument[]): void {
    this.set({ ...this.state, usable });
  }

  /** The old name keeps the value too, for an undo. */
  rename(from: string, to: string): void {
    const value = this.state.typed.get(from);
    if (this.#secrets.has(from)) this.#secrets.add(to);
    if (value !== undefined) this.#update({ typed: new Map(this.state.typed).set(to, value) });
  }

  /** While the text cannot be read, the last form stays. */
  #follow(): void {
    const { doc } = this.#editor.state;
    const parts = [...SECTIONS, "dependencies"].map((key) => mapOf(doc.data)[key]);
    if (!isMap(doc.data) || (this.#source && parts.every((part, index) => part === this.#parts[index]))) return;
    this.#parts = parts;
    const source = formSource(doc.data, (section) => doc.keysAt([section]));
    if (source === this.#source) return;
    this.#source = source;
    this.#update({ form: compileForm(source) });
  }

  #update(changes: Partial<TrialState>): void {
    this.set({ ...this.state, ...changes });
    const { form, typed, chosen } = this.state;
    const open = [...typed].filter(
      ([name, value]) =>
        form.attributes.get(name)?.secret === false &&
        !this.#secrets.has(name) &&
        textOfValue(value).length <= LONGEST_STORED,
    );
    try {
      localStorage.removeItem(this.#key);
      if (open.length > 0 || chosen !== undefined)
        localStorage.setItem(this.#key, JSON.stringify({ chosen, typed: open }));
    } catch {
      // Storage is full or forbidden, so the values last until the page is left.
    }
  }
}

function restore(key: string): Pick<TrialState, "typed" | "chosen"> {
  try {
    const { chosen, typed } = JSON.parse(localStorage.getItem(key) ?? "{}") as {
      chosen?: string;
      typed?: [string, Value][];
    };
    return { chosen, typed: new Map(typed) };
  } catch {
    return { typed: new Map() };
  }
}
