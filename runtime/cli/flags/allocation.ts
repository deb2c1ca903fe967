import type { Command } from "commander";
import type { OverrideOptions, PlanOptions, SettingsOptions } from "../commands/allocation.js";
import { command } from "./client-command.js";

const DATE = ["--date <date>", "a business date, as 2027-01-29, or tomorrow (default: today)"] as const;

export function addAllocationCommands(jobwright: Command): void {
  const plan = jobwright.command("plan").description("show and change which member of a queue takes which start");
  command(plan, "show", "show the plan of a day", { isDefault: true })
    .option(...DATE)
    .option("--queue <name>", "only this queue's starts, and the fixed work of its members")
    .option("--job <name>", "only this job's")
    .action(async (options: PlanOptions) => {
      process.exitCode = await (await import("../commands/allocation.js")).show(options);
    });
  command(plan, "make", "plan today or tomorrow anew; overrides stay")
    .option(...DATE)
    .action(async (options: PlanOptions) => {
      process.exitCode = await (await import("../commands/allocation.js")).make(options);
    });
  command(plan, "override", "choose the member for one start of a job")
    .argument("<job>", "its full name")
    .argument("[member]", "an execution queue")
    .option(...DATE)
    .option("--at <time>", "which start, if the day has several: as 18:00, on this machine's clock")
    .option("--clear", "take the override back")
    .action(async (job: string, member: string | undefined, options: OverrideOptions) => {
      process.exitCode = await (await import("../commands/allocation.js")).override(job, member, options);
    });
  command(plan, "settings", "show or change whether and when the installation plans")
    .option("--on", "make and follow plans")
    .option("--off", "let every queue go by its algorithm")
    .option("--at <time>", 'when the coming day is planned, as 23:00 in the host\'s zone; or "default"')
    .action(async (options: SettingsOptions) => {
      process.exitCode = await (await import("../commands/allocation.js")).settings(options);
    });
}
