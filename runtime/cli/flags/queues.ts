import type { Command } from "commander";
import type { HostOptions } from "../support/host-client.js";
import { command } from "./client-command.js";

const ACTIONS = [
  ["start", "let its runs begin again"],
  ["stop", "make its runs wait; those under way go on"],
  ["open", "let it take new runs again"],
  ["close", "make it refuse new runs, and miss scheduled starts"],
  ["reset", "set its historical counters to zero"],
] as const;

export function addQueueCommands(jobwright: Command): void {
  const NAME = "the queue's name";
  const queue = jobwright.command("queue").description("list, show, start, stop, open and close queues");
  command(queue, "list", "list the queues, with their states and numbers of runs").action(
    async (options: HostOptions) => {
      process.exitCode = await (await import("../commands/queues.js")).list(options);
    },
  );
  command(queue, "show", "show a queue's members, characteristics, counters and runs")
    .argument("<name>", NAME)
    .action(async (name: string, options: HostOptions) => {
      process.exitCode = await (await import("../commands/queues.js")).show(name, options);
    });
  for (const [action, summary] of ACTIONS) {
    command(queue, action, summary)
      .argument("<name>", NAME)
      .action(async (name: string, options: HostOptions) => {
        process.exitCode = await (await import("../commands/queues.js")).act(action, name, options);
      });
  }
}
