import { randomUUID } from "node:crypto";

const SEQUENCE = 0x1000;
let last = 0;

/** A UUID of version 7. Those of one process ascend, also within a millisecond and if the clock is set back. */
export function newRunId(now: number): string {
  last = Math.max(now * SEQUENCE, last + 1);
  const sequence = (last % SEQUENCE).toString(16).padStart(3, "0");
  return `${firstIdAt(Math.floor(last / SEQUENCE))}-7${sequence}${randomUUID().slice(18)}`;
}

/** Sorts before the ids made at `time`, and after all earlier ones. */
export function firstIdAt(time: number): string {
  const digits = Math.max(0, Math.floor(time)).toString(16).padStart(12, "0");
  return `${digits.slice(0, 8)}-${digits.slice(8)}`;
}
