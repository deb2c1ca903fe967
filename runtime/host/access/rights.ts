// The one check. A role is the ceiling of what somebody may do, and the lists say where. What may not be read is
// hidden: it is in no answer, and asking for it gives what asking for a missing thing gives.
//
// A ROUTE states its `permission` (see api/route.ts), and the router enforces it:
//     permission: { needs: "read", on: "job" }      the job named by `:name`
//     permission: { needs: "manage", on: "run" }    the run named by `:id`
//   With "checked", the handler calls `rights.require(…)` or `await rights.requireOnRun(…)` for all that its input names.
//   Below the API, `await rightsOf(store, principal)` gives the same object.
// A LIST or a count states "filtered", and gives `rights.scope` to its query (see store/queries/scope.ts):
//     listRuns(db, await filterFor(…), limit)       a page of runs
//     .where(runInScope(scope, "r"))                also eventInScope, nameInScope, documentInScope, optionalInScope
//   Rows in memory go through `rights.may("read", key)`, `rights.mayOnRun("read", row)` or `rights.readableEvents(rows)`.
// A STREAM filters each read with `(await rights.current()).scope`, and ends with `patience.signal(…)`, which aborts
//   as soon as the route's own permission is lost.
// An EVENT is hidden with its subject (`KIND/NAME` or a run's id), and with the `job` or `folder` in its data.
// A SENTENCE that names a document as `the job "NAME"` loses a hidden name as it leaves (see veil.ts).
import { folderOf } from "../../documents/index.js";
import {
  LEAST_ROLES,
  type Permission,
  type Place,
  ROOT,
  type Role,
  describePlace,
  includesRole,
  permissionsOf,
} from "../../protocol/index.js";
import {
  type Reach,
  type RunRow,
  type Scope,
  type Store,
  eventIdsInScope,
  hasEverExisted,
  jobNamesBelow,
  readRun,
} from "../../store/index.js";
import { missing } from "../catalog/precondition.js";
import type { Principal } from "../principal.js";
import { Rejection } from "../rejection.js";
import { noSuchRun } from "../runs/no-such-run.js";
import { type Rulebook, rulebookOf } from "./rulebook.js";
import { ALL, BITS, NOTHING, type Tally, granted, isRoot, namesOf, tallied, trusteeOf } from "./rules.js";

/** What decides about a run: its job or folder, or else its plug-in and connection. */
export type RunPlace = Partial<Pick<RunRow, "job" | "folder" | "plugin" | "connection">>;

const MOST_REMEMBERED = 1000;
const remembered = new WeakMap<Rulebook, Map<string, Rights>>();

export async function rightsOf(store: Store, principal: Principal): Promise<Rights> {
  const book = rulebookOf(store);
  await book.catchUp();
  let known = remembered.get(book);
  if (!known || known.size > MOST_REMEMBERED) remembered.set(book, (known = new Map<string, Rights>()));
  let rights = known.get(principal.name);
  if (!rights?.isCurrent || rights.role !== principal.role)
    known.set(principal.name, (rights = new Rights(book, principal)));
  return rights;
}

export class Rights implements Principal {
  readonly name: string;
  readonly role: Role;
  readonly #book: Rulebook;
  readonly #edition: number;
  readonly #trustee: string;
  readonly #known: ReadonlySet<string>;
  readonly #folders = new Map<string, Tally>();
  readonly #reaches = new Map<string, Reach>();
  #hidesAny: boolean | undefined;

  constructor(book: Rulebook, { name, role }: Principal) {
    this.name = name;
    this.role = role;
    this.#book = book;
    this.#edition = book.loaded;
    this.#trustee = trusteeOf(name);
    this.#known = namesOf(this, book.groups.get(this.#trustee) ?? []);
  }

  /** For queries. Undefined if nothing is hidden. */
  get scope(): Scope | undefined {
    this.#hidesAny ??= !this.#listsAllow("read", ROOT);
    return this.#hidesAny ? { dialect: this.#book.store.dialect, reach: (kind) => this.#reach(kind) } : undefined;
  }

  /** Differs whenever what they may see can. */
  get fingerprint(): string {
    return this.scope ? `${this.#edition} ${this.role} ${this.name}` : "";
  }

  /** No list is set anywhere, so the role alone decides about all but the lists themselves. */
  get isUnlimited(): boolean {
    return this.#book.isEmpty;
  }

  get isCurrent(): boolean {
    return this.#edition === this.#book.edition;
  }

