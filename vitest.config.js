import { readFileSync, readdirSync } from "node:fs";
import { defineConfig } from "vitest/config";

const all = readdirSync("test", { recursive: true })
  .filter((name) => name.endsWith(".test.ts"))
  .map((name) => `test/${name.replaceAll("\\", "/")}`);

// `npm run test:long` runs these, so that `npm test` stays within ten minutes on two cores.
const LONG = new RegExp(
  `^test/(${[
    ".*\\.long\\.test",
    "e2e/(install|console/(?!night)|designer/)",
    "cli/(serve|client|commands|submit|test)\\.test",
    "api/(documents/revisions|drafts/try)\\.test",
    "alerts/great-storm",
    "audit/trail",
    "channels/brokers",
    "(convert|designer/text)/properties",
    "definitions/mutations",
    "expressions/shell/posix",
    "host/judge\\.test",
    "links/links",
    "scheduling/year",
    "supervisor/(mail|supervise)",
  ].join("|")})`,
);
const files = all.filter((file) => !LONG.test(file));

// Loading the modules anew for each file would take a fifth of the suite's time. So only the files that change their
// process, or import hooks, get one of their own.
const CHANGES_ITS_PROCESS = /\bvi\.|process\.(chdir|umask|env\.\w+ =)|delete process\.env/;
const IMPORTS_HOOKS = /^test\/(e2e|supervisor)\//;
const alone = files.filter((file) => IMPORTS_HOOKS.test(file) || CHANGES_ITS_PROCESS.test(readFileSync(file, "utf8")));

const shared = { setupFiles: ["test/support/offline.ts"], testTimeout: 60_000, hookTimeout: 60_000 };

export default defineConfig({
  test: {
    globalSetup: ["test/support/postgres-setup.ts"],
    maxWorkers: "100%",
    projects: [
      { test: { ...shared, name: "alone", include: alone } },
      { test: { ...shared, name: "together", include: files.filter((file) => !alone.includes(file)), isolate: false } },
      { test: { ...shared, name: "long", include: all.filter((file) => LONG.test(file)), testTimeout: 120_000 } },
    ],
  },
});
