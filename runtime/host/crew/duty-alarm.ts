import { Alarm } from "../alarm.js";
import type { Services } from "../services.js";
import type { Crew } from "./crew.js";

export interface Staff extends Services {
  readonly crew: Crew;
}

/** `isNewTerm`: another host may have done this task since it last ran here, so what it remembers can be out of date. */
export type DutyTask = (isNewTerm: boolean) => Promise<number | undefined>;

/**
 * An alarm whose task runs only on the host on duty. Once it has been set, it also rings whenever duty is gained and
 * whenever a process comes or goes. Duty can end in the middle of the task, so its commits must still compare and set.
 */
export class DutyAlarm extends Alarm {
  readonly #crew: Crew;
  #isWanted = false;

  constructor(staff: Staff, task: DutyTask) {
    const { crew, clock } = staff;
    let served: number | undefined;
    super(staff, async () => {
      const { term } = crew;
      if (term === undefined) return undefined;
      const next = await task(term !== served);
      served = term;
      return next;
    });
    this.#crew = crew;
    crew.onChange(() => this.#isWanted && this.set(clock.now()));
  }

  override set(time: number): void {
    this.#isWanted = true;
    if (this.#crew.isOnDuty) super.set(time);
  }
}
