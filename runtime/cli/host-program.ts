// The commands that work on a host's own data, and their flags.
import { type Command, Option } from "commander";
import type { RestoreOptions } from "./commands/restore.js";
import type { WorkerOptions } from "./commands/worker.js";
import type { DataOptions } from "./support/data-options.js";
import { repeatable } from "./support/flags.js";
import type { ServeOptions } from "./support/serve-options.js";

export function addHostCommands(jobwright: Command): void {
  const serve = withDataFlags(
    jobwright.command("serve").description("start the host: it stores jobs, runs them, and serves the API"),
  )
    .option("--port <number>", "0 takes a free port", "7070")
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--public-url <url>", "where people reach the host, for links to it (default: where it listens)")
    .option("--tls-cert <file>", "serve HTTPS with this certificate, in PEM")
    .option("--tls-key <file>", "its key")
    .addOption(repeatable("--trust-proxy <address>", "believe the X-Forwarded headers of this address or subnet"))
    .option("--history <duration>", "how long a run is kept after its end", "90d")
    .option("--zone <zone>", "the IANA time zone of schedules and expressions (default: the machine's)")
    .option("--new-day <time>", "the time at which a business day begins", "00:00")
    .option("--open-metrics", "serve /metrics without a token")
    .option("--name <name>", "what queues and other processes call it (default: the machine's name)")
    .option("--sample", "also start the sample service, and store the example plug-in with a job")
    .action(async (options: ServeOptions) => {
      process.exitCode = await (await import("./commands/serve.js")).serve(options);
    });
  addProcessFlags(serve);
  addOidcFlags(serve);

  const worker = jobwright
    .command("worker")
    .description("run jobs for the hosts of a PostgreSQL database")
    .option("--database <url>", "the hosts' database (default: JOBWRIGHT_DATABASE)")
    .requiredOption("--name <name>", "what queues and other processes call it")
    .option("--data <folder>", "its own folder (default: JOBWRIGHT_DATA, else jobwright-workers/NAME)")
    .action(async (options: WorkerOptions) => {
      process.exitCode = await (await import("./commands/worker.js")).worker(options);
    });
  addProcessFlags(worker);

  withDataFlags(jobwright.command("backup").description("write all of a host's data to one file, also while it runs"))
    .argument("<file>", "the file to make")
    .action(async (file: string, options: DataOptions) => {
      await (await import("./commands/backup.js")).backup(file, options);
    });

  withDataFlags(jobwright.command("restore").description("load a backup into an empty data folder or database"))
    .argument("<file>", "the backup")
    .option("--key-file <file>", "the secret.key of the host that the backup is of")
    .action(async (file: string, options: RestoreOptions) => {
      await (await import("./commands/restore.js")).restoreBackup(file, options);
    });

  jobwright
    .command("move")
    .description("move a stopped host's data from SQLite to an empty PostgreSQL database")
    .option("--data <folder>", "the data folder (default: JOBWRIGHT_DATA, else jobwright-data)")
    .option("--database <url>", "the database to move to (default: JOBWRIGHT_DATABASE)")
    .action(async (options: DataOptions) => {
      await (await import("./commands/move.js")).moveData(options);
    });

  jobwright
    .command("checkpoint")
    .description("within a job's command: set its checkpoint, or print the last one")
    .argument("[value]", "what a restart finds in JOBWRIGHT_CHECKPOINT")
    .allowUnknownOption()
    .action(async (value: string | undefined) => {
      process.exitCode = (await import("./commands/checkpoint.js")).checkpoint(value);
    });
}

/** Of hosts and workers alike. */
function addProcessFlags(command: Command): void {
  command
    .option("--queued-only", "take only the jobs of the queues that name it")
    .option("--absence <duration>", "how long its commands are waited for while it is away", "10m")
    .option("--run-as <user>", "run commands as this user, who cannot read the data folder")
    .option("--work <folder>", "where runs have their folders (default: in the data folder; with --run-as, beside it)")
    .addOption(
      repeatable(
        "--limit <name=value>",
        "change a limit: document, nesting, response, output, requests, commands, connection or logins",
      ),
    )
    .option("--drain <duration>", "on SIGTERM, how long to wait for requests that cannot be repeated", "30s")
    .addOption(
      new Option("--log-level <level>", "debug adds each request")
        .choices(["debug", "info", "warn", "error"])
        .default("info"),
    )
    .option("--supervise [policy]", "restart it when it fails, as a policy file or the default says");
}

function withDataFlags(command: Command): Command {
  return command
    .option("--data <folder>", "the data folder (default: JOBWRIGHT_DATA, else jobwright-data)")
    .option(
      "--database <url>",
      "keep the data in PostgreSQL (default: JOBWRIGHT_DATABASE, else SQLite in the data folder)",
    );
}

function addOidcFlags(serve: Command): void {
  for (const option of [
    new Option("--oidc-issuer <url>", "let people log in through this provider"),
    new Option("--oidc-client-id <id>", "this host's name there"),
    new Option("--oidc-client-secret-file <file>", "holds its secret (default: JOBWRIGHT_OIDC_CLIENT_SECRET)"),
    repeatable("--oidc-role <group=role>", "the role of those in one of the provider's groups"),
    new Option("--oidc-default-role <role>", "the role of all others (default: they cannot log in)"),
    new Option("--oidc-name-claim <claim>", "holds the user's name (default: preferred_username)"),
    new Option("--oidc-groups-claim <claim>", "holds the user's groups (default: groups)"),
    new Option("--oidc-scope <scopes>", 'what to ask for besides openid (default: "profile email")'),
    new Option("--oidc-label <text>", "what the login page calls the provider"),
  ])
    serve.addOption(option.helpGroup("OpenID Connect:"));
}
