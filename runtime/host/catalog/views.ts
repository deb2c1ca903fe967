// The stored documents as users read them, with their secrets masked.
import { type Comparison, type Key, faultInName, viewOf, withoutVariables } from "../../documents/index.js";
import { type DifferenceQuery, type DocumentKind, type Page, type Revision, toPage } from "../../protocol/index.js";
import { type RevisionHead, type Scope, documentsNamed, listDocuments, listRevisions } from "../../store/index.js";
import type { Rights } from "../access/rights.js";
import { Rejection } from "../rejection.js";
import type { Services } from "../services.js";
import { describe, missing } from "./precondition.js";
import { type Opened, factsOf, openRevision, openRevisions } from "./revisions.js";

/** One revision. Its JSON is text, because parsing it would round long numbers. */
export interface Shown {
  readonly revision: number;
  json(): string;
  yaml(): string;
}

/** A page ends early once it holds this many bytes. */
const LARGEST_PAGE = 4 * 1024 * 1024;

export class Views {
  readonly #services: Services;

  constructor(services: Services) {
    this.#services = services;
  }

  /** The current revision, or that with this number. */
  async get(key: Key, number?: number, reader?: Rights): Promise<Shown> {
    return this.#show(await this.#open(key, number), new Map(), reader);
  }

  async #open(key: Key, number?: number): Promise<Opened> {
    if (faultInName(key.name)) throw missing(key);
    const [head] = await this.#services.store.read((db) =>
      number === undefined ? documentsNamed(db, [key]) : listRevisions(db, key, 1, number + 1),
    );
    if (number !== undefined && head?.number !== number)
      throw new Rejection("missing", `The ${describe(key)} has no revision ${number}.`);
    if (!head) throw missing(key);
    return openRevision(this.#services, head.id);
  }

  async list(
    kind: string,
    query: { folder?: string; after?: string; limit: number; scope?: Scope },
    reader?: Rights,
  ): Promise<Page<Shown>> {
    const heads = await this.#services.store.read((db) =>
      listDocuments(db, kind, { ...query, limit: query.limit + 1 }),
    );
    let size = 0;
    const fitting = heads.filter((head, index) => (size += head.size) <= LARGEST_PAGE || index === 0).length;
    const { items, next } = toPage(heads, Math.min(query.limit, fitting), ({ name }) => name);
    const plugins = new Map<string, readonly string[]>();
    const shown: Shown[] = [];
    for (const opened of await openRevisions(
      this.#services,
      items.map(({ id }) => id),
    ))
      shown.push(await this.#show(opened, plugins, reader));
    return { items: shown, next };
  }

  /** Newest first. */
  async revisions(key: Key, limit: number, below?: number): Promise<Page<Revision>> {
    const heads = await this.#services.store.read((db) => listRevisions(db, key, limit + 1, below));
    if (heads.length === 0 && below === undefined) throw missing(key);
    return toPage(heads.map(revisionOf), limit, ({ revision }) => String(revision));
  }

  /** What is secret in either is masked in both. */
  async pair(
    key: Key,
    query: DifferenceQuery,
  ): Promise<Omit<Comparison, "key"> & Record<"from" | "to" | "size", number>> {
    const [last] = faultInName(key.name) ? [] : await this.#services.store.read((db) => listRevisions(db, key, 1));
    if (!last) throw missing(key);
    const { to = last.number, from = to - 1 } = query;
    const [old, fresh] = [from === 0 ? undefined : await this.#open(key, from), await this.#open(key, to)];
    const secrets = [
      ...(old ? await this.#secretsOf(old, new Map()) : []),
      ...(await this.#secretsOf(fresh, new Map())),
    ];
    const [before, after] = [old && { content: old.content, secrets }, { content: fresh.content, secrets }];
    return { from, to, size: (old?.size ?? 0) + fresh.size, before, after };
  }

  /** `plugins` keeps each plug-in's secret attributes. */
  async #secretsOf(opened: Opened, plugins: Map<string, readonly string[]>): Promise<string[]> {
    const { plugin, secrets: own } = factsOf(opened);
    if (plugin !== undefined && !plugins.has(plugin)) {
      // Its last revision, even if it has been deleted since.
      const [last] = await this.#services.store.read((db) => listRevisions(db, { kind: "plugin", name: plugin }, 1));
      plugins.set(plugin, last ? factsOf(last).secrets : []);
    }
    return [...own, ...(plugins.get(plugin ?? "") ?? [])];
  }

  async #show(opened: Opened, plugins: Map<string, readonly string[]>, reader?: Rights): Promise<Shown> {
    const { kind } = opened;
    const isVeiled = kind === "queue" && reader?.may("read-variables", opened) === false;
    const content = isVeiled ? withoutVariables(opened.content) : opened.content;
    const secrets = await this.#secretsOf(opened, plugins);
    const { revision, updatedAt, updatedBy } = revisionOf(opened);
    return {
      revision,
      json: () =>
        `${viewOf(kind, content, secrets, "json").slice(0, -1)},${JSON.stringify({ files: content.files, revision, updatedAt, updatedBy }).slice(1)}`,
      yaml: () => viewOf(kind, content, secrets, "yaml"),
    };
  }
}

export function revisionOf({ kind, name, number, createdAt, createdBy }: RevisionHead): Revision {
  return {
    kind: kind as DocumentKind,
    name,
    revision: number,
    updatedAt: new Date(createdAt).toISOString(),
    updatedBy: createdBy,
  };
}
