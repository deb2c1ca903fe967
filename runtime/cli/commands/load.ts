import { withLoadedValues } from "../../runner/index.js";
import { EXIT } from "../support/exit.js";
import { type JobOptions, execute, jobFromFlags, printJson } from "../support/job.js";
import { write } from "../support/terminal.js";

export async function load(plugin: string, attribute: string, options: JobOptions): Promise<number> {
  const { summary, execution } = await execute(await jobFromFlags(plugin, { load: attribute }, options), options);
  const result = withLoadedValues(summary);
  if (options.json) await printJson(result, execution);
  else if (result.status === "ok") await write(process.stdout, result.values.map((value) => `${value}\n`).join(""));
  else for (const text of [...execution.takeOutput(), `\n${result.reason}\n`]) await write(process.stderr, text);
  return EXIT[result.status];
}
