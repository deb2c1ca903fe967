// Changes the stored documents. A check runs outside any transaction, against what is stored then. Its commit locks the
// catalog and goes ahead only if all that the check looked at is still the same; otherwise the check is made again.
// That second time no other change of this host can commit, so a long check is not overtaken for ever.
import { InvalidInput } from "../../definitions/index.js";
import {
  type Key,
  type NextRevision,
  type Plan,
  type PlannedChange,
  folderOf,
  idOf,
  kindNamed,
} from "../../documents/index.js";
import { type Applied, type Change, type DocumentKind, includesRole } from "../../protocol/index.js";
import {
  DISABLED_MARK,
  type Database,
  type NewRevision,
  addAmendments,
  addRevisions,
  announce,
  catalogVersion,
  endWaits,
  lastNumbers,
  lockCatalog,
  recordEvents,
} from "../../store/index.js";
import { protectNew, warningsOfHeirs } from "../access/ownership.js";
import { rightsOf } from "../access/rights.js";
import { warningsOfManaged } from "../machines/members.js";
import type { Principal } from "../principal.js";
import { outdatePlans } from "../allocation/staleness.js";
import { Rejection } from "../rejection.js";
import { topics } from "../scheduling/topics.js";
import type { Services } from "../services.js";
import type { Checker } from "./checker.js";
import type { ApplyInput } from "./messages.js";
import { type Precondition, describe, missing, unmet } from "./precondition.js";
import { obstacleToRemoval, readOnly, removeDocument } from "./removal.js";
import { sealContent } from "./revisions.js";
import { originalOf, refuseRework } from "./reworks.js";
import { StoredShelf } from "./shelf.js";
import { Turns } from "./turns.js";

export interface ApplyOptions {
  readonly dryRun?: boolean;
  /** The input must be just this document. */
  readonly only?: Key & Precondition;
}

const SLICE = 500;

export class Editor {
  readonly #services: Services;
  readonly #checker: Checker;
  readonly #commits = new Turns(1);

  constructor(services: Services, checker: Checker) {
    this.#services = services;
    this.#checker = checker;
  }

