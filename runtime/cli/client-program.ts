// The commands that call a host, and their flags. Each command's own file is loaded only when it runs.
import { type Command, Option } from "commander";
import type { AbortOptions } from "./commands/abort.js";
import type { ApplyOptions } from "./commands/apply.js";
import type { DatedEventOptions } from "./commands/dated-events.js";
import type { LogsOptions } from "./commands/logs.js";
import type { RestartOptions } from "./commands/restart.js";
import type { RunsOptions } from "./commands/runs.js";
import type { ResumeOptions } from "./commands/status.js";
import type { SubmitOptions } from "./commands/submit.js";
import type { CreateTokenOptions } from "./commands/token.js";
import type { TriggersOptions } from "./commands/triggers.js";
import type { SetUserOptions } from "./commands/user.js";
import type { ShowVariablesOptions } from "./commands/variables.js";
import { repeatable } from "./support/flags.js";
import type { ForecastOptions } from "./support/forecaster.js";
import type { HostOptions } from "./support/host-client.js";

const ID = "the run's id";
const KIND = "a kind of document, such as job, plugin, connection, calendar or schedule";
const ROLE = "viewer, operator, author or admin";

export function addClientCommands(jobwright: Command): void {
  const { length } = jobwright.commands;
  addDocumentCommands(jobwright);
  addRunCommands(jobwright);
  addWaitingCommands(jobwright);
  addVariableCommands(jobwright);
  addLinkCommands(jobwright);
  addStatusCommands(jobwright);
  addAccessCommands(jobwright);
  for (const added of jobwright.commands.slice(length)) added.helpGroup("Commands that call a host:");
}

/** It calls a host only when it is given no files, or compares them with one. */
export function addForecastCommand(jobwright: Command): void {
  const flag = (flags: string, help: string, ...conflicts: string[]): Option =>
    new Option(flags, help).conflicts(conflicts);
  command(jobwright, "forecast", "list when jobs will start, explain a day, or show what a change would alter")
    .argument("[paths...]", "files, or folders to search (default: ask a host)")
    .option("--job <name>", "only this job")
    .addOption(flag("--folder <name>", "only this folder, and all that is in it", "job"))
    .option("--from <date>", "the first day, as 2027-01-29 (default: today)")
    .option("--to <date>", "the last day (default: 30 days after the first)")
    .option("--limit <count>", "the most starts to list (default: all with --to, else 1000)")
    .addOption(flag("--grid", "show months, with the days that have starts", "limit", "changes", "against"))
    .addOption(flag("--why <date>", "explain one day in words", "from", "to", "limit", "grid", "changes", "against"))
    .addOption(flag("--changes", "the starts gained and lost by applying the files to a host", "against"))
    .addOption(repeatable("--against <path>", "the starts gained and lost since these older files"))
    .option("--zone <zone>", "the host's time zone, for files (default: the machine's)")
    .option("--new-day <time>", "when the host's business day begins, for files (default: 00:00)")
    .action(async (paths: string[], options: ForecastOptions) => {
      process.exitCode = await (await import("./commands/forecast.js")).forecast(paths, options);
    });
}

function addDocumentCommands(jobwright: Command): void {
  command(jobwright, "apply", "store documents on a host, all or none, and show the difference")
    .argument("<paths...>", "files, folders to search, - for standard input, or the names of shipped plug-ins")
    .option("--dry-run", "only check them, and show the difference")
    .addOption(repeatable("--limit <name=size>", "change a limit on reading the files: document or nesting"))
    .action(async (paths: string[], options: ApplyOptions) => {
      process.exitCode = await (await import("./commands/apply.js")).apply(paths, options);
    });

  command(jobwright, "get", "list a host's documents of one kind, or print one as YAML")
    .argument("<kind>", KIND)
    .argument("[name]", "the document's full name")
    .action(async (kind: string, name: string | undefined, options: HostOptions) => {
      process.exitCode = await (await import("./commands/documents.js")).get(kind, name, options);
    });

  command(jobwright, "delete", "delete a document from a host", { json: false })
    .argument("<kind>", KIND)
    .argument("<name>", "the document's full name")
    .action(async (kind: string, name: string, options: HostOptions) => {
      process.exitCode = await (await import("./commands/documents.js")).remove(kind, name, options);
    });
}

