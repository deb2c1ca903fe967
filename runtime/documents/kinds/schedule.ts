import type * as z from "zod";
import { checkScheduleDefinition, rulesOf, scheduleKeys, scheduleReferences } from "../../calendar/index.js";
import { field } from "../../definitions/index.js";
import type { Kind } from "../kind.js";
import { checkScheduleDocumentIn } from "../schedules.js";
import { checkNamed, header } from "./header.js";

export { almanacOf, checkScheduleIn } from "../schedules.js";

export const scheduleSchema = field.keys({ ...header("schedule"), ...scheduleKeys });

export const scheduleKind: Kind<z.output<typeof scheduleSchema>> = {
  name: "schedule",
  noun: "schedule",
  schema: scheduleSchema,
  passesChangesOn: true,

  read(place) {
    const definition = checkNamed(place, scheduleSchema);
    if (definition) checkScheduleDefinition(definition, place);
    return definition;
  },

  references: (definition) => rulesOf(definition).flatMap(([rule, path]) => scheduleReferences(rule, ...path)),
  check: checkScheduleDocumentIn,
};
