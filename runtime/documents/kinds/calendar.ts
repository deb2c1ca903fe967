import { type CalendarDefinition, calendarKeys, calendarReferences, checkCalendar } from "../../calendar/index.js";
import { field } from "../../definitions/index.js";
import type { Kind } from "../kind.js";
import { checkCalendarIn } from "../schedules.js";
import { calendarFiles } from "./calendar-files.js";
import { checkNamed, header } from "./header.js";

export const calendarSchema = field.keys({ ...header("calendar"), ...calendarKeys });

export const calendarKind: Kind<CalendarDefinition> = {
  name: "calendar",
  noun: "calendar",
  schema: calendarSchema,
  passesChangesOn: true,
  files: calendarFiles,

  read(place) {
    const definition = checkNamed(place, calendarSchema);
    if (definition) checkCalendar(definition, place);
    return definition;
  },

  references: calendarReferences,
  check: checkCalendarIn,
};
