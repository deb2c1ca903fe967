import type { Temporal } from "temporal-polyfill";
import type { ArithmeticContext } from "../../calendar/index.js";
import type { Culture } from "./time/culture.js";
import { cultureOf } from "./time/locale.js";
import { type Moment, momentAt } from "./time/moment.js";
import { readDay } from "./time/read-date.js";
import type { Resolved } from "./value.js";

export interface ExpressionContext {
  /** Milliseconds since the epoch. */
  readonly now: number;
  /** An IANA name. */
  readonly zone: string;
  /** A language tag. US English by default. */
  readonly locale?: string;
  /** Written by an author, so their values hold expressions too. */
  readonly variables?: Readonly<Record<string, string>>;
  /** It is asked before `variables`. */
  readonly source?: VariableSource;
  readonly facts?: RunFacts;
  /** The order date, as YYYY-MM-DD. By default the date of `now` in `zone`. */
  readonly businessDate?: string;
  /** What `%%GETENV` can read. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** For `%%$WCALC`. The date is YYYY-MM-DD; undefined means that there is no such calendar. */
  readonly isWorkingDay?: (calendar: string, date: string) => boolean | undefined;
}

export interface VariableSource {
  /** An author's text, or a value that needs no working out. */
  find(name: string): string | Resolved | undefined;
  /** Hears of each variable that is used. */
  keep(name: string, value: Resolved): void;
  /** For suggestions. */
  names(): readonly string[];
}

/** What only a scheduler knows of a run. They are functions because few runs ask. */
export interface RunFacts {
  /** Such as `%%JOBNAME`. */
  text(name: string): string | undefined;
  /** As YYYY-MM-DD: the server's working day, or the scheduled date before or after the order date. */
  date(which: "server" | "previous" | "next"): string | undefined;
  /** What date arithmetic counts by: the job's own schedule, but with this calendar if one is named. */
  arithmetic(calendar: string | undefined): ArithmeticContext;
}

/** A context as functions see it. Loading a zone or a locale is slow, so each waits until an expression needs it. */
export class Surroundings {
  readonly context: ExpressionContext;
  #now: Moment | undefined;

  constructor(context: ExpressionContext) {
    this.context = context;
  }

  get now(): Moment {
    return (this.#now ??= momentAt(this.context.now, this.context.zone));
  }

  get businessDate(): Temporal.PlainDate {
    const { businessDate } = this.context;
    return businessDate === undefined ? this.now.toPlainDate() : readDay(businessDate);
  }

  get culture(): Culture {
    return cultureOf(this.context.locale);
  }
}

/** Never an inherited property, such as `constructor`. */
export function ownValue<T>(record: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return record !== undefined && Object.hasOwn(record, name) ? record[name] : undefined;
}
