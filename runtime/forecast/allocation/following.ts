// Whether a run waits for its planned member while another has room.
//
// Nobody knows when the planned one will have room, but the plan knows what going elsewhere costs: the longer run there,
// and the delay to the work that is fixed there. The run waits that long and no longer. So it never waits between equal
// members, and a wait that comes to nothing at most doubles what it loses.

export interface Alternative {
  readonly member: string;
  /** In milliseconds: how long the run takes there, and what is lost if it goes there and not where it was planned. */
  readonly length: number;
  readonly loss: number;
}

export interface Acceptance {
  /** The members that the run takes now, the best first. */
  readonly members: readonly string[];
  /** The wait after which it takes more. */
  readonly patience: number;
}

/** No wait is worth a loss below this, or below this share of the run's length. */
const LEAST_LOSS = 5000;
const LEAST_SHARE = 0.1;
/** Members whose losses lie this close are accepted together, so that a run is woken only a few times. */
const ALIKE = 1.5;

/** `waited` is how long the run has been in the queue. */
export function followPlan(planned: string, alternatives: readonly Alternative[], waited: number): Acceptance {
  const others = alternatives.filter(({ member }) => member !== planned).sort((a, b) => a.loss - b.loss);
  const members = [planned];
  let step = 0;
  for (const { member, length, loss } of others) {
    if (loss > Math.max(step * ALIKE, LEAST_LOSS, length * LEAST_SHARE)) step = loss;
    if (step > waited) return { members, patience: step };
    members.push(member);
  }
  return { members, patience: Infinity };
}
