import { type Day, instantAt, localTime } from "../calendar/index.js";

/** Where and when one business day gives way to the next. */
export interface BusinessClock {
  readonly zone: string;
  /** Milliseconds since midnight. */
  readonly newDay: number;
}

/** When a wall-clock time comes within a business day: before `newDay`, that is on the next calendar day. */
export function timeOn(day: Day, time: number, { zone, newDay }: BusinessClock): number {
  return instantAt(time < newDay ? day + 1 : day, time, zone);
}

export function startOf(day: Day, clock: BusinessClock): number {
  return timeOn(day, clock.newDay, clock);
}

export function businessDayAt(instant: number, clock: BusinessClock): Day {
  const { day } = localTime(instant, clock.zone);
  // By instants, since the wall clock can pass `newDay` twice.
  return clock.newDay === 0 || instant >= startOf(day, clock) ? day : day - 1;
}
