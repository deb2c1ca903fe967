// From files to documents: what each is, what it is called, and the text that is kept of it.
import {
  type Limits,
  type Place,
  type Problem,
  Refusal,
  Source,
  decodeFile,
  documentTooLarge,
  formatSize,
  hasErrors,
  readDocuments,
  reportMixedEncoding,
  tooManyValues,
  valueLimit,
} from "../definitions/index.js";
import { type Files, checkFiles, filesAt } from "./files.js";
import { identify } from "./identify.js";
import type { Kind } from "./kind.js";
import { takesFiles } from "./kinds/index.js";
import type { Key } from "./names.js";
import { type Part, mayHoldSecret, partsOf } from "./parts.js";
import { MOST_PROBLEMS } from "./report.js";
import { isTooFull } from "./size.js";
import { editedText, spells } from "./text.js";
import { entriesOf, measure, setEntry } from "./tree.js";

export interface DocumentSource {
  /** What problems call it. */
  readonly name: string;
  readonly content: Uint8Array | string;
  /** For the plug-ins and calendars in it. */
  readonly files?: Files;
  /** The text of its one document is kept to the letter: with its line ends, its `---` and its blank lines. */
  readonly verbatim?: boolean;
}

export interface Written {
  readonly kind: Kind;
  readonly name: string;
  readonly place: Place;
  /** Undefined if it came as JSON, or within a list. */
  readonly text?: string;
  readonly verbatim?: boolean;
  /** Undefined if none were given. */
  readonly files?: Files;
}

/** A host adds these to a document that it gives out, and ignores them in one that comes back. */
const HOST_KEYS = ["revision", "updatedAt", "updatedBy"];

export class Reading {
  readonly documents: Written[] = [];
  /** Each holds its problems, also those that are found later. */
  readonly sources: { readonly problems: readonly Problem[] }[] = [];
  /** The names in what could not be read. A reference to one of them is no further fault. */
  readonly unreadable = new Set<string>();
  readonly #limits: Limits;
  readonly #expected: Key | undefined;
  readonly #total = { size: 0, count: 0 };
  #errors = 0;
  #stopped = false;

  /** `expected` is what the one document must be. It may then leave out its kind and name. */
  constructor(limits: Limits, expected?: Key) {
    this.#limits = limits;
    this.#expected = expected;
  }

  /** Not all was read, so a reference that leads nowhere proves nothing. */
  get stopped(): boolean {
    return this.#stopped || this.#errors > MOST_PROBLEMS;
  }

  read({ name: file, content, files, verbatim }: DocumentSource): void {
    if (this.stopped) return;
    try {
      if (content.length > this.#limits.document) throw documentTooLarge(this.#limits.document);
      const text = decodeFile(content);
      if (text.includes("\0")) throw new Refusal("this is not a text file");
      const whole = new Source(file, text, mayHoldSecret(text));
      reportMixedEncoding(content, whole);
      const before = this.sources.push(whole);
      for (const part of partsOf(text)) if (!this.#readPart(file, part, files)) break;
      if (this.sources.length === before) throw new Refusal("the file is empty");
      if (verbatim && typeof content === "string") this.#keepVerbatim(content);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.sources.push({ problems: [{ severity: "error", file, message: error.message }] });
      this.#errors++;
    }
  }

  /** Not if keys had to be added to it, or taken out. */
  #keepVerbatim(text: string): void {
    const [only] = this.documents;
    if (only && (only.text === text || spells(text, only.place.node, this.#limits)))
      this.documents[0] = { ...only, text, verbatim: true };
  }

  /** Tells whether to go on. */
  #readPart(file: string, { text, linesBefore }: Part, files: Files | undefined): boolean {
    const options = { file, limits: this.#limits, linesBefore, confidential: mayHoldSecret(text) };
    const { source, documents } = readDocuments(text, options);
    this.sources.push(source);
    if (documents.length === 0) {
      for (const [, name = ""] of text.matchAll(/\bname["']?: *["']?([^\n"',}#]{1,200})/g))
        this.unreadable.add(name.trim());
    }
    for (const document of documents) {
      if (!this.#fits(document)) break;
      const isList = Array.isArray(document.node.value);
      if (isList && document.items().length === 0) document.error("this list holds no document");
      const written = isList || source.isJson || documents.length > 1 ? undefined : text;
      for (const place of isList ? document.items() : [document]) {
        if (source.problems.length > MOST_PROBLEMS || this.#stopped) break;
        this.#add(place, written, files);
      }
    }
    if (hasErrors(source.problems)) this.#errors += source.problems.length;
    return !this.stopped;
  }

  #add(place: Place, written: string | undefined, shared: Files | undefined): void {
    const before = entriesOf(place.node);
    if (this.#expected && this.documents.length > 0) {
      place.error("a second document starts here, but this request takes one");
      return;
    }
    if (isTooFull(place, this.#limits)) {
      this.#stopped = true;
      return;
    }
    const identity = identify(place, this.#expected);
    if (!identity) {
      const name = before.get("name")?.value;
      if (typeof name === "string") this.unreadable.add(name);
      return;
    }
    const hasFiles = takesFiles(identity.kind);
    const files = hasFiles ? this.#filesOf(identity.kind, place, shared) : undefined;
    for (const key of hasFiles ? [...HOST_KEYS, "files"] : HOST_KEYS)
      if (before.has(key)) setEntry(place.node, key, undefined);
    const text = written === undefined ? undefined : editedText(written, before, place.node, this.#limits);
    this.documents.push({ ...identity, place, text, files });
  }

  #filesOf(kind: Kind, place: Place, shared: Files | undefined): Files | undefined {
    if (entriesOf(place.node).get("files")?.value) return filesAt(place.at("files"));
    // A kind that names its files picks them later.
    if (!shared || kind.files) return shared;
    for (const text of Object.values(shared)) this.#total.size += text.length;
    return this.#fits(place, false) ? checkFiles(shared, place.at("name")) : {};
  }

  /** The limits hold for all documents together, or a thousand small ones could each expand to the limit. */
  #fits(place: Place, isNew = true): boolean {
    const { size, count } = isNew ? measure(place.node, this.#total) : this.#total;
    const { document } = this.#limits;
    if (size > document)
      place.error(`with this, the documents expand past the document limit of ${formatSize(document)}`);
    else if (count > valueLimit(this.#limits))
      place.error(`with this, the documents hold ${tooManyValues(this.#limits)}`);
    else return true;
    this.#stopped = true;
    return false;
  }
}
