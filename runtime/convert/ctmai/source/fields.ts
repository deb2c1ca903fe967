// One object of an export. It remembers which keys were read, so whatever the translation overlooks is reported
// without anyone having to think of it.
import { isMap } from "../../../definitions/index.js";
import { bytesOfBase64 } from "./envelope.js";
import type { Names } from "./names.js";

export interface Remark {
  readonly message: string;
  readonly fix?: string;
}

/** What a key's values mean. No known export has the `likely` ones, so they are reported, and fit any letter case. */
export interface Vocabulary<Meaning> {
  readonly known: Readonly<Record<string, Meaning>>;
  readonly likely?: Readonly<Record<string, Meaning>>;
}

interface Export {
  readonly names: Names;
  /** The JSON text of a value, as the file has it. */
  textAt(path: string): string;
}

export class Fields {
  /** What this object and those in it belong to, such as `step "Submit"`. */
  subject: string | undefined;
  /** Why this object, or one in it, cannot be translated. */
  readonly obstacles: string[] = [];
  readonly #values: Readonly<Record<string, unknown>>;
  readonly #path: string;
  readonly #export: Export;
  readonly #parent: Fields | undefined;
  readonly #unread: Set<string>;
  readonly #children = new Map<string, Fields[]>();
  readonly #remarks: (Remark & { path: string; once?: boolean })[] = [];

  constructor(values: Record<string, unknown>, path: string, source: Export, parent?: Fields) {
    this.#values = values;
    this.#path = path;
    this.#export = source;
    this.#parent = parent;
    this.#unread = new Set(this.keys());
  }

  get names(): Names {
    return this.#export.names;
  }