  async apply(input: ApplyInput, principal: Principal, options: ApplyOptions): Promise<Applied> {
    const applied =
      (await this.#attempt(input, principal, options, (commit) => this.#commits.take(commit))) ??
      (await this.#commits.take(() => this.#attempt(input, principal, options, (commit) => commit())));
    if (applied) return applied;
    throw new Rejection("conflict", "The stored documents changed while these were checked. Try again.");
  }

  async remove(key: Key, principal: Principal, precondition: Precondition): Promise<void> {
    refuseKindUnlessAdmin([key], principal);
    const { scope } = await rightsOf(this.#services.store, principal);
    const at = this.#services.clock.now();
    // A write that throws would make the others of its group start again.
    const work = async (tx: Database): Promise<Rejection | undefined> => {
      await lockCatalog(tx);
      const rejection = await obstacleToRemoval(tx, key, precondition, scope);
      if (!rejection) await removeDocument(tx, key, principal.name, at);
      return rejection;
    };
    const rejection = await this.#commits.take(() => this.#write(work));
    if (rejection) throw rejection;
  }

  /** Undefined if what it was checked against has changed. */
  async #attempt(
    input: ApplyInput,
    principal: Principal,
    { dryRun = false, only }: ApplyOptions,
    inTurn: (commit: () => Promise<boolean>) => Promise<boolean>,
  ): Promise<Applied | undefined> {
    const { store, clock } = this.#services;
    const version = await store.read(catalogVersion);
    const caller = await rightsOf(store, principal);
    const rights = input.rework?.of === "copy" ? await caller.withOwners() : caller;
    const shelf = new StoredShelf(this.#services, rights);
    const isCurrent = (): Promise<boolean> =>
      store.read(async (db) => (await catalogVersion(db)) === version || shelf.stillHolds(db));
    const expected = only && { kind: only.kind, name: only.name };
    const { rework } = input;
    if (expected) shelf.clearance?.requireName(expected);
    if (input.rework?.of === "detach") await shelf.clearance?.requireUsersOf(input.rework.schedule);
    const [current] = expected ? await shelf.find({ named: [expected] }) : [];
    if (expected && rework && !current) throw missing(expected);
    const rejection = expected && unmet(only, expected, current?.number);
    if (rejection) throw rejection;

    let plan: Plan;
    try {
      const given = { ...input, isGuarded: shelf.clearance !== undefined, expected, now: clock.now() };
      plan = await this.#checker.run({ task: "plan", given }, input.bytes.length, shelf);
    } catch (error) {
      if (error instanceof InvalidInput && !(await isCurrent())) return undefined;
      throw error;
    }
    const changed = plan.changes.filter((change): change is Changed => change.next !== undefined);
    refuseKindUnlessAdmin(changed, principal);
    // Whoever may switch a document need not be able to write it.
    if (rework?.of !== "flag") refuseUnlessAdmin(changed, principal);
    const locked = changed.find(({ next }) => next.breaksLock);
    if (rework) refuseRework(rework, plan, rights);
    if (rework?.of !== "flag") await shelf.clearance?.require(changed);
    for (const change of changed) {
      const isSwitched = change.current !== undefined && change.next.flips.disabled !== undefined;
      if (isSwitched && !rights.isUnlimited) await rights.requireThroughout("manage", change);
    }
    if (locked) throw readOnly(locked);
    const removed = rework?.of === "detach" ? rework.schedule : undefined;
    const obstacle = removed && (await store.read((db) => obstacleToRemoval(db, removed, {}, rights.scope, changed)));
    if (obstacle && (await isCurrent())) throw obstacle;
    if (obstacle) return undefined;
    const last = new Map((await store.read((db) => lastNumbers(db, changed))).map((each) => [idOf(each), each.number]));
    const numberOf = (key: Key): number => (last.get(idOf(key)) ?? 0) + 1;
    const changes = plan.changes.map((change) => outcomeOf(change, numberOf(change)));
    const fresh = changes.filter(({ action }) => action === "created");
    const inherited = await store.read((db) => warningsOfHeirs(db, fresh, rights));
    const applied = {
      changes,
      warnings: [...plan.warnings, ...inherited, ...(store.cluster ? [] : warningsOfManaged(changed))],
      dryRun,
    };
    if (dryRun || (changed.length === 0 && !removed)) return (await isCurrent()) ? applied : undefined;

    const at = clock.now();
    const revisions = await this.#seal(changed, numberOf, { createdAt: at, createdBy: principal.name });
    const events = changed.map((change) => {
      const { kind, name, action, revision } = outcomeOf(change, numberOf(change));
      const { flips, onlyFlags } = change.next;
      const data = {
        kind,
        name,
        action,
        revision,
        ...flips,
        onlyFlags: onlyFlags || undefined,
        copyOf: originalOf(name, rework),
      };
      return { at, type: "document.changed", subject: idOf(data), actor: principal.name, data };
    });
    const commit = async (tx: Database): Promise<boolean> => {
      if ((await lockCatalog(tx)) !== version) {
        // A document that was made and deleted meanwhile shows only in its numbers.
        const isTaken = (await lastNumbers(tx, changed)).some((each) => each.number >= numberOf(each));
        if (isTaken || !(await shelf.stillHolds(tx))) return false;
      }
      await addRevisions(tx, revisions);
      await addAmendments(tx, revisions, clock.now());
      await outdatePlans(tx, revisions, at);
      await recordEvents(tx, events);
      for (const change of changed)
        if (change.next.flips.disabled === false) await endWaits(tx, topics.enabled(change));
      if (removed) await removeDocument(tx, removed, principal.name, at);
      await protectNew(tx, fresh, rights, at);
      if (fresh.length > 0) announce(tx, "access");
      return true;
    };
    return (await inTurn(() => this.#write(commit))) ? applied : undefined;
  }

  async #seal(
    changed: readonly Changed[],
    numberOf: (key: Key) => number,
    made: Pick<NewRevision, "createdAt" | "createdBy">,
  ): Promise<NewRevision[]> {
    const revisions: NewRevision[] = [];
    for (const { kind, name, next } of changed) {
      if (revisions.length % SLICE === SLICE - 1) await new Promise(setImmediate);
      const number = numberOf({ kind, name });
      const content = sealContent(this.#services.vault, { kind, name }, number, next.content);
      const uses = [...next.references, ...next.hostReads.filter((read) => read.kind === "env")];
      if (next.facts.disabled) uses.push(DISABLED_MARK);
      revisions.push({
        kind,
        name,
        number,
        ...made,
        folder: folderOf(name),
        uses,
        content,
        size: content.length,
        facts: JSON.stringify(next.facts),
      });
    }
    return revisions;
  }

  #write<T>(work: (tx: Database) => Promise<T>): Promise<T> {
    return this.#services.store.write((tx) => (announce(tx, "documents"), work(tx)));
  }
}

type Changed = PlannedChange & { readonly next: NextRevision };

function outcomeOf({ kind, name, current, next, diff }: PlannedChange, number: number): Change {
  const action = !next ? "unchanged" : current === undefined ? "created" : "updated";
  return { kind: kind as DocumentKind, name, action, revision: next ? number : (current ?? 0), diff };
}

function refuseUnlessAdmin(changed: readonly Changed[], { role }: Principal): void {
  const guarded = changed.find(({ next }) => next.hostReads.length > 0 || next.adminKey !== undefined);
  if (!guarded || includesRole(role, "admin")) return;
  const { adminKey } = guarded.next;
  const what = adminKey === undefined ? "an {env} or {file} value" : `"${adminKey}"`;
  throw new Rejection("forbidden", `The ${describe(guarded)} has ${what}, so writing it needs the admin role.`);
}

function refuseKindUnlessAdmin(keys: readonly Key[], { role }: Principal): void {
  const guarded = keys.find(({ kind }) => kindNamed(kind)?.adminOnly);
  if (guarded && !includesRole(role, "admin"))
    throw new Rejection("forbidden", `Writing or deleting the ${describe(guarded)} needs the admin role.`);
}
