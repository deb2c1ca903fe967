// For a start that somebody asks for, who can be told at once that its queue will not take it.
import { formatInstant } from "../../calendar/index.js";
import { suggest } from "../../definitions/index.js";
import { faultInName } from "../../documents/index.js";
import { queueNames, readQueue } from "../../store/index.js";
import { rightsOf } from "../access/rights.js";
import type { Principal } from "../principal.js";
import { Rejection, badValue } from "../rejection.js";
import type { Services } from "../services.js";
import { openQueue } from "./queue.js";

const MOST_SUGGESTED = 1000;

/** Of a queue that a request names. Throws InvalidInput or a Rejection. */
export async function requireUse({ store }: Services, name: string, principal: Principal): Promise<void> {
  const [rights, place] = [await rightsOf(store, principal), { kind: "queue", name }];
  const isShown = !faultInName(name) && rights.may("read", place);
  if (!isShown || !(await store.read((db) => readQueue(db, name)))) {
    const known = await store.read((db) => queueNames(db, { limit: MOST_SUGGESTED, scope: rights.scope }));
    throw badValue("queue", `there is no queue "${name}"`, suggest(name, known));
  }
  rights.require("use", place);
}

/** Throws a Rejection. */
export async function refuseClosed({ store, clock }: Services, name: string): Promise<void> {
  const row = await store.read((db) => readQueue(db, name));
  if (!row) return;
  const { definition, standing } = openQueue(row, clock.now());
  if (definition.disabled) throw new Rejection("conflict", `The queue "${name}" is disabled.`);
  if (!standing.closed) return;
  const { by, until } = standing.closed;
  const how =
    by === null
      ? `is closed${until === null ? "" : ` until ${formatInstant(until, row.zone)}`}`
      : `was closed by ${by}`;
  throw new Rejection("conflict", `The queue "${name}" ${how}, so it takes no new run.`);
}
