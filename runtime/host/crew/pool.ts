import { createHash } from "node:crypto";
import type { WorkerRow } from "../../store/index.js";

/** Names the process for one run. It can be asked again with a later roster. */
export type Choice = (roster: readonly WorkerRow[]) => string | undefined;

export function takersAmong(roster: readonly WorkerRow[]): WorkerRow[] {
  return roster.filter(({ queuedOnly }) => !queuedOnly);
}

/** The processes that take the jobs without a queue. */
export class Pool {
  #turns = 0;

  nextTurn(): Choice {
    const turn = this.#turns++;
    return (roster) => {
      const takers = takersAmong(roster);
      return takers[turn % takers.length]?.name;
    };
  }

  /** All processes name the same one for a key, and few keys move when one comes or goes. */
  keeperOf(key: string): Choice {
    const draw = (name: string): string => createHash("sha256").update(`${name}\0${key}`).digest("hex");
    return (roster) =>
      takersAmong(roster)
        .map(({ name }) => ({ name, lot: draw(name) }))
        .sort((a, b) => (a.lot < b.lot ? -1 : 1))[0]?.name;
  }
}
