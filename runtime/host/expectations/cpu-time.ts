// CPU time is measured on the machine where a command runs.
import { cpuUseWithin } from "../../store/index.js";
import type { Errand } from "../crew/errands.js";
import type { RunData } from "../runs/change.js";
import { runOf } from "../runs/commands.js";
import type { Engine } from "../runs/engine.js";
import { commandOf, hasMembers } from "../runs/stored.js";
import { pathInto } from "../scheduling/bare-run.js";

/** Of one command, or of all commands of some runs. */
type Wanted = { readonly command: string } | { readonly runs: readonly string[] };

const LIVE_CPU_TIME: Errand<Wanted, number | undefined> = { name: "cpu-time", patience: 3000 };

export function serveCpuTime({ errands, workplace: { keeper } }: Engine): void {
  errands.serve(LIVE_CPU_TIME, (wanted) => {
    if ("command" in wanted) return keeper.cpuTimeOf([wanted.command]);
    const runs = new Set(wanted.runs);
    return keeper.cpuTimeOf(keeper.ids().filter((command) => runs.has(runOf(command))));
  });
}

/** With the commands that are under way. Undefined if nothing can be measured. */
export async function cpuTimeOf(
  { store, crew, errands }: Engine,
  { row, progress, details }: RunData,
): Promise<number | undefined> {
  if (!hasMembers({ row, details })) {
    const command = commandOf(progress);
    const live =
      command === undefined ? undefined : await errands.ask(row.worker ?? crew.name, LIVE_CPU_TIME, { command });
    return live === undefined ? undefined : live + (row.cpuTime ?? 0);
  }
  const { cpuTime, running } = await store.read((db) => cpuUseWithin(db, pathInto(row)));
  const samples = await Promise.all(
    Array.from(new Set(running.map(({ worker }) => worker)), (worker) => {
      const runs = running.flatMap((run) => (run.worker === worker ? run.id : []));
      return errands.ask(worker ?? crew.name, LIVE_CPU_TIME, { runs });
    }),
  );
  return samples.reduce((sum: number, live) => sum + (live ?? 0), cpuTime) || undefined;
}
