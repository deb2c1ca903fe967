import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InvalidInput } from "../../definitions/index.js";
import { type Host, Rejection } from "../../host/index.js";
import type { Bundle } from "../../protocol/index.js";
import { locatePlugin, packageFolder } from "../../runner/index.js";
import { PluginTests } from "./plugin-tests.js";
import { SAMPLE_TOKEN, startSampleService } from "./sample-service.js";

const AUTHOR = { name: "--sample", role: "author" } as const;
const USUAL_PORT = 7071;

/** Starts the sample service, and stores what it takes to run a job on it. Gives the lines that say so. */
export async function startSample({ catalog, services }: Host): Promise<string> {
  const ledger = join(services.settings.folder, "sample-exports.json");
  const { url } = await startSampleService(USUAL_PORT, ledger).catch(() => startSampleService(0, ledger));
  const example = locatePlugin(join(packageFolder(), "plugins", "example"));
  const tests = Object.fromEntries(await new PluginTests(services.settings.limits).beside(example));
  const documents = [
    ["plugin", "example", readFileSync(example, "utf8")],
    [
      "connection",
      "sample",
      `{ kind: connection, name: sample, plugin: example, values: { url: "${url}", token: ${SAMPLE_TOKEN} } }`,
    ],
    [
      "job",
      "sample/export",
      "kind: job\nname: sample/export\nplugin: example\nconnection: sample\nwith: { report: sales }",
    ],
  ] as const;
  try {
    for (const [kind, name, text] of documents) {
      // What a user has changed or deleted stays so.
      const last = await catalog.views.revisions({ kind, name }, 1).catch(() => undefined);
      if ((last?.items[0]?.updatedBy ?? AUTHOR.name) !== AUTHOR.name) continue;
      const bundle: Bundle = { sources: [{ name, text, files: kind === "plugin" ? tests : undefined }] };
      await catalog.apply({ bytes: Buffer.from(JSON.stringify(bundle)), isBundle: true }, AUTHOR);
    }
  } catch (error) {
    if (!(error instanceof InvalidInput || error instanceof Rejection)) throw error;
    return `The sample service is at ${url}. Its job does not fit the documents as they have been changed.`;
  }
  return `The sample service is at ${url}. With a token in JOBWRIGHT_TOKEN, try:\n  jobwright submit sample/export --wait`;
}
