// A host's copy of the lists, owners and members, so that a decision costs no query. While there is no list, it holds
// nothing. Whoever changes those rows does so through `change`, and the next decision first reads what has changed.
import type { AccessList, Place } from "../../protocol/index.js";
import { type Store, type Work, allMembers, announce, hasAnyList, protectionsSince } from "../../store/index.js";
import { FIRST_ROOT_LIST, isRoot } from "./rules.js";

/** By kind, then by name. */
type ByPlace<Value> = Map<string, Map<string, Value>>;

const books = new WeakMap<Store, Rulebook>();

export function rulebookOf(store: Store): Rulebook {
  let book = books.get(store);
  if (!book) books.set(store, (book = new Rulebook(store)));
  return book;
}

export class Rulebook {
  readonly store: Store;
  readonly lists: ByPlace<AccessList> = new Map();
  readonly owners: ByPlace<string> = new Map();
  /** Of each member. */
  groups = new Map<string, string[]>();
  /** Counts the changes that were announced. */
  edition = 0;
  /** The edition that it holds. */
  loaded = -1;
  readonly #listeners = new Set<() => void>();

  #version = -1;
  #wantsOwners = false;
  #loading: Promise<void> | undefined;

  constructor(store: Store) {
    this.store = store;
    store.onNews("access", () => this.#outdate());
  }

  get isEmpty(): boolean {
    return this.lists.size === 0;
  }

  listAt(place: Place): AccessList | undefined {
    return this.lists.get(place.kind)?.get(place.name) ?? (isRoot(place) ? FIRST_ROOT_LIST : undefined);
  }

  /** A write that can change who may do what. */
  change<T>(work: Work<T>): Promise<T> {
    return this.store.write((tx) => (announce(tx, "access"), work(tx)));
  }

  /** While there is no list, owners matter only to the question of who may set one. */
  loadOwners(): void {
    if (this.#wantsOwners) return;
    this.#wantsOwners = true;
    this.edition++;
  }

  #outdate(): void {
    this.edition++;
    for (const listener of this.#listeners) listener();
  }

  /** Gives the function that stops the listening. */
  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  async catchUp(): Promise<void> {
    while (this.loaded !== this.edition)
      await (this.#loading ??= this.#load().finally(() => (this.#loading = undefined)));
  }

  async #load(): Promise<void> {
    const { edition, store } = this;
    if (this.#wantsOwners || !this.isEmpty || (await store.read(hasAnyList))) {
      const rows = await store.read((db) => protectionsSince(db, this.#version));
      const members = await store.read(allMembers);
      for (const row of rows) {
        put(this.lists, row, row.list === null ? null : (JSON.parse(row.list) as AccessList));
        put(this.owners, row, row.owner);
        this.#version = Math.max(this.#version, row.version);
      }
      this.groups = new Map();
      for (const { member, group } of members) this.groups.set(member, [...(this.groups.get(member) ?? []), group]);
    }
    this.loaded = edition;
  }
}

function put<Value>(all: ByPlace<Value>, { kind, name }: Place, value: Value | null): void {
  const ofKind = all.get(kind) ?? new Map<string, Value>();
  if (value === null) ofKind.delete(name);
  else ofKind.set(name, value);
  if (ofKind.size === 0) all.delete(kind);
  else all.set(kind, ofKind);
}
