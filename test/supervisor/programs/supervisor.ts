// Supervises the stand-in host in the working folder, under its policy.yaml if there is one.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readPolicy, supervise } from "../../../runtime/supervisor/index.js";

process.exitCode = await supervise({
  policy: await readPolicy(existsSync("policy.yaml") ? "policy.yaml" : undefined, process.env),
  args: ["--max-old-space-size=24", join(import.meta.dirname, "host.js"), ...process.argv.slice(2)],
  reports: "reports",
  env: process.env,
  secrets: [process.env.KNOWN_SECRET],
});
