import { formatSize } from "../../definitions/index.js";
import { backUp } from "../../host/index.js";
import { type DataOptions, whereOf } from "../support/data-options.js";
import { plural } from "../support/terminal.js";

export async function backup(file: string, options: DataOptions): Promise<void> {
  const { rows, bytes } = await backUp(whereOf(options), file);
  process.stdout.write(
    `Wrote ${file}: ${plural(rows, "row")}, ${formatSize(bytes)}.\nIt does not hold the secret key, without which it cannot be restored.\n`,
  );
}
