// The current jobs, folders, calendars and resources, as the scheduler needs them: in bulk, and without their plug-ins.
import type { Almanac } from "../../calendar/index.js";
import { folderSchema, foldersAround, idOf, jobSchema, queueSchema, resourceSchema } from "../../documents/index.js";
import { openAlmanac } from "../../runner/index.js";
import { type QueueDefinition, type Scheduled, type Site, type Subject, Timing } from "../../scheduler/index.js";
import { type RevisionHead, documentsNamed, listDocuments } from "../../store/index.js";
import { dayRulesOf } from "../crew/site.js";
import type { Services } from "../services.js";
import { Cache } from "./cache.js";
import { type Opened, dataOf, openRevisions } from "./revisions.js";

const PAGE = 200;
const ALL = 2 ** 31 - 1;

export function scheduledOf(revision: Opened): Scheduled {
  return revision.kind === "job" ? jobSchema.parse(dataOf(revision, "with")) : folderSchema.parse(dataOf(revision));
}

export class Blueprints {
  readonly #services: Services;
  readonly #site = new Cache<undefined, Site>(1);
  #almanac: { readonly ids: string; readonly almanac: Almanac } | undefined;

  constructor(services: Services) {
    this.#services = services;
  }

  /** After a change to the documents. */
  refresh(): void {
    this.#site.clear();
  }

  site(): Promise<Site> {
    const { store } = this.#services;
    return this.#site.get(undefined, async () => {
      const ofKind = (kind: string): Promise<RevisionHead[]> =>
        store.read((db) => listDocuments(db, kind, { limit: ALL }));
      const heads = [...(await ofKind("calendar")), ...(await ofKind("schedule"))];
      const ids = heads.map(({ id }) => id).join();
      const known = this.#almanac?.ids === ids ? this.#almanac.almanac : undefined;
      const almanac = known ?? (await openAlmanac(await this.#open(heads)));
      this.#almanac = { ids, almanac };
      return { almanac, ...(await dayRulesOf(this.#services)) };
    });
  }

  /** For each that exists, a function that compiles it, so that one which throws spoils no other. */
  async timings(subjects: readonly Subject[]): Promise<((() => Timing) | undefined)[]> {
    if (subjects.length === 0) return [];
    const foldersOf = ({ name }: Subject): Subject[] =>
      foldersAround(name)
        .slice(1)
        .map((folder) => ({ kind: "folder", name: folder }));
    const keys = new Map([...subjects, ...subjects.flatMap(foldersOf)].map((key) => [idOf(key), key]));
    const opened = await this.#open(await this.#services.store.read((db) => documentsNamed(db, [...keys.values()])));
    const definitions = new Map(opened.map((revision) => [idOf(revision), scheduledOf(revision)]));
    const site = await this.site();
    return subjects.map((subject) => {
      const levels = [...foldersOf(subject), subject].flatMap((key) => definitions.get(idOf(key)) ?? []);
      return definitions.has(idOf(subject)) ? () => Timing.of(levels, site) : undefined;
    });
  }

  /** Those in a folder, at any depth, by name. */
  async *below(kind: Subject["kind"], folder: string): AsyncGenerator<Scheduled> {
    for (let after: string | undefined = ""; after !== undefined;) {
      const page: Parameters<typeof listDocuments>[2] = { folder, after, limit: PAGE };
      const heads = await this.#services.store.read((db) => listDocuments(db, kind, page));
      yield* (await this.#open(heads)).map(scheduledOf);
      after = heads[PAGE - 1]?.name;
      if (after !== undefined) await new Promise(setImmediate);
    }
  }

  /** Of those resources that exist. Null for one without a count. */
  async counts(names: readonly string[]): Promise<Map<string, number | null>> {
    const keys = names.map((name) => ({ kind: "resource", name }));
    const opened = await this.#open(await this.#services.store.read((db) => documentsNamed(db, keys)));
    return new Map(opened.map((revision) => [revision.name, resourceSchema.parse(dataOf(revision)).count ?? null]));
  }

  /** Undefined for one that does not exist. */
  async queues(names: readonly string[]): Promise<Map<string, QueueDefinition | undefined>> {
    const keys = names.map((name) => ({ kind: "queue", name }));
    const found = new Map<string, QueueDefinition | undefined>(names.map((name) => [name, undefined]));
    for (const revision of await this.#open(await this.#services.store.read((db) => documentsNamed(db, keys))))
      found.set(revision.name, queueSchema.parse(dataOf(revision)));
    return found;
  }

  #open(heads: readonly RevisionHead[]): Promise<Opened[]> {
    return openRevisions(
      this.#services,
      heads.map(({ id }) => id),
    );
  }
}
