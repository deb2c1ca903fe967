// The life of a host's or a worker's process: supervision, crash reports and the orderly stop.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Secrets } from "../../expressions/index.js";
import { type HostSettings, type Log, type Worker, openLog } from "../../host/index.js";
import { readPolicy, reportCrashes, supervise, whenSupervisorGone } from "../../supervisor/index.js";
import { EXIT } from "./exit.js";
import { onInterrupt } from "./interrupt.js";
import { type ProcessOptions, durationOf, secretsOf } from "./serve-options.js";

const TIME_TO_CLOSE = 2000;
/** Beyond its drain. A database that is out must not keep the process for ever. */
const TIME_TO_STOP = 20_000;

export interface Service {
  readonly engine: Worker["engine"];
  start(): Promise<void> | void;
  stop(patience: number): Promise<void>;
}

export async function runService(
  settings: HostSettings,
  options: ProcessOptions,
  open: (log: Log) => Promise<Service>,
): Promise<number> {
  const patience = durationOf("--drain", options.drain);
  const crashes = { reports: join(settings.folder, "crashes"), secrets: secretsOf(settings) };
  if (options.supervise !== undefined) {
    const policy = await readPolicy(options.supervise === true ? undefined : options.supervise, process.env);
    return supervise({ ...crashes, policy, args: withoutSupervise(options.supervise), env: process.env });
  }

  const stopWanted = new Promise<undefined>((resolve) => {
    onInterrupt(() => resolve(undefined));
    whenSupervisorGone(() => resolve(undefined));
  });
  const secrets = new Secrets();
  for (const secret of crashes.secrets) secrets.add(secret);
  const service = await open(openLog(options.logLevel, secrets));
  const { log, store, crew } = service.engine;
  reportCrashes(crashes);
  await service.start();

  // While the database is out, a worker has nothing else that keeps its process alive.
  setInterval(() => undefined, 2 ** 30);
  const dismissal = await Promise.race([stopWanted, crew.dismissal]);
  if (dismissal) {
    log.error({ cause: dismissal.message }, "This process cannot go on");
    return process.exit(EXIT.failed);
  }
  log.info({}, `The ${settings.role ?? "host"} is stopping`);
  await Promise.race([service.stop(patience), sleep(patience + TIME_TO_STOP)]);
  await Promise.race([store.close(), sleep(TIME_TO_CLOSE)]);
  // Polls that are under way are simply left: the next process makes them again.
  return process.exit(EXIT.ok);
}

function withoutSupervise(policy: string | true): string[] {
  const args = process.argv.slice(1);
  const at = args.findIndex((arg) => /^--supervise(=|$)/.test(arg));
  args.splice(at, policy === true || args[at]?.includes("=") ? 1 : 2);
  return [...process.execArgv, ...args];
}
