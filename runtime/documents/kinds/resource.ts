import type * as z from "zod";
import { field } from "../../definitions/index.js";
import type { Kind } from "../kind.js";
import { checkNamed, header } from "./header.js";

export const resourceSchema = field.keys({
  ...header("resource"),
  count: field.optional(field.count(), "How many there are. Default: no limit, so that only an exclusive use waits."),
});

export const resourceKind: Kind<z.output<typeof resourceSchema>> = {
  name: "resource",
  noun: "resource",
  schema: resourceSchema,
  read: (place) => checkNamed(place, resourceSchema),
};
