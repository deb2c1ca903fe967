import { Refusal } from "../../definitions/index.js";
import { move } from "../../host/index.js";
import { type DataOptions, whereOf } from "../support/data-options.js";
import { plural } from "../support/terminal.js";

export async function moveData(options: DataOptions): Promise<void> {
  const { folder, database } = whereOf(options);
  if (database === undefined) {
    throw new Refusal("a move needs the PostgreSQL database to move to", {
      fix: "Name an empty one with --database or JOBWRIGHT_DATABASE.",
    });
  }
  const { rows, to, at } = await move({ folder, database });
  const outcome =
    rows === undefined ? `The data was moved to ${to} already, at ${at}.` : `Moved ${plural(rows, "row")} to ${to}.`;
  process.stdout.write(
    `${outcome}\nStart the host on ${folder} with that --database, before any other host or worker. They need its secret key.\n`,
  );
}
