import type { Command } from "commander";
import type { HostOptions } from "../support/host-client.js";
import { command } from "./client-command.js";

const load = (): Promise<typeof import("../commands/machines.js")> => import("../commands/machines.js");

export function addMachineCommands(jobwright: Command): void {
  const machines = jobwright.command("machines").description("see and steer the machines of managed queues");
  command(machines, "list", "list the machines")
    .argument("[queue]", "only those of this queue, with how many it wants")
    .action(async (queue: string | undefined, options: HostOptions) => {
      process.exitCode = await (await load()).list(queue, options);
    });
  command(machines, "request", "change how many machines a queue has")
    .argument("<queue>", "a managed queue that is not smart")
    .argument("<number>", 'of machines, or "default" for that of its document')
    .action(async (queue: string, number: string, options: HostOptions) => {
      process.exitCode = await (await load()).request(queue, number, options);
    });
  command(machines, "terminate", "drain a machine, and then terminate it")
    .argument("<machine>", "its name")
    .action(async (name: string, options: HostOptions) => {
      process.exitCode = await (await load()).terminate(name, options);
    });
  command(machines, "forget", "give up a machine that is unclaimed or cannot be terminated, and leave it to you")
    .argument("<machine>", "its name")
    .action(async (name: string, options: HostOptions) => {
      process.exitCode = await (await load()).forget(name, options);
    });
}
