import { Refusal, formatSize } from "../../definitions/index.js";

/** How much rules may keep, in characters, where the state is stored and loaded again and again. */
export interface Room {
  /** In all parameters together. */
  readonly parameters: number;
  /** As secrets, from one reply. */
  readonly secrets: number;
}

const FIX = 'Keep a part of it, or write the reply to a file with "save".';

/** Throws a Refusal unless `name` can take `value`. `secrets` is how much the reply has given of those, with it. */
export function checkRoom(
  room: Room,
  parameters: Readonly<Record<string, string>>,
  name: string,
  value: string,
  secrets: number,
): void {
  const refusal = (what: string, limit: number): Refusal =>
    new Refusal(`"${name}" cannot be kept: ${what} would pass the limit of ${formatSize(limit)}`, { fix: FIX });
  if (secrets > room.secrets) throw refusal("the secrets from one reply", room.secrets);
  let total = value.length;
  for (const other in parameters) if (other !== name) total += parameters[other]?.length ?? 0;
  if (total > room.parameters) throw refusal("the run's parameters", room.parameters);
}
