import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const KEPT = 50;
const REPORT = /^crash-\d{8}T[\d.]+Z-\d+\.json$/;

/** Gives the file's path. If it throws, no part of the file is left. */
export function writePrivately(folder: string, name: string, content: object): string {
  const file = resolve(folder, name);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  try {
    writeFileSync(file, `${JSON.stringify(content, undefined, 2)}\n`, { mode: 0o600 });
  } catch (error) {
    rmSync(file, { force: true });
    throw error;
  }
  return file;
}

export function storeReport(folder: string, report: { readonly time: string; readonly pid?: number }): string {
  const name = `crash-${report.time.replace(/[-:]/g, "")}-${report.pid ?? 0}.json`;
  const file = writePrivately(folder, name, report);
  try {
    // The new one stays even if the clock has been set back.
    const others = readdirSync(folder).filter((other) => REPORT.test(other) && other !== name);
    for (const old of others.sort().slice(0, 1 - KEPT)) rmSync(join(folder, old));
  } catch {
    // An old report that cannot be removed takes nothing from the new one.
  }
  return file;
}
