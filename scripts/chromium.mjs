// Finds the browser for tests and benchmarks. Run as a program, it installs one if there is none.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** Nothing but loopback can be reached, whatever the browser itself would like to ask. */
export const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

export function findChromium() {
  const onPath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => COMMANDS.map((name) => join(folder, name)));
  return process.env.CHROMIUM ?? [...onPath, chromium.executablePath()].find((file) => existsSync(file));
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !findChromium()) {
  console.error("Installing Chromium for the browser tests. To use a browser of your own, set CHROMIUM to its path.");
  const hasDebianPackages =
    process.getuid?.() === 0 && existsSync("/etc/debian_version") && !existsSync("/etc/lsb-release");
  execSync(
    hasDebianPackages
      ? "apt-get update -qq && apt-get install -qq --no-install-recommends chromium"
      : "npx playwright-core install --no-shell chromium",
    { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } },
  );
}
