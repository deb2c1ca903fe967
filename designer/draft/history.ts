const DEPTH = 500;
const PAUSE = 1000;

/** Undo and redo over immutable states. */
export class History<State> {
  #past: State[] = [];
  #future: State[] = [];
  #burst: { readonly name: string; readonly time: number } | undefined;

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Changes of one `burst` that follow each other without a pause are undone as one. */
  record(before: State, time: number, burst?: string): void {
    const goesOn = burst !== undefined && this.#burst?.name === burst && time - this.#burst.time < PAUSE;
    if (!goesOn) this.#past = [...this.#past.slice(1 - DEPTH), before];
    this.#future = [];
    this.#burst = burst === undefined ? undefined : { name: burst, time };
  }

  undo(present: State): State | undefined {
    return this.#step(this.#past, this.#future, present);
  }

  redo(present: State): State | undefined {
    return this.#step(this.#future, this.#past, present);
  }

  #step(from: State[], to: State[], present: State): State | undefined {
    this.#burst = undefined;
    if (from.length > 0) to.push(present);
    return from.pop();
  }
}
