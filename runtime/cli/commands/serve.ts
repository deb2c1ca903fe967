import { type ApiServer, serveApi } from "../../api/index.js";
import { type Host, openHost } from "../../host/index.js";
import { tellSupervisorReady } from "../../supervisor/index.js";
import { type ServeOptions, hostSettings, serverOptions } from "../support/serve-options.js";
import { runService } from "../support/service.js";
import { painterFor } from "../support/terminal.js";

export async function serve(options: ServeOptions): Promise<number> {
  const settings = hostSettings(options);
  const listening = await serverOptions(options);
  return runService(settings, options, async (log) => {
    const host = await openHost(settings, log);
    const api = await serveApi(host, listening).catch(async (error: unknown) => {
      await host.worker.engine.crew.leave();
      await host.services.store.close();
      throw error;
    });
    return {
      engine: host.worker.engine,
      async start() {
        host.start(api.url);
        const sample = options.sample ? await (await import("../support/sample.js")).startSample(host) : undefined;
        announce(host, api, await host.access.setupSecret().catch(() => undefined), sample);
        tellSupervisorReady(api);
      },
      stop: (patience) => host.stop(patience).then(() => api.close()),
    };
  });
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
