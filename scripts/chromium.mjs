// Finds the browser for tests and benchmarks. Run as a program, it installs one if there is none.
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { canUseApt, findCommand, installWithApt, runAloud } from "./system.mjs";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** Nothing but loopback can be reached, whatever the browser itself would like to ask. */
export const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-proxy-server",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
];

export function findChromium() {
  const playwrights = chromium.executablePath();
  return process.env.CHROMIUM ?? findCommand(...COMMANDS) ?? (existsSync(playwrights) ? playwrights : undefined);
}

if (process.argv[1] === fileURLToPath(import.meta.url) && !findChromium()) {
  console.error("Installing Chromium for the browser tests. To use a browser of your own, set CHROMIUM to its path.");
  // Ubuntu's package is only a pointer to a snap.
  if (canUseApt && !existsSync("/etc/lsb-release")) installWithApt("chromium");
  else runAloud("npx playwright-core install --no-shell chromium");
}
