// What an operator has changed in a run that waits. It is kept apart, so that it also holds over newer documents.
import type { Need } from "./needs.js";
import type { Order, Terms } from "./terms.js";

/** Rows outlive releases: a key that is added here must be optional. */
export interface Edits {
  readonly priority?: number;
  readonly queue?: string;
  /** With null, it has no such time. */
  readonly notBefore?: number | null;
  /** When `notBefore` was set. A run that was brought forward has not been due since before that. */
  readonly retimedAt?: number;
  /** The names of the jobs, folders and events that it no longer waits for. */
  readonly dropped?: readonly string[];
  /** Null takes away one that was given. */
  readonly variables?: Readonly<Record<string, string | null>>;
}

export function nameOfNeed(need: Need): string | undefined {
  return need.kind === "run" ? need.of.name : need.kind === "event" ? need.event : undefined;
}

export function editedTerms(terms: Terms, { priority, queue, notBefore, dropped = [] }: Edits): Terms {
  return {
    ...terms,
    priority: priority ?? terms.priority,
    queue: queue ?? terms.queue,
    notBefore: notBefore === undefined ? terms.notBefore : (notBefore ?? undefined),
    needs: terms.needs && without(terms.needs, dropped),
  };
}

/** A need that is dropped counts as met. Undefined if that leaves nothing to wait for. */
function without(need: Need, dropped: readonly string[]): Need | undefined {
  if (!("needs" in need)) return dropped.includes(nameOfNeed(need) ?? "") ? undefined : need;
  const needs = need.needs.flatMap((each) => without(each, dropped) ?? []);
  const holds = need.kind === "any" ? needs.length < need.needs.length : needs.length === 0;
  return holds ? undefined : { kind: need.kind, needs };
}

export function editedOrder(order: Order, { variables, queue }: Edits): Order {
  const moved = queue === undefined ? order : { ...order, queue, member: undefined };
  return variables ? { ...moved, values: patched(order.values, variables) } : moved;
}

/** Null takes a name away. */
export function patched(
  values: Readonly<Record<string, string>> | undefined,
  patch: Readonly<Record<string, string | null>>,
): Record<string, string> {
  return Object.fromEntries(
    Object.entries({ ...values, ...patch }).filter((entry): entry is [string, string] => entry[1] !== null),
  );
}

/** What passes to a run from the edits of the folder runs around it, from the outside in. Its own come first. */
export function inheritedEdits(around: readonly Edits[], own: Edits = {}): Edits & { readonly postponedTo: number } {
  const all = [...around, own];
  const variables = all.flatMap((edits) => Object.entries(edits.variables ?? {}));
  return {
    priority: all.findLast(({ priority }) => priority !== undefined)?.priority,
    variables: variables.length > 0 ? Object.fromEntries(variables) : undefined,
    postponedTo: Math.max(0, ...around.flatMap(({ notBefore, retimedAt }) => [notBefore ?? 0, retimedAt ?? 0])),
  };
}
