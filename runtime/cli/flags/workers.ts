import type { Command } from "commander";
import type { WorkersOptions } from "../commands/workers.js";
import { command } from "./client-command.js";

export function addWorkerCommands(jobwright: Command): void {
  command(jobwright, "workers", "list the hosts and workers, or show one")
    .argument("[name]", "a host or a worker")
    .option("--remove", "give up one that is not up, and interrupt the runs that wait for its return")
    .action(async (name: string | undefined, options: WorkersOptions) => {
      process.exitCode = await (await import("../commands/workers.js")).workers(name, options);
    });
}
