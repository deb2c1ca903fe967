import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { uptime } from "node:os";

let id: string | undefined;

/** Changes when the machine restarts. */
export function bootId(): string {
  return (id ??= askSystem() ?? `minute-${Math.round((Date.now() / 1000 - uptime()) / 60)}`);
}

function askSystem(): string | undefined {
  try {
    if (process.platform === "linux") return readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim();
    if (process.platform !== "darwin") return undefined;
    return execFileSync("/usr/sbin/sysctl", ["-n", "kern.bootsessionuuid"], { encoding: "utf8" }).trim();
  } catch {
    return undefined;
  }
}
