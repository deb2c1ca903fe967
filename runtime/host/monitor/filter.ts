import type { RunSearchQuery, RunStatus } from "../../protocol/index.js";
import { type RunFilter, type Store, firstIdAt, isBounded, readRun } from "../../store/index.js";
import type { Rights } from "../access/index.js";
import { badValue } from "../rejection.js";
import { noSuchRun } from "../runs/records.js";
import { pathInto } from "../scheduling/bare-run.js";

export interface RunQuery
  extends RunSearchQuery, Pick<RunFilter, "job" | "folder" | "cycle" | "worker" | "queue" | "trouble"> {
  readonly folderRun?: string;
  readonly status?: readonly RunStatus[];
  /** The id of the run before the first. */
  readonly after?: string;
}

/** What was asked for, of what the caller may read. Throws a Rejection if it names a run that is missing or hidden. */
export async function filterFor(store: Store, query: RunQuery, rights: Rights): Promise<RunFilter> {
  const { name, under, folderRun, inside, from, to, after, ...plain } = query;
  if (
    plain.worker !== undefined &&
    !isBounded(plain) &&
    (folderRun ?? inside ?? plain.date ?? plain.cycle) === undefined
  )
    throw badValue(
      "query.worker",
      "it cannot search the whole history",
      "Add a date, a cycle, a job or a folder run, or the status waiting or running.",
    );
  async function pathOf(id: string | undefined): Promise<string | undefined> {
    if (id === undefined) return undefined;
    const row = await store.read((db) => readRun(db, id));
    if (!row || !rights.mayOnRun("read", row)) throw noSuchRun();
    return pathInto(row);
  }
  const [text, { scope }] = [name?.toLowerCase(), rights];
  const accepts: RunFilter["accepts"] = (run) =>
    (text === undefined || (run.job ?? run.folder ?? "").toLowerCase().includes(text)) &&
    (!scope || rights.mayOnRun("read", run));
  return {
    ...plain,
    under: under?.replace(/\/$/, ""),
    within: await pathOf(folderRun),
    inside: await pathOf(inside),
    above: from && firstIdAt(Date.parse(from)),
    below: [after, to && firstIdAt(Date.parse(to))].filter((bound) => bound !== undefined).sort()[0],
    accepts: (text ?? scope) ? accepts : undefined,
    scope,
  };
}
