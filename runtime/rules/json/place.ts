import { isContainer, isObject, type JsonValue } from "./value.js";

/** A value and the way to it. */
export interface Place {
  readonly value: JsonValue;
  readonly parent?: Place;
  /** Its name or index in the parent. The root has none, and nor has a length or a name. */
  readonly key?: string | number;
}

/** The object whose members are the siblings of `place`: its parent or, for a scalar, the one that holds its list. */
export function siblingHolder(place: Place): Place | undefined {
  let holder = place.parent;
  while (holder !== undefined && !isObject(holder.value)) {
    if (isContainer(place.value)) return undefined;
    holder = holder.parent;
  }
  return holder;
}
