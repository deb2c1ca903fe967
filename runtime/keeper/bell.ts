/** Lets a loop sleep until there may be news. Once `silenced`, it never wakes, and holds no timer. */
export class Bell {
  #rung = false;
  #silenced = false;
  #wake: (() => void) | undefined;
  #timer: NodeJS.Timeout | undefined;

  readonly ring = (): void => {
    this.#rung = true;
    this.#wake?.();
  };

  /** Until it rings or has rung since the last wait, or for `longest` milliseconds. */
  wait(longest?: number): Promise<void> {
    return new Promise((resolve) => {
      if (this.#silenced) return;
      const wake = (): void => {
        clearTimeout(this.#timer);
        [this.#rung, this.#wake] = [false, undefined];
        resolve();
      };
      if (this.#rung) return wake();
      this.#wake = wake;
      if (longest !== undefined) this.#timer = setTimeout(wake, longest);
    });
  }

  /** Lets the event loop take a turn. */
  pause(): Promise<void> {
    return new Promise((resolve) => setImmediate(() => this.#silenced || resolve()));
  }

  silence(): void {
    clearTimeout(this.#timer);
    [this.#silenced, this.#wake] = [true, undefined];
  }
}
