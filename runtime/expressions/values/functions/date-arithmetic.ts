// `${<EOBM/-BDAY=2>}`, perhaps with a calendar's name before the last brace. No shell or markup has a use for `${<`.
import { computeDay, formatDay, parseDay, readArithmetic } from "../../../calendar/index.js";
import { Refusal } from "../../../definitions/index.js";
import { quote } from "../quote.js";
import { type Builtin, builtin } from "./builtin.js";

/** Only with a base, so that a placeholder such as `${<name>}` stays text. */
export const DATE_ARITHMETIC =
  /\$\{(<(?:TODAY|YESTERDAY|TOMORROW|[BE]O[FB]{0,2}[WMQY])(?:\/[^<>{}\n]{0,400})?>)(?: ([^${}\n]{1,200}))?\}/y;

/** Throws a Refusal if `text` is not valid. */
export function dateArithmetic(text: string, calendar: string | undefined): Builtin {
  const { isBusiness, steps } = readArithmetic(text);
  const countsWorkingDays = isBusiness || steps.some(({ name }) => name === "BDAY");
  return builtin({
    name: text,
    parameters: [],
    apply(_, { context: { facts }, businessDate }) {
      const reckoning = facts?.arithmetic(calendar);
      if (calendar !== undefined && !reckoning?.calendar)
        throw new Refusal(`there is no calendar ${quote(calendar)}`, { fix: "Define it, or correct the name." });
      if (countsWorkingDays && !reckoning?.calendar)
        throw new Refusal(`${text} needs a calendar of working days`, { fix: `Name one, as in \${${text} bank}.` });
      return formatDay(computeDay(text, parseDay(businessDate.toString()) as number, reckoning));
    },
  });
}
