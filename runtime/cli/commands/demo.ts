import { join } from "node:path";
import { packageFolder } from "../../runner/index.js";
import { SAMPLE_TOKEN, startSampleService } from "../support/sample-service.js";
import { run } from "./run.js";

export async function demo(): Promise<number> {
  const service = await startSampleService(0);
  process.stdout.write(`The sample service is at ${service.url}. Running the example plug-in against it.\n\n`);
  try {
    return await run(join(packageFolder(), "plugins", "example"), {
      set: [`url=${service.url}`, `token=${SAMPLE_TOKEN}`],
    });
  } finally {
    service.close();
  }
}
