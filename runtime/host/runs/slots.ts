/** Room for one call. */
export interface Need {
  readonly kind: "requests" | "commands";
  /** The calls that share a limit of their own, such as those of one connection. */
  readonly lane?: { readonly name: string; readonly limit: number };
}

interface Line {
  readonly need: Need;
  readonly priority: number;
  readonly ids: Set<string>;
}

export function sameNeed(a: Need | undefined, b: Need): boolean {
  return a?.kind === b.kind && a.lane?.name === b.lane?.name;
}

/**
 * Limits the calls under way. A run holds at most one slot, and one that waits is only an id in a line. The lines of one
 * priority take turns, so a connection that is slow or flooded holds up nobody else.
 */
export class Slots {
  readonly #limits: Readonly<Record<Need["kind"], number>>;
  readonly #onGrant: (id: string) => void;
  readonly #held = new Map<string, Need>();
  readonly #lanes = new Map<string, number>();
  /** In the order of their turns. */
  readonly #lines = new Map<string, Line>();
  readonly #lineOf = new Map<string, string>();
  readonly #waiters = new Map<string, () => void>();
  readonly used = { requests: 0, commands: 0 };

  constructor(limits: Readonly<Record<Need["kind"], number>>, onGrant: (id: string) => void) {
    this.#limits = limits;
    this.#onGrant = onGrant;
  }

  get waiting(): number {
    return this.#lineOf.size;
  }

  isInLine(id: string): boolean {
    return this.#lineOf.has(id);
  }

  /** The first of the stored runs that wait because the process has no slot of this kind left. */
  crowdedOut(kind: Need["kind"], count: number): string[] {
    const found: string[] = [];
    for (const { need, ids } of this.#lines.values()) {
      if (need.kind !== kind || this.shortage(need) !== "host") continue;
      for (const id of ids) {
        if (found.length >= count) return found;
        if (!this.#waiters.has(id)) found.push(id);
      }
    }
    return found;
  }

  heldBy(id: string): Need | undefined {
    return this.#held.get(id);
  }

  /** Which limit leaves no room. */
  shortage({ kind, lane }: Need): "lane" | "host" | undefined {
    if (lane && (this.#lanes.get(lane.name) ?? 0) >= lane.limit) return "lane";
    return this.used[kind] >= this.#limits[kind] ? "host" : undefined;
  }

  /** Whether or not there is room. */
  take(id: string, need: Need): void {
    const before = this.#held.get(id);
    this.#held.set(id, need);
    this.#count(need, 1);
    if (before) this.#free(before);
  }

  release(id: string): void {
    const need = this.#held.get(id);
    this.#held.delete(id);
    if (need) this.#free(need);
  }

  /** `onGrant` is called once the run holds a slot. An urgent one has a line of its own, which is short. */
  queue(id: string, need: Need, urgent: boolean, priority = 0): void {
    const key = `${need.kind} ${String(urgent)} ${priority} ${need.lane?.name ?? ""}`;
    // The latest limit of the lane holds.
    this.#lines.set(key, { need, priority, ids: (this.#lines.get(key)?.ids ?? new Set<string>()).add(id) });
    this.#lineOf.set(id, key);
    this.#grant();
  }

  /** As `queue`, for a run that stays in memory. It also settles if the run leaves the line. */
  wait(id: string, need: Need): Promise<undefined> {
    return new Promise((resolve) => {
      this.#waiters.set(id, () => resolve(undefined));
      this.queue(id, need, false);
    });
  }

  leaveLine(id: string): void {
    this.#waiters.get(id)?.();
    this.#waiters.delete(id);
    const key = this.#lineOf.get(id);
    if (key === undefined) return;
    const ids = this.#lines.get(key)?.ids;
    this.#lineOf.delete(id);
    if (ids?.delete(id) && ids.size === 0) this.#lines.delete(key);
  }

  #free(need: Need): void {
    this.#count(need, -1);
    this.#grant();
  }

  #count({ kind, lane }: Need, by: number): void {
    this.used[kind] += by;
    if (!lane) return;
    const count = (this.#lanes.get(lane.name) ?? 0) + by;
    if (count === 0) this.#lanes.delete(lane.name);
    else this.#lanes.set(lane.name, count);
  }

  #grant(): void {
    if (this.#lines.size === 0) return;
    const priorities = new Set(Array.from(this.#lines.values(), ({ priority }) => priority));
    for (const priority of [...priorities].sort((a, b) => b - a)) this.#grantAt(priority);
  }

  #grantAt(priority: number): void {
    // A line that has had its turn goes to the back, where this loop meets it again.
    for (const [key, line] of this.#lines) {
      const [id] = line.ids;
      if (id === undefined || line.priority !== priority || this.shortage(line.need)) continue;
      const waits = this.#waiters.has(id);
      this.leaveLine(id);
      if (this.#lines.delete(key)) this.#lines.set(key, line);
      this.take(id, line.need);
      if (!waits) this.#onGrant(id);
    }
  }
}