function addRunCommands(jobwright: Command): void {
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
    .option("--run-now", "do not wait for its time, its window, its needs or an earlier run")
    .option("--key <key>", "an idempotency key: the same key gives the same run")
    .option("--callback <url>", "gets a signed POST when the run ends")
    .option("--hold", "start it only once it is released")
    .option("--wait", "print its output, exit with its result, and abort it on a signal")
    .addOption(patienceFlag())
    .action(async (job: string | undefined, options: SubmitOptions) => {
      process.exitCode = await (await import("./commands/submit.js")).submit(job, options);
    });

  command(jobwright, "runs", "list a host's runs, newest first, or show one")
    .argument("[id]", ID)
    .option("--job <name>", "only this job's")
    .option("--folder <name>", "only those of this folder as a whole")
    .option("--folder-run <id>", "only those that are directly part of this folder run")
    .option("--date <date>", "only those of this business date")
    .option("--cycle <id>", "only those of this cycle")
    .option("--plugin <name>", "only this plug-in's")
    .addOption(repeatable("--status <statuses>", "only these, such as failed,interrupted"))
    .option("--limit <count>", "the most to list (default: 20)")
    .action(async (id: string | undefined, options: RunsOptions) => {
      process.exitCode = await (await import("./commands/runs.js")).runs(id, options);
    });

  command(jobwright, "logs", "print a run's output", { json: false })
    .argument("<id>", ID)
    .option("-f, --follow", "go on until the run has ended")
    .addOption(patienceFlag())
    .action(async (id: string, options: LogsOptions) => {
      process.exitCode = await (await import("./commands/logs.js")).logs(id, options);
    });

  command(jobwright, "abort", "abort a run")
    .argument("<id>", ID)
    .option("--force", "if it is being aborted already, also stop what is cleaning up")
    .option("--wait", "return only once it has ended")
    .addOption(patienceFlag())
    .action(async (id: string, options: AbortOptions) => {
      process.exitCode = await (await import("./commands/abort.js")).abort(id, options);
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
        process.exitCode = await (await import("./commands/operate.js")).operate(action, id, options);
      });
  }

  command(jobwright, "restart", "make another attempt of a run, from its failed step and checkpoint")
    .argument("<id>", ID)
    .option("--from <step>", "begin anew at this step")
    .option("--latest-connection", "use the connection as it is now")
    .option("--wait", "print its output, exit with its result, and abort it on a signal")
    .addOption(patienceFlag())
    .action(async (id: string, options: RestartOptions) => {
      process.exitCode = await (await import("./commands/restart.js")).restart(id, options);
    });
}

function addVariableCommands(jobwright: Command): void {
  const NAME = "the variable's name";
  const variables = jobwright.command("variables").description("show variables, and set the server's at run time");
  command(variables, "show", "show the server's variables, or those of a job, a folder or a run", { isDefault: true })
    .option("--job <name>", "those that hold for this job")
    .option("--folder <name>", "those that hold for this folder")
    .option("--run <id>", "those that this run was resolved with")
    .option("--uses", "also find where each is overridden and used")
    .action(async (options: ShowVariablesOptions) => {
      process.exitCode = await (await import("./commands/variables.js")).show(options);
    });
  command(variables, "list", "list the server's variables that were set at run time").action(
    async (options: HostOptions) => {
      process.exitCode = await (await import("./commands/variables.js")).list(options);
    },
  );
  command(variables, "set", "set a variable for the whole server")
    .argument("<name>", NAME)
    .argument("<value>", "plain text")
    .action(async (name: string, value: string, options: HostOptions) => {
      process.exitCode = await (await import("./commands/variables.js")).set(name, value, options);
    });
  command(variables, "remove", "remove a variable that was set at run time", { json: false })
    .argument("<name>", NAME)
    .action(async (name: string, options: HostOptions) => {
      process.exitCode = await (await import("./commands/variables.js")).remove(name, options);
    });
}

