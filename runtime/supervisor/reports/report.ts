// A crash report is meant to be passed on. Each field is picked by name, and none is the environment, an argument,
// the heap, the host's output or an error's message.
import { readFileSync } from "node:fs";
import { freemem, release, totalmem } from "node:os";
import { join } from "node:path";
import { systemCause } from "../../calls/index.js";
import { packageFolder } from "../../runner/index.js";
import type { Mask } from "../masking.js";
import type { ErrorOutline } from "./error-outline.js";
import { storeReport } from "./folder.js";

export interface Crash {
  readonly cause: string;
  readonly pid?: number;
  readonly exitCode: number | null;
  readonly signal: string | null;
  /** In seconds. */
  readonly uptime: number;
  readonly memory?: NodeJS.MemoryUsage;
  readonly error?: ErrorOutline;
}

/** Gives the report's path, or why there is none. It does not throw. */
export type Reporter = (crash: Crash) => { readonly report?: string; readonly reportError?: string };

export function reporter(folder: string, mask: Mask): Reporter {
  // By the time of a crash, an upgrade can have replaced this file.
  const { version } = JSON.parse(readFileSync(join(packageFolder(), "package.json"), "utf8")) as { version: string };
  return ({ cause, pid, exitCode, signal, uptime, memory, error }) => {
    try {
      const content = {
        time: new Date().toISOString(),
        cause: mask(`The host ${cause}.`),
        pid,
        exitCode,
        signal,
        uptimeSeconds: Number(uptime.toFixed(3)),
        error,
        versions: { jobwright: version, node: process.versions.node, v8: process.versions.v8 },
        platform: { os: process.platform, release: release(), arch: process.arch },
        memory: { host: memory, system: { total: totalmem(), free: freemem() } },
      };
      return { report: storeReport(folder, content) };
    } catch (failure) {
      return { reportError: systemCause(failure) };
    }
  };
}
