import { type Place, field, isMap, toData } from "../../definitions/index.js";
import {
  type QueueDefinition,
  checkQueue,
  definitionOf,
  isGeneric,
  mentionsInQueue,
  queueKeys,
} from "../../scheduler/index.js";
import type { Kind, World } from "../kind.js";
import { checkNamed, header } from "./header.js";
import { commandPlugin } from "./job.js";
import { checkProvider, providerReferences } from "./managed.js";

export const queueSchema = field.keys({ ...header("queue"), ...queueKeys });

export const queueKind: Kind<QueueDefinition> = {
  name: "queue",
  noun: "queue",
  schema: queueSchema,
  // Or whoever may not use a worker's queue could write another for it.
  // A machine gets the installation's key, so choosing its image is as good as having that.
  adminKey: ["worker", "managed"],
  // It runs on every member, in no job.
  adminKeyIn(document) {
    const { characteristics } = toData(document) as Partial<QueueDefinition>;
    return Object.values(characteristics ?? {}).some(isMap) ? "command" : undefined;
  },

  read(place) {
    const definition = checkNamed(place, queueSchema);
    if (!definition) return undefined;
    checkQueue(definition, place);
    for (const [name, written] of Object.entries(definition.characteristics ?? {}))
      if (typeof written !== "string") commandPlugin(place.at("characteristics", name), "characteristic");
    return definition;
  },

  references: (definition) => [...mentionsInQueue(definition), ...providerReferences(definition.managed)],

  check(document, world) {
    const { definition, place } = document;
    if (definition?.managed) checkProvider(document, definition.managed, world);
    const members = definition?.members ?? [];
    if (definition?.variables) checkOverrides(definition, place, world);
    for (const [index, name] of members.entries()) {
      const member = world.get(queueKind, name)?.definition;
      const at = place.at("members", index);
      if (member && isGeneric(member))
        at.error(`the queue "${name}" is a generic queue, so it cannot be a member`, { fix: "Name its members." });
      else if (member && member.limit === undefined && definition?.algorithm === "sequential" && members[index + 1])
        at.warn(`the queue "${name}" has no limit, so those after it get runs only while it cannot take them`);
    }
  },
};

/** Only a member comes before a generic queue. */
function checkOverrides({ variables = {}, members = [] }: QueueDefinition, place: Place, world: World): void {
  for (const [name, written] of Object.entries(variables)) {
    const { locked, required } = definitionOf(written);
    for (const member of locked || required ? members : []) {
      const own = world.get(queueKind, member)?.definition;
      const overrides = Object.hasOwn(own?.variables ?? {}, name);
      if (locked && overrides)
        place
          .at("variables", name, "locked")
          .key.error(`"${name}" is locked here, so the queue "${member}" cannot set it`, {
            fix: "Remove the one, or unlock the other.",
          });
      else if (required && own && !overrides)
        place
          .at("variables", name, "required")
          .key.error(`"${name}" is required here, but the queue "${member}" does not set it`);
    }
  }
}
