import type { Clock } from "../runner/index.js";
import { Outage } from "../store/index.js";

const PAUSE = { first: 50, longest: 2000 };

/** Tries `action` again for as long as the database is out. `onOutage` hears of each failure, and can throw to give up. */
export async function despiteOutages<T>(
  clock: Clock,
  action: () => Promise<T>,
  onOutage?: (outage: Outage) => void,
): Promise<T> {
  for (let pause = PAUSE.first; ; pause = Math.min(pause * 2, PAUSE.longest)) {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof Outage)) throw error;
      onOutage?.(error);
      await new Promise<void>((resolve) => clock.at(clock.now() + pause, resolve));
    }
  }
}
