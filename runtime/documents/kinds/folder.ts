import type * as z from "zod";
import { checkTime } from "../../calendar/index.js";
import { field } from "../../definitions/index.js";
import { checkScheduling, folderKeys, mentionsIn } from "../../scheduler/index.js";
import type { Kind } from "../kind.js";
import { checkNamed, header } from "./header.js";
import { checkMonitorScripts } from "./job.js";
import { checkSchedulingIn } from "./scheduling.js";

export const folderSchema = field.keys({ ...header("folder"), ...folderKeys });

export const folderKind: Kind<z.output<typeof folderSchema>> = {
  name: "folder",
  noun: "folder",
  schema: folderSchema,

  read(place) {
    const definition = checkNamed(place, folderSchema);
    if (!definition) return undefined;
    checkScheduling(definition, place, "folder");
    checkMonitorScripts(definition, place);
    if (definition.newDay !== undefined) checkTime(definition.newDay, place.at("newDay"));
    return definition;
  },

  references: mentionsIn,
  check: checkSchedulingIn,
};
