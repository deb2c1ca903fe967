import { type HostOptions, withHost } from "../support/host-client.js";
import { printState } from "../support/run-view.js";

export function operate(
  action: "hold" | "release" | "confirm" | "runNow" | "setOk",
  id: string,
  options: HostOptions,
): Promise<number> {
  return withHost(options, async (client) => printState(await client[action](id), options));
}
