// The machine that this process runs on: what it is, and how busy.
import { readFileSync } from "node:fs";
import { arch, availableParallelism, cpus, freemem, hostname, loadavg, release, totalmem } from "node:os";
import type { MachineFacts, WorkerLoad } from "../../protocol/index.js";

const MIB = 1024 * 1024;
const SYSTEMS: Readonly<Record<string, string>> = { win32: "windows", darwin: "macos" };
/** Between two readings of the processors' times. A shorter span is noise, and a longer one is no longer the present. */
const SPAN = { least: 500, most: 15_000 };

export function machineFacts(): MachineFacts {
  const processors = cpus();
  return {
    hostname: hostname(),
    os: SYSTEMS[process.platform] ?? process.platform,
    osVersion: release(),
    architecture: arch(),
    cores: availableParallelism(),
    cpuSpeed: Math.round(Math.max(0, ...processors.map(({ speed }) => speed)) || speedInCpuInfo()),
    cpuModel: processors[0]?.model.trim() ?? "",
    memory: Math.round(memoryLimit() / MIB),
  };
}

/** It measures only when it is asked, so an idle process pays nothing. */
export class Gauge {
  #last: (Times & { readonly at: number; readonly use: Use }) | undefined;

  read(): Use {
    const [last, at] = [this.#last, performance.now()];
    if (last && at - last.at < SPAN.least) return last.use;
    const times = processorTimes();
    const isComparable = last && times.all > last.all && (at - last.at <= SPAN.most || process.platform === "win32");
    const busy = isComparable
      ? 1 - (times.idle - last.idle) / (times.all - last.all)
      : (loadavg()[0] ?? 0) / availableParallelism();
    const use = { cpu: percent(busy), memory: percent(1 - freeMemory() / memoryLimit()) };
    this.#last = { ...times, at, use };
    return use;
  }
}

type Use = Pick<WorkerLoad, "cpu" | "memory">;

interface Times {
  readonly idle: number;
  readonly all: number;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);
const percent = (share: number): number => Math.round(100 * Math.min(Math.max(share, 0), 1));

function processorTimes(): Times {
  // `cpus()` also asks each core for its speed, which is slow on a large Linux machine.
  const ticks = /^cpu +(.+)/.exec(systemFile("/proc/stat"))?.[1]?.split(" ").slice(0, 8).map(Number);
  if (ticks) return { idle: sum(ticks.slice(3, 5)), all: sum(ticks) };
  const times = cpus().map((each) => each.times);
  return { idle: sum(times.map(({ idle }) => idle)), all: sum(times.flatMap((each) => Object.values(each))) };
}

/** A virtual machine often has no other word on it. */
function speedInCpuInfo(): number {
  return Number(/^cpu MHz\s*: ([\d.]+)/m.exec(systemFile("/proc/cpuinfo"))?.[1] ?? 0);
}

function systemFile(path: string): string {
  try {
    return process.platform === "linux" ? readFileSync(path, "latin1") : "";
  } catch {
    return "";
  }
}

function memoryLimit(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

function freeMemory(): number {
  return memoryLimit() < totalmem() && "availableMemory" in process ? process.availableMemory() : freemem();
}
