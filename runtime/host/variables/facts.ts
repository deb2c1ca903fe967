// What only the host can tell a run's expressions.
import { hostname, userInfo } from "node:os";
import { type ArithmeticContext, type Day, formatDay, parseDay } from "../../calendar/index.js";
import { folderOf } from "../../documents/index.js";
import type { RunFacts } from "../../expressions/index.js";
import { type Scheduled, type Site, Timing, businessDayAt } from "../../scheduler/index.js";

export interface Circumstances {
  readonly site: Site;
  /** Its folders from the outside in, and then the job or folder. None for the run of a plug-in alone. */
  readonly levels: readonly Scheduled[];
  readonly id: string;
  readonly date: string | undefined;
  readonly attempt: number;
  readonly runAs: string | undefined;
  readonly now: number;
}

export class Facts implements RunFacts {
  readonly #run: Circumstances;

  constructor(run: Circumstances) {
    this.#run = run;
  }

  text(name: string): string | undefined {
    const { levels, id, attempt, runAs } = this.#run;
    const own = levels.at(-1)?.name;
    if (name === "JOBNAME") return own?.slice(own.lastIndexOf("/") + 1);
    if (name === "SCHEDTAB") return own && folderOf(own);
    if (name === "ORDERID") return id;
    if (name === "RUNCOUNT") return String(attempt);
    if (name === "OWNER") return runAs ?? ownUser();
    return name === "NODEID" ? hostname() : undefined;
  }

  date(which: "server" | "previous" | "next"): string | undefined {
    const { site, now } = this.#run;
    const day = which === "server" ? businessDayAt(now, site) : this.#scheduledDay(which);
    return day === undefined ? undefined : formatDay(day);
  }

  arithmetic(calendar: string | undefined): ArithmeticContext {
    const { site, levels } = this.#run;
    const own = site.almanac.arithmetic(levels.flatMap(({ schedule }) => (schedule ? [schedule] : [])).reverse());
    return calendar === undefined ? own : { ...own, calendar: site.almanac.calendar(calendar) };
  }

  #scheduledDay(which: "previous" | "next"): Day | undefined {
    const { site, levels, date = "" } = this.#run;
    const day = parseDay(date);
    if (day === undefined || levels.length === 0) return undefined;
    const schedule = Timing.of(levels, site).nearestSchedule;
    return which === "next" ? schedule?.nextDay(day) : schedule?.previousDay(day);
  }
}

function ownUser(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container's user can be a number without a name.
    return process.getuid?.().toString();
  }
}