  /** The keys that are set. */
  keys(): string[] {
    return Object.keys(this.#values).filter((key) => !isBlank(this.#values[key]));
  }

  raw(key: string): unknown {
    this.#unread.delete(key);
    return this.#values[key];
  }

  /** Marks keys as having no effect. */
  ignore(keys: readonly string[] = this.keys()): void {
    for (const key of keys) this.#unread.delete(key);
  }

  /** The designer stores text that is valid JSON as that JSON. Here it is text again, even `{}` and `[]`. */
  json(key: string): string {
    const value = this.raw(key) ?? "";
    return typeof value === "string" ? value : this.#export.textAt(this.#pathOf(key));
  }

  /** A text in which nobody would type `{}` or `[]`, so that they mean "not set". */
  text(key: string): string {
    const text = this.json(key);
    return typeof this.raw(key) === "object" && (text === "{}" || text === "[]") ? "" : text;
  }

  /** A name, a number or the like. */
  setting(key: string): string {
    return this.text(key).trim();
  }

  /** A text that newer files also hold in base64. That copy counts. */
  encodedText(key: string, encodedKey: string): string {
    const [plain, encoded] = [this.json(key), this.setting(encodedKey)];
    try {
      return encoded === "" ? plain : new TextDecoder("utf-8", { fatal: true }).decode(bytesOfBase64(encoded));
    } catch {
      if (plain === "") this.refuse(encodedKey, `"${encodedKey}" is not base64 of UTF-8 text`);
      else this.warn(encodedKey, `"${encodedKey}" is not base64 of UTF-8 text, so "${key}" is used`);
      return plain;
    }
  }

  /** A text with `{{names}}`, spelt so that our templates read it as plain replacement would. */
  template(key: string, text = this.text(key)): string {
    return this.names.rewrite(text, (message) => this.note(key, message));
  }

  /** The name of an attribute or a parameter, with or without braces, as we spell it. */
  name(key: string): string {
    const written = this.setting(key).replace(/^\{\{(.*)\}\}$/, "$1");
    return written && this.names.spell(written, (message) => this.warn(key, message));
  }

  flag(key: string, fallback = false): boolean {
    const text = this.setting(key).toLowerCase();
    if (text === "true" || text === "false") return text === "true";
    if (text !== "") this.warn(key, `"${key}" is neither true nor false, and is taken as ${String(fallback)}`);
    return fallback;
  }

  /** Undefined if the key is not set, or has an unknown value. That is an obstacle, unless `otherwise` says what follows. */
  word<Meaning>(key: string, { known, likely = {} }: Vocabulary<Meaning>, otherwise?: string): Meaning | undefined {
    const text = this.setting(key);
    if (text === "") return undefined;
    if (Object.hasOwn(known, text)) return known[text];
    const fold = (word: string): string => word.toLowerCase().replace(/[\s_-]/g, "");
    const [, meaning] = Object.entries({ ...known, ...likely }).find(([word]) => fold(word) === fold(text)) ?? [];
    const unknown = `${key} ${JSON.stringify(text.slice(0, 60))} is not known`;
    if (meaning !== undefined) this.warn(key, `${unknown}, and is taken to mean ${JSON.stringify(meaning)}`);
    else if (otherwise === undefined) this.refuse(key, unknown);
    else this.warn(key, `${unknown}, so ${otherwise}`);
    return meaning;
  }

  /** An object that is not set has no keys. */
  child(key: string): Fields {
    const [child = this.#adopt(key, this.raw(key), this.#pathOf(key))] = this.#children.get(key) ?? [];
    this.#children.set(key, [child]);
    return child;
  }

  list(key: string): Fields[] {
    const value = this.raw(key);
    const path = this.#pathOf(key);
    const items =
      this.#children.get(key) ??
      (Array.isArray(value)
        ? value.flatMap((item, index) => (isBlank(item) ? [] : this.#adopt(key, item, `${path}[${index}]`)))
        : this.#strayList(key, value));
    this.#children.set(key, items);
    return items;
  }

  /** `key` is where to look. Without one, it is the whole object. */
  warn(key: string | undefined, message: string, fix?: string): void {
    this.#remarks.push({ path: this.#pathOf(key), message, fix });
  }

  /** A warning that is given once for a subject. */
  note(key: string | undefined, message: string, fix?: string): void {
    this.#remarks.push({ path: this.#pathOf(key), message, fix, once: true });
  }

  /** Reports something without which the step or setting around it would do the wrong thing. */
  refuse(key: string | undefined, message: string): void {
    this.warn(key, message);
    this.#block(message);
  }

  /** All that was reported here and further in, and each key with a value that nothing read. */
  remarks(subject?: string, given = new Set<string>()): Remark[] {
    const about = this.subject ?? subject;
    for (const key of this.#unread) this.warn(key, `${JSON.stringify(key)} is not translated`);
    this.#unread.clear();
    const own = this.#remarks.flatMap(({ path, message, fix, once }): Remark[] => {
      const text = about === undefined ? message : `${about}: ${message}`;
      const identity = once ? text : text + path;
      if (given.has(identity)) return [];
      given.add(identity);
      return [{ message: `${text} (at ${path})`, ...(fix !== undefined && { fix }) }];
    });
    return [...[...this.#children.values()].flat().flatMap((child) => child.remarks(about, given)), ...own];
  }

  #adopt(key: string, value: unknown, path: string): Fields {
    const child = new Fields(isMap(value) ? value : {}, path, this.#export, this);
    if (!isMap(value) && !isBlank(value)) child.refuse(undefined, `"${key}" holds something other than an object`);
    return child;
  }

  /** An item with an obstacle stands in for a list that is none, so that it does not pass for an empty one. */
  #strayList(key: string, value: unknown): Fields[] {
    if (isBlank(value)) return [];
    const item = new Fields({}, this.#pathOf(key), this.#export, this);
    item.refuse(undefined, `"${key}" is not a list`);
    return [item];
  }

  #block(obstacle: string): void {
    this.obstacles.push(obstacle);
    if (this.#parent) this.#parent.#block(obstacle);
  }

  #pathOf(key: string | undefined): string {
    if (key === undefined) return this.#path;
    return /^\w+$/.test(key) ? `${this.#path}.${key}` : `${this.#path}[${JSON.stringify(key)}]`;
  }
}

/** Newer files write every key, with one of these where it is not set. */
function isBlank(value: unknown): boolean {
  if (typeof value === "object" && value !== null) return Object.values(value).every(isBlank);
  return value === undefined || value === null || value === "" || value === false;
}
