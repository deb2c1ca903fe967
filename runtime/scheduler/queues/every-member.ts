// Which members get a run of a job that runs on every member of its queue.
import * as z from "zod";
import { field, listWords } from "../../definitions/index.js";
import type { Candidate } from "./allocation.js";
import { type Requires, unmetRequirements } from "./requires.js";

export const everyMemberField = z.union([field.flag, field.word("available")]);

/** With `all`, a member that is away or stopped is waited for. */
export type Spread = "all" | "available";

export function spreadOf(written: z.output<typeof everyMemberField> | undefined): Spread | undefined {
  return written === true ? "all" : written || undefined;
}

/** As it reads after the member's name. Undefined if it gets a run. */
export function reasonToLeaveOut(member: Candidate, spread: Spread, requires: Requires = {}): string | undefined {
  const { bar, presence, values } = member;
  if (bar !== undefined && (bar !== "is stopped" || spread === "available")) return bar;
  if (presence !== "up" && spread === "available") return "lacks its worker";
  // A value that could not be had yet must not let a member drop out unnoticed.
  const isKnown = (name: string): boolean =>
    values.has(name) ? values.get(name)?.value !== null : presence !== "unknown";
  const judged = Object.entries(requires).filter(([name]) => spread === "available" || isKnown(name));
  const unmet = unmetRequirements(Object.fromEntries(judged), (name) => values.get(name)?.value ?? undefined);
  return unmet.length === 0 ? undefined : `does not meet the requirement that ${listWords(unmet.slice(0, 5), "and")}`;
}
