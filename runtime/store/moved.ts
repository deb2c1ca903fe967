// The mark that a move leaves in the SQLite file. While it is there no host starts on that file, since each schedule
// would then run in both databases.
import { Refusal } from "../definitions/index.js";
import { readFact, writeFact } from "./queries/facts.js";
import type { Database } from "./tables.js";

export interface Move {
  /** The target has it too, once it has committed. */
  readonly id: string;
  /** The target's address and name, without its login. */
  readonly to: string;
  /** An ISO time. */
  readonly at: string;
  /** False while it is not known whether the target has committed. */
  readonly isDone: boolean;
}

export async function readMove(db: Database): Promise<Move | undefined> {
  const fact = await readFact(db, "movedTo");
  return fact === undefined ? undefined : (JSON.parse(fact) as Move);
}

export function writeMove(tx: Database, move: Move): Promise<void> {
  return writeFact(tx, "movedTo", JSON.stringify(move));
}

export function movedAway(folder: string, { to, at, isDone }: Move): Refusal {
  const back = (source: string): string =>
    `To go back to SQLite, stop all hosts and workers, take a "jobwright backup" of ${source}, and restore it into a new data folder.`;
  return isDone
    ? new Refusal(`the data in ${folder} was moved to the PostgreSQL database ${to} at ${at}`, {
        fix: `Start the host with that --database. ${back("that database, or of this folder if it is lost")}`,
      })
    : new Refusal(`the move of the data in ${folder} to the PostgreSQL database ${to} was cut short`, {
        fix: `Run "jobwright move" again, with that --database. ${back("this folder")}`,
      });
}
