/** The database cannot be used for now. */
export class Outage extends Error {
  readonly full: boolean;

  constructor(full: boolean, cause: unknown) {
    super(full ? "the disk of the database is full" : "the database does not answer", { cause });
    this.full = full;
  }
}

/** The others have given this process up, so it may write nothing until it has joined them again. */
export class Unseated extends Outage {
  constructor() {
    super(false, undefined);
    this.message = "this process was silent for too long, and has yet to join the others again";
  }
}