  current(): Promise<Rights> {
    return rightsOf(this.#book.store, this);
  }

  /** Needed to ask about `change-permissions` or `take-ownership`. */
  withOwners(): Promise<Rights> {
    this.#book.loadOwners();
    return this.current();
  }

  /** Of a name, whether or not a document has it. */
  may(permission: Permission, place: Place): boolean {
    if (!includesRole(this.role, LEAST_ROLES[permission])) return false;
    if (permission === "take-ownership" && this.role === "admin") return true;
    // A queue is written whole, and the difference shows all of it.
    if (permission === "write" && place.kind === "queue" && !this.may("read-variables", place)) return false;
    const owns = this.#book.owners.get(place.kind)?.get(place.name) === this.#trustee;
    return ((owns ? ALL : granted(this.#tally(place))) & BITS[permission]) !== 0;
  }

  mayOnRun(permission: Permission, run: RunPlace): boolean {
    return needsOf(permission, run).every(([needed, place]) => this.may(needed, place));
  }

  /** As `may`, and of a folder also on each job in it. */
  async mayThroughout(permission: Permission, place: Place): Promise<boolean> {
    if (!this.may(permission, place)) return false;
    if (place.kind !== "folder" || this.#listsAllow(permission, place)) return true;
    const jobs = await this.#book.store.read((db) => jobNamesBelow(db, place.name));
    return jobs.every((name) => this.may(permission, { kind: "job", name }));
  }

  allOn(place: Place): Permission[] {
    return permissionsOf(place.kind).filter((permission) => this.may(permission, place));
  }

  /** Throws a Rejection: "missing" if it is hidden, or else "forbidden". */
  require(permission: Permission, place: Place): void {
    if (this.may(permission, place)) return;
    if (!this.may("read", place)) throw missing(place);
    const role = LEAST_ROLES[permission];
    if (!includesRole(this.role, role)) throw new Rejection("forbidden", `This needs the ${role} role.`);
    throw new Rejection("forbidden", `This needs the ${permission} permission on ${describePlace(place)}.`);
  }

  /** As `require`. What is done to a folder is done to the jobs in it, so it takes the permission on each of those too. */
  async requireThroughout(permission: Permission, place: Place): Promise<void> {
    this.require(permission, place);
    if (permission === "read" || (await this.mayThroughout(permission, place))) return;
    throw new Rejection("forbidden", `This needs the ${permission} permission on each job in ${describePlace(place)}.`);
  }

  /** As `require`. To one from whom things are hidden, a name that never was is refused as early and in the same words. */
  async requireOnDocument(permission: Permission, place: Place): Promise<void> {
    if (this.scope && !(await this.#book.store.read((db) => hasEverExisted(db, place)))) throw missing(place);
    if (!this.isUnlimited || !this.may(permission, place)) await this.requireThroughout(permission, place);
  }

  /** As `require`. With no list set it reads nothing, and so does not tell whether the run exists. */
  async requireOnRun(permission: Permission, id: string): Promise<void> {
    if (this.isUnlimited && includesRole(this.role, LEAST_ROLES[permission])) return;
    const run = await this.#book.store.read((db) => readRun(db, id));
    if (!run || !this.mayOnRun("read", run)) throw noSuchRun();
    for (const [needed, place] of needsOf(permission, run)) await this.requireThroughout(needed, place);
  }

  async readableEvents<Event extends { readonly id: number }>(events: readonly Event[]): Promise<Event[]> {
    const { scope } = this;
    if (!scope || events.length === 0) return [...events];
    const ids = events.map(({ id }) => id);
    const readable = await this.#book.store.read((db) => eventIdsInScope(db, scope, ids));
    return events.filter(({ id }) => readable.has(id));
  }

  #tally(place: Place): Tally {
    const known = place.kind === "folder" ? this.#folders.get(place.name) : undefined;
    if (known) return known;
    const list = this.#book.listAt(place);
    const around = isRoot(place) ? NOTHING : this.#tally({ kind: "folder", name: folderOf(place.name) });
    const tally = tallied(around, list, this.#known);
    // Only those with a list, so that asking about made-up names fills no memory.
    if (list && place.kind === "folder") this.#folders.set(place.name, tally);
    return tally;
  }

  #listsShow(place: Place): boolean {
    return granted(this.#tally(place)) !== 0;
  }

  /** In a folder and below it, by the lists alone: so they do on whatever may be in it. */
  #listsAllow(permission: Permission, folder: Place): boolean {
    const prefix = isRoot(folder) ? "" : `${folder.name}/`;
    const allows = (place: Place): boolean => (granted(this.#tally(place)) & BITS[permission]) !== 0;
    for (const [kind, lists] of this.#book.lists) {
      for (const name of lists.keys()) {
        if (
          name.startsWith(prefix) &&
          !(kind === "folder" ? allows({ kind, name }) : this.may(permission, { kind, name }))
        )
          return false;
      }
    }
    return allows(folder);
  }

  #reach(kind: string): Reach {
    let reach = this.#reaches.get(kind);
    if (reach) return reach;
    const { lists, owners } = this.#book;
    const showsAround = (name: string): boolean => this.#listsShow({ kind: "folder", name: folderOf(name) });
    const [folders, names] = [new Map<string, boolean>(), new Map<string, boolean>()];
    for (const name of lists.get("folder")?.keys() ?? []) {
      const shows = this.#listsShow({ kind: "folder", name });
      if (shows !== showsAround(name)) folders.set(name, shows);
    }
    const consider = (name: string): void => {
      const shows = this.may("read", { kind, name });
      if (shows !== showsAround(name)) names.set(name, shows);
    };
    for (const name of lists.get(kind)?.keys() ?? []) consider(name);
    for (const [name, owner] of owners.get(kind) ?? []) if (owner === this.#trustee) consider(name);
    this.#reaches.set(kind, (reach = { names, folders, otherwise: this.#listsShow(ROOT) }));
    return reach;
  }
}

function needsOf(permission: Permission, { job, folder, plugin, connection }: RunPlace): [Permission, Place][] {
  if (job) return [[permission, { kind: "job", name: job }]];
  if (folder) return [[permission, { kind: "folder", name: folder }]];
  // To start a plug-in directly is to use it.
  const onPlugin = permission.startsWith("trigger") ? "use" : permission;
  const needs: [Permission, Place][] = [[onPlugin, { kind: "plugin", name: plugin ?? "" }]];
  if (connection) needs.push([permission === "read" ? "read" : "use", { kind: "connection", name: connection }]);
  return needs;
}
