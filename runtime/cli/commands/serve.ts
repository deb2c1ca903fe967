import { join } from "node:path";
import { type ApiServer, serveApi } from "../../api/index.js";
import { Secrets } from "../../expressions/index.js";
import { type Host, type HostSettings, openHost, openLog } from "../../host/index.js";
import {
  readPolicy,
  reportCrashes,
  supervise,
  tellSupervisorReady,
  whenSupervisorGone,
} from "../../supervisor/index.js";
import { EXIT } from "../support/exit.js";
import { onInterrupt } from "../support/interrupt.js";
import { type ServeOptions, durationOf, hostSettings, secretsOf, serverOptions } from "../support/serve-options.js";
import { painterFor } from "../support/terminal.js";

export async function serve(options: ServeOptions): Promise<number> {
  const settings = hostSettings(options);
  const [listening, patience] = [await serverOptions(options), durationOf("--drain", options.drain)];
  const crashes = { reports: join(settings.folder, "crashes"), secrets: secretsOf(settings) };
  if (options.supervise !== undefined) {
    const policy = await readPolicy(options.supervise === true ? undefined : options.supervise, process.env);
    return supervise({ ...crashes, policy, args: withoutSupervise(options.supervise), env: process.env });
  }

  const stopWanted = new Promise<void>((resolve) => {
    onInterrupt(resolve);
    whenSupervisorGone(resolve);
  });
  const host = await open(settings, options, crashes.secrets);
  const { log, store } = host.services;
  const api = await serveApi(host, listening).catch(async (error: unknown) => {
    await store.close();
    throw error;
  });
  reportCrashes(crashes);
  host.start(api.url);
  const sample = options.sample ? await (await import("../support/sample.js")).startSample(host) : undefined;
  const setupSecret = await host.access.setupSecret().catch(() => undefined);
  announce(host, api, setupSecret, sample);
  tellSupervisorReady(api);

  await stopWanted;
  log.info({}, "The host is stopping");
  await host.stop(patience);
  await api.close();
  await Promise.race([store.close(), new Promise((resolve) => setTimeout(resolve, 2000))]);
  // Polls that are under way are simply left: the next host makes them again.
  return process.exit(EXIT.ok);
}

function open(settings: HostSettings, { logLevel }: ServeOptions, ownSecrets: readonly string[]): Promise<Host> {
  const secrets = new Secrets();
  for (const secret of ownSecrets) secrets.add(secret);
  return openHost(settings, openLog(logLevel, secrets));
}

function announce(host: Host, { url }: ApiServer, setupSecret: string | undefined, sample: string | undefined): void {
  const { settings, log } = host.services;
  const paint = painterFor(process.stdout);
  const { paused } = host;
  const lines = [
    `Jobwright is ready at ${paint("accent", url)}`,
    setupSecret &&
      `Set up the first administrator with this link, which works once:\n  ${paint("accent", `${url}/setup#${setupSecret}`)}`,
    sample,
    paused && paint("warning", `The host is paused: ${paused}`),
    settings.runAs === undefined &&
      paint("dim", "Without --run-as, whoever can write a command is as trusted as this account."),
  ];
  process.stdout.write(`${lines.filter(Boolean).join("\n")}\n`);
  log.info({ url, data: settings.folder, pid: process.pid }, "The host is ready");
}

function withoutSupervise(policy: string | true): string[] {
  const args = process.argv.slice(1);
  const at = args.findIndex((arg) => /^--supervise(=|$)/.test(arg));
  args.splice(at, policy === true || args[at]?.includes("=") ? 1 : 2);
  return [...process.execArgv, ...args];
}
