// What the scripts that find or install a program have in common.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const PATH_FOLDERS = (process.env.PATH ?? "").split(delimiter);

export function findCommand(...names) {
  return PATH_FOLDERS.flatMap((folder) => names.map((name) => join(folder, name))).find((file) => existsSync(file));
}

export const canUseApt = process.getuid?.() === 0 && existsSync("/etc/debian_version");

export function installWithApt(name) {
  runAloud(`apt-get update -qq && apt-get install -qq --no-install-recommends ${name}`);
}

export function runAloud(command) {
  execSync(command, { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}
