import { join } from "node:path";
import { Refusal } from "../../definitions/index.js";
import { type HostSettings, openWorker } from "../../host/index.js";
import { tellSupervisorReady } from "../../supervisor/index.js";
import { type ProcessOptions, processSettings } from "../support/serve-options.js";
import { runService } from "../support/service.js";
import { painterFor } from "../support/terminal.js";

export interface WorkerOptions extends ProcessOptions {
  readonly name: string;
}

export async function worker(options: WorkerOptions): Promise<number> {
  const data = options.data ?? (process.env.JOBWRIGHT_DATA || join("jobwright-workers", options.name));
  const settings: HostSettings = { ...processSettings({ ...options, data }), role: "worker" };
  if (settings.database === undefined) {
    throw new Refusal("a worker needs the PostgreSQL database of its hosts", {
      fix: "Name it with --database or JOBWRIGHT_DATABASE. A host on SQLite runs its jobs itself.",
    });
  }
  return runService(settings, options, async (log) => {
    const opened = await openWorker(settings, log);
    const { engine } = opened;
    return {
      engine,
      start() {
        opened.start();
        const paint = painterFor(process.stdout);
        process.stdout.write(`The worker ${paint("accent", options.name)} is ready\n`);
        if (!engine.crew.hostOnDuty) process.stdout.write(`${paint("warning", "No host is up on its database.")}\n`);
        log.info({ name: options.name, data: settings.folder, pid: process.pid }, "The worker is ready");
        tellSupervisorReady({ port: 0 });
      },
      stop: (patience) => opened.stop(patience),
    };
  });
}
