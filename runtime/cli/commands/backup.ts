import { formatSize } from "../../definitions/index.js";
import { backUp } from "../../host/index.js";
import { type DataOptions, whereOf } from "../support/data-options.js";
import { plural } from "../support/terminal.js";

export async function backup(file: string, options: DataOptions): Promise<void> {
  const { rows, bytes, move } = await backUp(whereOf(options), file);
  process.stdout.write(
    `Wrote ${file}: ${plural(rows, "row")}, ${formatSize(bytes)}.\nIt does not hold the secret key, without which it cannot be restored.\n`,
  );
  if (move)
    process.stderr.write(
      `Warning: this is the data as it was at ${move.at}, before its move to ${move.to}. For today's, name that with --database.\n`,
    );
}
