import { type JobOptions, jobFromFlags, runAndReport } from "../support/job.js";

export async function run(plugin: string, options: JobOptions): Promise<number> {
  return runAndReport(await jobFromFlags(plugin, "job", options), options);
}
