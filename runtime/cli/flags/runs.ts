import type { Command } from "commander";
import type { AbortOptions } from "../commands/abort.js";
import type { LogsOptions } from "../commands/logs.js";
import type { RestartOptions } from "../commands/restart.js";
import type { RunsOptions } from "../commands/runs.js";
import type { SubmitOptions } from "../commands/submit.js";
import { repeatable } from "../support/flags.js";
import type { HostOptions } from "../support/host-client.js";
import { command, patienceFlag } from "./client-command.js";

const ID = "the run's id";

export function addRunCommands(jobwright: Command): void {
  command(jobwright, "submit", "start a run on a host, and print its id")
    .argument("[job]", "a stored job")
    .option("--folder <name>", "a folder, whose jobs start as one folder run")
    .option("--plugin <name>", "a stored plug-in, in place of a job")
    .option("--connection <name>", "a stored connection for --plugin")
    .addOption(repeatable("--set <name=value>", "an attribute of the job; repeat it for a list"))
    .addOption(repeatable("--file <name=path>", "an attribute whose value is the text of a file"))
    .addOption(repeatable("--var <name=value>", "a variable of the job or folder, as plain text"))
    .option("--date <date>", "its business date, as YYYY-MM-DD (default: today's)")
    .option("--cycle <id>", "its cycle (default: its business date)")
    .option("--queue <name>", "in place of the queue that its documents name")
    .option("--every-member", "run it once on each member of its queue")
    .option("--available", "with --every-member: leave out the members that cannot take it now")
    .option("--run-now", "do not wait for its time, its window, its needs or an earlier run")
    .option("--key <key>", "an idempotency key: the same key gives the same run")
    .option("--callback <url>", "gets a signed POST when the run ends")
    .option("--hold", "start it only once it is released")
    .option("--wait", "print its output, exit with its result, and abort it on a signal")
    .addOption(patienceFlag())
    .action(async (job: string | undefined, options: SubmitOptions) => {
      process.exitCode = await (await import("../commands/submit.js")).submit(job, options);
    });

  command(jobwright, "runs", "list a host's runs, newest first, or show one")
    .argument("[id]", ID)
    .option("--job <name>", "only this job's")
    .option("--folder <name>", "only those of this folder as a whole")
    .option("--folder-run <id>", "only those that are directly part of this folder run")
    .option("--date <date>", "only those of this business date")
    .option("--cycle <id>", "only those of this cycle")
    .option("--plugin <name>", "only this plug-in's")
    .option("--worker <name>", "only this worker's; it needs --date, --job, or --status waiting,running")
    .option("--queue <name>", "only those that were sent to this queue")
    .addOption(repeatable("--status <statuses>", "only these, such as failed,interrupted"))
    .option("--limit <count>", "the most to list (default: 20)")
    .action(async (id: string | undefined, options: RunsOptions) => {
      process.exitCode = await (await import("../commands/runs.js")).runs(id, options);
    });

  command(jobwright, "logs", "print a run's output", { json: false })
    .argument("<id>", ID)
    .option("-f, --follow", "go on until the run has ended")
    .addOption(patienceFlag())
    .action(async (id: string, options: LogsOptions) => {
      process.exitCode = await (await import("../commands/logs.js")).logs(id, options);
    });

  command(jobwright, "abort", "abort a run")
    .argument("<id>", ID)
    .option("--force", "if it is being aborted already, also stop what is cleaning up")
    .option("--wait", "return only once it has ended")
    .addOption(patienceFlag())
    .action(async (id: string, options: AbortOptions) => {
      process.exitCode = await (await import("../commands/abort.js")).abort(id, options);
    });

  for (const [name, action, description] of [
    ["hold", "hold", "keep a run from making any further call"],
    ["release", "release", "let a held run go on"],
    ["confirm", "confirm", "start a run that waits for confirmation"],
    ["run-now", "runNow", "start a run without waiting for its time or its needs"],
    ["set-ok", "setOk", "count a run as having ended well"],
  ] as const) {
    command(jobwright, name, description)
      .argument("<id>", ID)
      .action(async (id: string, options: HostOptions) => {
        process.exitCode = await (await import("../commands/operate.js")).operate(action, id, options);
      });
  }

  command(jobwright, "restart", "make another attempt of a run, from its failed step and checkpoint")
    .argument("<id>", ID)
    .option("--from <step>", "begin anew at this step")
    .option("--latest-connection", "use the connection as it is now")
    .option("--wait", "print its output, exit with its result, and abort it on a signal")
    .addOption(patienceFlag())
    .action(async (id: string, options: RestartOptions) => {
      process.exitCode = await (await import("../commands/restart.js")).restart(id, options);
    });
}
