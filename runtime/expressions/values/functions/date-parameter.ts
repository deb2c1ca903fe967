import type { Surroundings } from "../context.js";
import { compileFormat } from "../time/format.js";
import { add } from "../time/moment.js";
import { readWholeNumber } from "./parameters.js";

/** A bar before anything that starts like a number, so that `|-3O` is refused while `yyyy|MM` keeps its bar. */
const DAYS = /(?<!\\)\| *([-+\d][^|'"]*)$/;

/** The value of a `@@DT` variable, whose definition is a date format and perhaps `|days`. */
export function dateParameter(definition: string, { now, culture }: Surroundings): string {
  const days = DAYS.exec(definition);
  const write = compileFormat(definition.slice(0, days?.index), culture);
  return write(add(now, readWholeNumber(days?.[1] ?? "0"), "day"));
}
