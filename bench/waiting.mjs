// 100,000 jobs that wait between polls: the host's memory, and how soon it answers again after a kill.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { drive } from "./host/drive.mjs";
import { HEADERS, pluginW, startHost } from "./host/jobwright.mjs";
import { medians, scratch } from "./measure.mjs";

const JOBS = 100_000;

export default async function* () {
  const service = spawn(process.execPath, [join(import.meta.dirname, "host/target.mjs")], {
    stdio: ["ignore", "pipe", 2],
  });
  const target = String(await once(service.stdout, "data")).trim();
  const counts = async () => (await fetch(`${target}/stats`)).json();
  const [full, empty] = [scratch({}), scratch({})];
  const host = await startHost(full);
  try {
    await host.call("/apply", pluginW(target, "12h"));
    await drive({
      url: `${host.url}/api/v1/runs`,
      headers: HEADERS,
      body: { plugin: "W" },
      count: JOBS,
      seconds: 3600,
    });
    while ((await counts()).requests < 2 * JOBS) await sleep(200);
    await sleep(1000);
    const { runs } = await host.call("/host");
    if (runs.running !== JOBS) throw new Error(`Only ${runs.running} jobs are polling`);
    const [peak, now] = ["VmHWM", "VmRSS"].map(
      (key) => RegExp(`${key}:\\s*(\\d+)`).exec(readFileSync(`/proc/${host.pid}/status`, "utf8"))[1] / 1024,
    );
    yield {
      what: "Peak memory with 100,000 jobs between polls",
      value: peak,
      target: 500,
      unit: " MB",
      detail: `${now.toFixed(0)} MB at the end`,
    };
    await host.stop("SIGKILL");

    const restart = (data) => async () => {
      const again = await startHost(data);
      await again.call("/runs?limit=1").finally(() => again.stop("SIGKILL"));
    };
    const [withNone, withAll] = await medians(7, restart(empty), restart(full));
    const detail = `${withAll.toFixed(0)} ms, ${withNone.toFixed(0)} ms`;
    yield {
      what: "First answer after a kill, against an empty host's",
      value: withAll / withNone,
      target: 5,
      unit: "×",
      detail,
    };
    if ((await counts()).submitted !== JOBS) throw new Error("A job was submitted again");
  } finally {
    await host.stop("SIGKILL");
    service.kill();
  }
}
