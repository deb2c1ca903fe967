import { join } from "node:path";
import type { Country } from "../../calendar/index.js";
import type { Flag } from "../../definitions/index.js";
import { type Key, faultInName, idOf } from "../../documents/index.js";
import type {
  Applied,
  Change,
  CopyRequest,
  DifferenceQuery,
  DocumentKind,
  Page,
  Permission,
  RevisionDifference,
  Usage,
} from "../../protocol/index.js";
import type { PluginFile } from "../../runner/index.js";
import { type Scope, disabledDocuments, documentsNamed, usedNames } from "../../store/index.js";
import { type Rights, rightsOf } from "../access/index.js";
import type { Principal } from "../principal.js";
import type { Services } from "../services.js";
import { type OpenAccount, openAccount } from "./accounts.js";
import { Blueprints } from "./blueprints.js";
import { Cache } from "./cache.js";
import { type CheckLimits, Checker, checkLimitsFor } from "./checker.js";
import { copyingOf } from "./copying.js";
import { type ApplyOptions, Editor } from "./editor.js";
import { type ApplyInput, DRAFT_FILE, type DraftSource, sizeOf } from "./messages.js";
import { Opener } from "./opener.js";
import { checkIsFor, currentPins, keysOf } from "./pin.js";
import type { Pinned, Pins, Wanted } from "./pinned.js";
import { type Precondition, missing } from "./precondition.js";
import { factsOf, openRevision } from "./revisions.js";
import { StoredShelf } from "./shelf.js";
import { usageOf } from "./usage.js";
import { Views } from "./views.js";

const MOST_PINS = 20_000;
const NO_BYTES = new Uint8Array();

/** A host's documents. It reads nothing until it is asked. */
export class Catalog {
  readonly views: Views;
  readonly blueprints: Blueprints;
  /** An apply or a delete is answered only once this has settled, so that the change is in force by then. */
  afterChange: (() => Promise<void>) | undefined;
  readonly #services: Services;
  readonly #checker: Checker;
  readonly #editor: Editor;
  readonly #opener: Opener;
  readonly #stopListening: () => void;
  // These follow the current revisions, and are emptied by every change.
  readonly #pins = new Cache<string, Pins>(MOST_PINS);
  readonly #variables = new Cache<undefined, ReadonlySet<string>>(1);
  readonly #disabled = new Cache<undefined, ReadonlySet<string>>(1);
  #lastVariables: ReadonlySet<string> = new Set();

