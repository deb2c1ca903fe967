import type { Command } from "commander";
import type { EditOptions } from "../commands/edit-run.js";
import type { SlasOptions } from "../commands/slas.js";
import { repeatable } from "../support/flags.js";
import { command } from "./client-command.js";

export function addSlaCommands(jobwright: Command): void {
  command(jobwright, "edit-run", "change a run that has yet to start")
    .argument("<id>", "the run's id")
    .addOption(repeatable("--set <name=value>", "an attribute of the job; repeat it for a list"))
    .addOption(repeatable("--unset <name>", "take back an attribute that the run was given"))
    .addOption(repeatable("--var <name=value>", "a variable, as plain text"))
    .addOption(repeatable("--unset-var <name>", "take back a variable that the run was given"))
    .option("--priority <number>", "from -1000 to 1000")
    .option(
      "--not-before <time>",
      'such as 2027-01-29T18:00, on this machine\'s clock unless it has an offset; or "none"',
    )
    .option("--queue <name>", "send it to this queue, in place of its own")
    .option("--latest", "take its documents as they are now")
    .addOption(repeatable("--drop-need <name>", "do not wait for this job, folder or event"))
    .action(async (id: string, options: EditOptions) => {
      process.exitCode = await (await import("../commands/edit-run.js")).editRun(id, options);
    });

  command(jobwright, "slas", "list the current SLAs, or show those of a run with their critical paths")
    .argument("[id]", "a run's id")
    .option("--ended", "those that have a result, the latest first")
    .option("--job <name>", "only this job's")
    .option("--folder <name>", "only those of this folder as a whole")
    .option("--limit <count>", "the most to list (default: 100)")
    .action(async (id: string | undefined, options: SlasOptions) => {
      process.exitCode = await (await import("../commands/slas.js")).slas(id, options);
    });
}
