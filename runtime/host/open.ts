import { chmodSync, mkdirSync } from "node:fs";
import { systemCause } from "../calls/index.js";
import { Refusal } from "../definitions/index.js";
import { systemClock } from "../runner/index.js";
import { Outage, openStore } from "../store/index.js";
import { Host } from "./host.js";
import { openVault } from "./key.js";
import type { Log, Services } from "./services.js";
import type { HostSettings } from "./settings.js";
import { Worker } from "./worker.js";

/** A host that is ready to start. Throws a Refusal. */
export function openHost(settings: HostSettings, log: Log): Promise<Host> {
  return open(settings, log, (services) => new Host(services));
}

/** Throws a Refusal. */
export function openWorker(settings: HostSettings, log: Log): Promise<Worker> {
  return open({ ...settings, role: "worker" }, log, (services) => new Worker(services));
}

async function open<T extends Host | Worker>(
  settings: HostSettings,
  log: Log,
  make: (services: Services) => T,
): Promise<T> {
  try {
    mkdirSync(settings.folder, { recursive: true, mode: 0o700 });
    if (settings.runAs !== undefined) chmodSync(settings.folder, 0o700);
  } catch (error) {
    throw new Refusal(`cannot use ${settings.folder} as the data folder: ${systemCause(error)}`);
  }
  const store = await openStore(settings);
  try {
    const opened = make({ settings, store, vault: await openVault(store, settings), clock: systemClock, log });
    await opened.recover();
    return opened;
  } catch (error) {
    await store.close();
    throw error instanceof Outage ? new Refusal(error.message) : error;
  }
}