  constructor(services: Services, checkLimits: Partial<CheckLimits> = {}) {
    const { folder, limits } = services.settings;
    this.#services = services;
    this.#checker = new Checker(join(folder, "plugins", "checking"), limits, {
      ...checkLimitsFor(limits),
      ...checkLimits,
    });
    this.blueprints = new Blueprints(services);
    this.#editor = new Editor(services, this.#checker);
    this.#stopListening = services.store.onNews("documents", () => this.refresh());
    this.#opener = new Opener(services);
    this.views = new Views(services);
  }

  /** Stores all of the documents or none. Throws InvalidInput with every problem, or a Rejection. */
  async apply(input: ApplyInput, principal: Principal, options: ApplyOptions = {}): Promise<Applied> {
    const applied = await this.#editor.apply(input, principal, options);
    if (!applied.dryRun) await this.afterChange?.();
    return applied;
  }

  /** Its revisions stay. Throws a Rejection if it is in use. */
  async remove(key: Key, principal: Principal, precondition: Precondition = {}): Promise<void> {
    await this.#editor.remove(key, principal, precondition);
    await this.afterChange?.();
  }

  /** As `remove`, for a schedule. The same commit takes it out of the jobs and folders that name it. */
  async detachAndRemove(key: Key, principal: Principal, precondition: Precondition = {}): Promise<void> {
    const input = { bytes: NO_BYTES, rework: { of: "detach", schedule: key } as const };
    await this.apply(input, principal, { only: { ...key, ...precondition } });
  }

  /** A new revision, in which all else stays. */
  async setFlag(only: Key & Precondition, flag: Flag, isSet: boolean, principal: Principal): Promise<Change> {
    const rework = { of: "flag", key: { kind: only.kind, name: only.name }, flag, isSet } as const;
    return (await this.apply({ bytes: NO_BYTES, rework }, principal, { only })).changes[0] as Change;
  }

  /** Throws InvalidInput or a Rejection. */
  async copy(key: Key, request: CopyRequest, rights: Rights, dryRun: boolean): Promise<Applied> {
    const rework = await this.#services.store.read((db) => copyingOf(db, key, request, rights));
    return this.apply({ bytes: NO_BYTES, rework }, rights, { dryRun });
  }

  usage(
    key: Key,
    side: "users" | "used",
    page: { limit: number; after?: string },
    scope: Scope | undefined,
  ): Promise<Page<Usage>> {
    return usageOf(this.#services.store, key, side, page, scope);
  }

  /** Also of a document that has been deleted. */
  async difference(key: Key, query: DifferenceQuery): Promise<RevisionDifference> {
    const { from, to, size, ...versions } = await this.views.pair(key, query);
    const found = await this.#checker.run({ task: "difference", given: { key, ...versions } }, size, {});
    return { kind: key.kind as DocumentKind, name: key.name, from, to, ...found };
  }

  /** The ids of the documents that are disabled now, such as `job/sales/export`. */
  disabled(): Promise<ReadonlySet<string>> {
    return this.#disabled.get(
      undefined,
      async () => new Set((await this.#services.store.read(disabledDocuments)).map(idOf)),
    );
  }

  /** Forgets what it knows of the current revisions. */
  refresh(): void {
    this.#pins.clear();
    this.#variables.clear();
    this.#disabled.clear();
    this.blueprints.refresh();
  }

  /** The current revisions. Throws InvalidInput. */
  pin(wanted: Wanted): Promise<Pins> {
    const key = JSON.stringify(wanted);
    return this.#pins.get(key, () => this.#services.store.read((db) => currentPins(db, wanted)));
  }

  /** As `pin`, for somebody who needs these permissions on what they name. Also throws a Rejection. */
  async pinFor(wanted: Wanted, principal: Principal, ...needs: Permission[]): Promise<Pins> {
    const { store } = this.#services;
    const rights = await rightsOf(store, principal);
    if (rights.isUnlimited) return this.pin(wanted);
    const keys = keysOf(wanted);
    // A refusal is worked out anew, since what it suggests depends on who asks.
    const anew = (): Promise<Pins> => store.read((db) => currentPins(db, wanted, rights));
    const pins = await (keys.every((key) => rights.may("read", key)) ? this.pin(wanted).catch(anew) : anew());
    for (const key of keys) for (const permission of needs) await rights.requireThroughout(permission, key);
    return pins;
  }

  open(pins: Pins): Promise<Pinned> {
    return this.#opener.open(pins);
  }

  /** As it is now, with `{env}` and `{file}` read. Throws InvalidInput if it is gone, or one of those is. */
  openAccount(name: string): Promise<OpenAccount> {
    return openAccount(this.#services, name);
  }

  /** A plug-in that is not stored, with the files of the stored one of that name. Throws InvalidInput. */
  async draft(text: string, name: string): Promise<PluginFile> {
    const shelf = new StoredShelf(this.#services);
    const [stored] = faultInName(name) ? [] : await shelf.find({ named: [{ kind: "plugin", name }] });
    const files = (stored && (await openRevision(this.#services, stored.id)).content.files) ?? {};
    await this.#checker.run({ task: "draft", given: { text, name, files } }, text.length, shelf);
    return this.#opener.compile(text, name, files);
  }

  /**
   * What a run of a draft uses. `files` are laid out in `folder`, which the caller removes. The connection's secrets
   * are those of the stored plug-in. Throws InvalidInput.
   */
  async pinDraft(
    { text, files }: DraftSource,
    folder: string,
    connection: string | undefined,
    principal: Principal,
  ): Promise<Pinned> {
    const given = { text, name: DRAFT_FILE, files };
    await this.#checker.run({ task: "draft", given }, sizeOf(given), {});
    const plugin = await this.#opener.compile(text, DRAFT_FILE, files, folder);
    const pins = await this.pinFor({ connection }, principal, "use");
    if (connection === undefined)
      return { plugin, levels: [], variables: await this.#opener.variables(pins), revisions: {} };
    const stored = await this.open(pins);
    checkIsFor(connection, stored.plugin.name, plugin.name);
    return { ...stored, plugin };
  }

  /** The table that a calendar would be stored with. Undefined if this host does not know the countries. */
  holidaysOf(country: Country): Promise<string | undefined> {
    return this.#checker.run({ task: "country", given: country }, 0, {});
  }

  /** The plug-in that a stored connection is for. */
  async pluginOf(connection: string): Promise<string> {
    const key = { kind: "connection", name: connection };
    const [head] = faultInName(connection) ? [] : await this.#services.store.read((db) => documentsNamed(db, [key]));
    if (!head) throw missing(key);
    return factsOf(head).plugin ?? "";
  }

  /** The environment variables that connections and accounts read with `{env}`. It is the same Set until they change. */
  secretVariables(): Promise<ReadonlySet<string>> {
    return this.#variables.get(undefined, async () => {
      const names = await this.#services.store.read((db) => usedNames(db, "env"));
      const last = this.#lastVariables;
      return names.length === last.size && names.every((name) => last.has(name))
        ? last
        : (this.#lastVariables = new Set(names));
    });
  }

  close(): void {
    this.#stopListening();
    this.#checker.close();
  }
}
