// Warns of calendars that run out, long after they were applied. When each warning is next due is a row, which moves in
// the commit of its event. So neither a restart nor a second host repeats one.
import { type CalendarWarning, type Day, HOUR, calendarWarning, formatDay, localTime } from "../calendar/index.js";
import { Refusal } from "../definitions/index.js";
import type { HostStatus } from "../protocol/index.js";
import { type Scope, documentNames, moveReminder, readReminders, recordEvent, removeReminder } from "../store/index.js";
import type { Alarm } from "./alarm.js";
import type { Catalog } from "./catalog/index.js";
import { DutyAlarm, type Staff } from "./crew/duty-alarm.js";
import type { Services } from "./services.js";

const TYPE = "calendar.running-out";
const FIRST_LOOK = 1000;
const ALL = 2 ** 31 - 1;
const [WEEK, MONTH] = [7, 30];

interface Ending extends CalendarWarning {
  readonly subject: string;
  readonly today: Day;
}

export class CalendarWatch {
  readonly #services: Services;
  readonly #catalog: Catalog;
  readonly #alarm: Alarm;

  constructor(services: Staff, catalog: Catalog) {
    this.#services = services;
    this.#catalog = catalog;
    this.#alarm = new DutyAlarm(services, () => this.#remind().then(() => services.clock.now() + HOUR));
  }

  start(): void {
    this.#alarm.set(this.#services.clock.now() + FIRST_LOOK);
  }

  stop(): Promise<void> {
    return this.#alarm.stop();
  }

  async warnings(scope?: Scope): Promise<HostStatus["warnings"]> {
    return (await this.#endings(scope)).map(({ subject, message, fix }) => ({ type: TYPE, subject, message, fix }));
  }

  async #endings(scope?: Scope): Promise<Ending[]> {
    const { store, clock } = this.#services;
    const names = await store.read((db) => documentNames(db, "calendar", ALL, scope));
    if (names.length === 0) return [];
    const { almanac, zone } = await this.#catalog.blueprints.site();
    const today = localTime(clock.now(), zone).day;
    return names.flatMap((name) => {
      try {
        const calendar = almanac.calendar(name);
        const warning = calendar && calendarWarning(calendar, today);
        return warning ? [{ ...warning, subject: `calendar/${name}`, today }] : [];
      } catch (error) {
        // The timetable reports what cannot be read.
        if (error instanceof Refusal) return [];
        throw error;
      }
    });
  }

  async #remind(): Promise<void> {
    const { store, clock, log } = this.#services;
    const endings = await this.#endings();
    const reminders = await store.read(readReminders);
    for (const ending of endings) {
      const { subject, message, fix, today } = ending;
      const lastDay = formatDay(ending.lastDay);
      const about = `${subject} ${lastDay}`;
      const due = reminders.get(about);
      reminders.delete(about);
      if (due !== undefined && due > formatDay(today)) continue;
      const isOurs = await store.write(async (tx) => {
        if (!(await moveReminder(tx, about, due, formatDay(nextReminder(ending))))) return false;
        const data = { lastDay, daysLeft: ending.lastDay - today, message };
        await recordEvent(tx, { at: clock.now(), type: TYPE, subject, data });
        return true;
      });
      if (isOurs) log.warn({ subject, lastDay }, `T${message.slice(1)}. ${fix}`);
    }
    const outdated = [...reminders.keys()].filter((about) => about.startsWith("calendar/"));
    await Promise.all(outdated.map((about) => store.write((tx) => removeReminder(tx, about))));
  }
}

/** Each month, then each week from the last month on, and on the first day after the end. */
function nextReminder({ today, lastDay }: Ending): Day {
  if (today > lastDay) return today + WEEK;
  return Math.min(today + MONTH, Math.max(lastDay - MONTH, today + WEEK), lastDay + 1);
}
