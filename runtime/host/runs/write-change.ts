// The output so far, a change, its events and its consequences share one commit, so a crash never sets them apart.
import {
  type Database,
  type RunRow,
  handOver,
  insertCallback,
  readRun,
  recordEvent,
  setGap,
  updateRun,
  updateSetting,
} from "../../store/index.js";
import { newCallback } from "../callbacks/message.js";
import { drawConsequences } from "../scheduling/consequences.js";
import type { Services } from "../services.js";
import type { Change, RunData } from "./change.js";
import { appendOutput } from "./output.js";
import { toRun } from "./stored.js";

export type Registrar = Services & { readonly crew: { readonly name: string } };

export interface Written {
  readonly run: RunData;
  readonly change: Change;
  readonly stirs: boolean;
}

/** The row is not the one that the change was decided on. */
export interface Overtaken {
  readonly stored: RunRow | undefined;
}

/** `next` is the run as `change` leaves it, sealed. */
export async function writeChange(
  tx: Database,
  services: Registrar,
  before: RunRow,
  next: RunData,
  change: Change,
  output = Buffer.alloc(0),
): Promise<Written | Overtaken> {
  const { settings, clock, vault, crew } = services;
  const { limits } = settings;
  let { row } = next;
  if (!(await updateRun(tx, row))) return { stored: await readRun(tx, row.id) };
  if (row.holder !== null && row.holder !== crew.name) handOver(tx, row.holder, row.id);
  if (change.prepares) await updateSetting(tx, row);
  const extent = await appendOutput(tx, row.id, before, output, limits.output);
  if (extent.gapEnd !== row.gapEnd) await setGap(tx, (row = { ...row, ...extent }));
  const { status, reason, attempt, job } = row;
  const data = { job, folder: row.folder ?? undefined, part: row.part ?? undefined, status, reason, attempt };
  for (const { type, actor, data: more } of change.events ?? []) {
    await recordEvent(tx, {
      type,
      actor,
      at: clock.now(),
      subject: row.id,
      data: more ? { ...data, ...more } : data,
    });
  }
  const { callback } = next.input;
  if (change.ends && callback) {
    await insertCallback(
      tx,
      newCallback(callback, toRun(row, next.details), next.progress.endings ?? 1, clock.now(), vault),
    );
  }
  const run = row === next.row ? next : { ...next, row };
  return { run, change, stirs: await drawConsequences(tx, services, before, run, change) };
}
