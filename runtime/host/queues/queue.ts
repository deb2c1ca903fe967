import {
  type Entrance,
  type QueueDefinition,
  type QueueStanding,
  type ShutterOrders,
  standingOf,
} from "../../scheduler/index.js";
import type { QueueRow } from "../../store/index.js";

/** A queue's row, opened, as it stands at one moment. */
export interface Queue extends Entrance {
  readonly row: QueueRow;
  /** Without its variables. */
  readonly definition: QueueDefinition;
  readonly orders: ShutterOrders;
  readonly standing: QueueStanding;
}

export function openQueue(row: QueueRow, now: number): Queue {
  const definition = JSON.parse(row.definition) as QueueDefinition;
  const orders = JSON.parse(row.orders) as ShutterOrders;
  const standing = standingOf(definition, orders, row.zone, now);
  const state = definition.disabled ? "disabled" : standing.closed ? "closed" : standing.stopped && "stopped";
  const bar = state ? `is ${state}` : undefined;
  return { name: row.name, fence: definition.fence ?? 0, bar, row, definition, orders, standing };
}
