import { chmodSync, mkdirSync } from "node:fs";
import { systemCause } from "../calls/index.js";
import { Refusal } from "../definitions/index.js";
import { systemClock } from "../runner/index.js";
import { Outage, openStore } from "../store/index.js";
import { Host } from "./host.js";
import { openVault } from "./key.js";
import type { Log } from "./services.js";
import type { HostSettings } from "./settings.js";

/** A host that is ready to start. Throws a Refusal. */
export async function openHost(settings: HostSettings, log: Log): Promise<Host> {
  try {
    mkdirSync(settings.folder, { recursive: true, mode: 0o700 });
    if (settings.runAs !== undefined) chmodSync(settings.folder, 0o700);
  } catch (error) {
    throw new Refusal(`cannot use ${settings.folder} as the data folder: ${systemCause(error)}`);
  }
  const store = await openStore(settings);
  try {
    const host = new Host({ settings, store, vault: await openVault(store, settings), clock: systemClock, log });
    await host.recover();
    return host;
  } catch (error) {
    await store.close();
    throw error instanceof Outage ? new Refusal(error.message) : error;
  }
}
