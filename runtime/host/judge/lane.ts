import { Chamber } from "./chamber.js";

export interface LaneLimits {
  /** Processes at once. */
  readonly width: number;
  /** Bytes, for each. */
  readonly memory: number;
  /** Milliseconds after which one without work ends. */
  readonly idle: number;
}

interface Waiter {
  readonly owner: string;
  readonly admit: () => void;
}

/** A few judging processes. A free one goes to the owner that holds the fewest, so no plug-in can crowd out the rest. */
export class Lane {
  readonly #limits: LaneLimits;
  readonly #waiting = new Set<Waiter>();
  readonly #admitted = new Set<Waiter>();
  readonly #idle = new Map<Chamber, NodeJS.Timeout>();

  constructor(limits: LaneLimits) {
    this.#limits = limits;
  }

  /** `signal` takes it out of the line, or ends its process. It then throws the signal's reason. */
  async use<T>(owner: string, signal: AbortSignal, action: (chamber: Chamber) => Promise<T>): Promise<T> {
    let waiter: Waiter | undefined, chamber: Chamber | undefined;
    try {
      await new Promise<void>((admit) => {
        signal.onabort = () => (chamber ? chamber.close(signal.reason) : admit());
        this.#waiting.add((waiter = { owner, admit }));
        this.#admitNext();
      });
      signal.throwIfAborted();
      return await action((chamber = this.#take()));
    } finally {
      signal.onabort = null;
      if (chamber?.isOpen) this.#rest(chamber);
      for (const set of [this.#waiting, this.#admitted]) set.delete(waiter as Waiter);
      this.#admitNext(owner);
    }
  }

  closeIdle(): void {
    for (const chamber of this.#idle.keys()) this.#end(chamber);
  }

  /** The owner that has just had its turn counts as still holding it. */
  #admitNext(last?: string): void {
    if (this.#admitted.size >= this.#limits.width) return;
    const holders = [last, ...Array.from(this.#admitted, ({ owner }) => owner)];
    const held = ({ owner }: Waiter): number => holders.filter((holder) => holder === owner).length;
    let next: Waiter | undefined;
    for (const waiter of this.#waiting) if (!next || held(waiter) < held(next)) next = waiter;
    if (!next) return;
    this.#waiting.delete(next);
    this.#admitted.add(next);
    next.admit();
  }

  #take(): Chamber {
    for (const [chamber, timer] of this.#idle) {
      clearTimeout(timer);
      this.#idle.delete(chamber);
      if (chamber.isOpen) return chamber;
    }
    return new Chamber(this.#limits.memory);
  }

  #rest(chamber: Chamber): void {
    this.#idle.set(
      chamber,
      setTimeout(() => this.#end(chamber), this.#limits.idle),
    );
  }

  #end(chamber: Chamber): void {
    clearTimeout(this.#idle.get(chamber));
    this.#idle.delete(chamber);
    chamber.close();
  }
}