function addWaitingCommands(jobwright: Command): void {
  const [EVENT, TODAY] = ["the event's name", "(default: the host's business date)"];
  const event = jobwright.command("event").description("list, add and remove the dated events that runs wait for");
  command(event, "list", "list the events")
    .argument("[name]", "only those of this name")
    .option("--date <date>", "only those of this date")
    .action(async (name: string | undefined, options: DatedEventOptions) => {
      process.exitCode = await (await import("./commands/dated-events.js")).list(name, options);
    });
  command(event, "add", "add an event")
    .argument("<name>", EVENT)
    .option("--date <date>", `as 2027-01-29, or none ${TODAY}`)
    .action(async (name: string, options: DatedEventOptions) => {
      process.exitCode = await (await import("./commands/dated-events.js")).add(name, options);
    });
  command(event, "remove", "remove an event", { json: false })
    .argument("<name>", EVENT)
    .option("--date <date>", `as 2027-01-29, none or any ${TODAY}`)
    .action(async (name: string, options: DatedEventOptions) => {
      process.exitCode = await (await import("./commands/dated-events.js")).remove(name, options);
    });

  command(jobwright, "resource", "show which runs hold a resource, and which wait for it")
    .argument("<name>", "the resource's name")
    .action(async (name: string, options: HostOptions) => {
      process.exitCode = await (await import("./commands/resource.js")).resource(name, options);
    });

  command(jobwright, "triggers", "list the triggers, with when each last fired, and why it has not since")
    .option("--job <name>", "only those that start this job")
    .addOption(new Option("--folder <name>", "only those that start this folder").conflicts("job"))
    .option("--stalled", "only those that cannot check")
    .action(async (options: TriggersOptions) => {
      process.exitCode = await (await import("./commands/triggers.js")).triggers(options);
    });
}

function addLinkCommands(jobwright: Command): void {
  const links = jobwright.command("links").description("show and test a host's links to other Jobwright servers");
  command(links, "list", "show how each link stands", { isDefault: true }).action(async (options: HostOptions) => {
    process.exitCode = await (await import("./commands/links.js")).list(options);
  });
  command(links, "test", "ask a linked server now, also for the jobs and folders that are named on it")
    .argument("<server>", "the name of its document")
    .action(async (server: string, options: HostOptions) => {
      process.exitCode = await (await import("./commands/links.js")).test(server, options);
    });
}

function addStatusCommands(jobwright: Command): void {
  command(jobwright, "status", "show how a host is").action(async (options: HostOptions) => {
    process.exitCode = await (await import("./commands/status.js")).status(options);
  });

  command(jobwright, "pause", "keep all of a host's runs from making calls").action(async (options: HostOptions) => {
    process.exitCode = await (await import("./commands/status.js")).pause(options);
  });

  command(jobwright, "resume", "let a paused host go on")
    .option("--release-restored", "also release the runs that a restore put on hold")
    .action(async (options: ResumeOptions) => {
      process.exitCode = await (await import("./commands/status.js")).resume(options);
    });
}

function addAccessCommands(jobwright: Command): void {
  const token = jobwright.command("token").description("create, list and revoke a host's API tokens");
  command(token, "create", "make a token, and print it this once")
    .argument("<name>", "what it is for")
    .requiredOption("--role <role>", ROLE)
    .option("--expires-in <duration>", "such as 90d (default: never)")
    .action(async (name: string, options: CreateTokenOptions) => {
      process.exitCode = await (await import("./commands/token.js")).create(name, options);
    });
  command(token, "list", "list the tokens").action(async (options: HostOptions) => {
    process.exitCode = await (await import("./commands/token.js")).list(options);
  });
  command(token, "revoke", "end a token", { json: false })
    .argument("<name>", "the token's name")
    .action(async (name: string, options: HostOptions) => {
      process.exitCode = await (await import("./commands/token.js")).revoke(name, options);
    });

  const user = jobwright.command("user").description("set, list and delete a host's users");
  command(user, "set", "make a user, or change one; a password is asked for, or read from standard input")
    .argument("<name>", "the name to log in with")
    .option("--role <role>", ROLE)
    .option("--keep-password", "change only the role")
    .action(async (name: string, options: SetUserOptions) => {
      process.exitCode = await (await import("./commands/user.js")).set(name, options);
    });
  command(user, "list", "list the users").action(async (options: HostOptions) => {
    process.exitCode = await (await import("./commands/user.js")).list(options);
  });
  command(user, "delete", "delete a user", { json: false })
    .argument("<name>", "the user's name")
    .action(async (name: string, options: HostOptions) => {
      process.exitCode = await (await import("./commands/user.js")).remove(name, options);
    });
}

function command(parent: Command, name: string, description: string, { json = true, isDefault = false } = {}): Command {
  const made = parent.command(name, { isDefault }).description(description);
  if (json) made.option("--json", "print the result as JSON, and nothing else");
  for (const option of [
    new Option("--server <url>", "the host (default: JOBWRIGHT_SERVER, else http://127.0.0.1:7070)"),
    new Option("--token <token>", "an API token (default: JOBWRIGHT_TOKEN, which other users cannot read)"),
    new Option("--ca <file>", "the certificates to trust for an https host"),
  ])
    made.addOption(option.helpGroup("Reaching the host:"));
  return made;
}

function patienceFlag(): Option {
  return new Option("--patience <duration>", "how long the host may be away (default: 10m while waiting for a run)");
}
