import { type JobOptions, jobFromFlags, runAndReport } from "../support/job.js";

export async function testConnection(plugin: string, options: JobOptions): Promise<number> {
  return runAndReport(await jobFromFlags(plugin, "connectionTest", options), options);
}
