import { InvalidInput } from "../../definitions/index.js";
import { SAMPLE_TOKEN, startSampleService } from "../support/sample-service.js";

export async function sampleService(port: string): Promise<void> {
  const { url } = await startSampleService(/^\d+$/.test(port) ? Number(port) : NaN).catch((error: unknown) => {
    const cause =
      (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "it is in use" : "it is no port that can be opened";
    throw new InvalidInput([
      { severity: "error", message: `cannot listen on port ${port}: ${cause}`, fix: "Choose another with --port." },
    ]);
  });
  process.stdout.write(
    `The sample service is at ${url}. Stop it with Ctrl-C. In another terminal, try:\n\n` +
      `  jobwright run example --set url=${url} --set token=${SAMPLE_TOKEN}\n`,
  );
}
