import { field } from "../../definitions/index.js";
import { type QueueDefinition, checkQueue, isGeneric, mentionsInQueue, queueKeys } from "../../scheduler/index.js";
import type { Kind } from "../kind.js";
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
