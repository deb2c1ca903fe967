import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { programFile } from "../runner/index.js";

/** Makes `folder`, with a `jobwright` in it that any user can run. Gives its path, for a command's PATH. */
export function installCommand(folder: string): string {
  const words = [process.execPath, programFile()];
  mkdirSync(folder, { recursive: true });
  chmodSync(folder, 0o755);
  const forSh = words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
  install(join(folder, "jobwright"), `#!/bin/sh\nexec ${forSh} "$@"\n`);
  if (process.platform === "win32") {
    const forCmd = words.map((word) => `"${word.replaceAll("%", "%%")}"`).join(" ");
    install(join(folder, "jobwright.cmd"), `@${forCmd} %*\r\n`);
  }
  return resolve(folder);
}

/** In one step, because a command of an earlier host may be running it. */
function install(path: string, text: string): void {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  writeFileSync(`${path}~`, text);
  chmodSync(`${path}~`, 0o755);
  renameSync(`${path}~`, path);
}
