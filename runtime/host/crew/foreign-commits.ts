import { DutyAlarm, type Staff } from "./duty-alarm.js";

/** However busy the others are, the host on duty reads no more often than this. */
const BETWEEN_LOOKS = 200;

/** On the host on duty, `look` is called soon after each commit of another process. */
export function afterForeignCommits(staff: Staff, look: () => void): DutyAlarm {
  const { store, clock } = staff;
  let lookedAt = 0;
  const alarm = new DutyAlarm(staff, () => {
    lookedAt = clock.now();
    look();
    return Promise.resolve(undefined);
  });
  store.onForeignCommit(() => alarm.set(Math.min(lookedAt, clock.now()) + BETWEEN_LOOKS));
  return alarm;
}
