import type { WorkerRow } from "../../store/index.js";

/** The processes that take the jobs without a queue. They take them in turn. */
export class Pool {
  #turns = 0;

  /** Gives the choice for one run, which can be made again on a later roster. */
  nextTurn(): (roster: readonly WorkerRow[]) => string | undefined {
    const turn = this.#turns++;
    return (roster) => {
      const takers = roster.filter(({ queuedOnly }) => !queuedOnly);
      return takers[turn % takers.length]?.name;
    };
  }
}
