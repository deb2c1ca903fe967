// Carries a request's comment to the events that it causes, wherever they are recorded.
import { AsyncLocalStorage } from "node:async_hooks";
import type { Database } from "./tables.js";

export interface Remark {
  readonly comment: string;
  /** Only this actor's events get it. Undefined if the request itself finds out who makes it, as a login does. */
  readonly actor: string | undefined;
}

/** Of one transaction, whose writes take turns. */
export interface Ledger {
  /** That of the write whose turn it is. */
  remark?: Remark;
  hasDeeds?: boolean;
  /** What is told to others once it is committed: see news.ts. */
  readonly topics: Set<string>;
  readonly runs: Set<string>;
  readonly tasks: Task[];
}

export interface Task {
  readonly worker: string;
  readonly runId: string;
}

export function newLedger(): Ledger {
  return { topics: new Set(), runs: new Set(), tasks: [] };
}

const storage = new AsyncLocalStorage<Remark>();
/** Work that a request sets going can outlive it, and then no longer speaks for it. */
const open = new Set<Remark>();
const ledgers = new WeakMap<Database, Ledger>();

export async function withRemark<T>(remark: Remark, work: () => Promise<T>): Promise<T> {
  open.add(remark);
  try {
    return await storage.run(remark, work);
  } finally {
    open.delete(remark);
    // While it is on, it slows every promise of the process.
    if (open.size === 0) storage.disable();
  }
}

export function currentRemark(): Remark | undefined {
  const remark = storage.getStore();
  return remark && open.has(remark) ? remark : undefined;
}

export function keepLedger(tx: Database, ledger: Ledger): void {
  ledgers.set(tx, ledger);
}

export function ledgerOf(tx: Database): Ledger {
  return ledgers.get(tx) ?? newLedger();
}

/** For each event that is recorded. Gives its comment. */
export function enterInLedger(tx: Database, type: string, actor: string | undefined): string | null {
  const ledger = actor === undefined && type !== "login.failed" ? undefined : ledgers.get(tx);
  if (!ledger) return null;
  ledger.hasDeeds = true;
  const { remark } = ledger;
  return remark && actor !== undefined && (remark.actor ?? actor) === actor ? remark.comment : null;
}
