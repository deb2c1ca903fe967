// CPU for each job, beside the floor, Node-RED and n8n. The first run installs those: about 2 GB and 10 minutes.
import { prepare } from "./host/jobwright.mjs";
import { measure, measurePeer } from "./host/peers.mjs";

const ROUNDS = Number(process.env.ROUNDS ?? 5);
const FIGURES = ["jobsPerSecond", "cpuMsPerJob", "idleMb", "loadedMb", "coldStartMs"];

async function inTurns(workload, peers) {
  const results = Object.fromEntries(["jobwright", ...peers].map((name) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    results.jobwright.push(await measure(prepare, workload));
    for (const peer of peers) results[peer].push(await measurePeer(peer, workload));
  }
  const median = (runs, key) => runs.map((run) => run[key]).sort((a, b) => a - b)[runs.length >> 1];
  const medians = Object.fromEntries(
    Object.entries(results).map(([name, runs]) => [
      name,
      Object.fromEntries(FIGURES.map((key) => [key, median(runs, key)])),
    ]),
  );
  console.log(`Workload ${workload}`);
  console.table(medians);
  return (peer, target) => {
    const [ours, theirs] = [medians.jobwright.cpuMsPerJob, medians[peer].cpuMsPerJob];
    const what = `CPU for a job of ${workload}, as a share of ${peer}'s`;
    return { what, value: (100 * ours) / theirs, target, unit: "%", detail: `${ours} ms, ${theirs} ms` };
  };
}

export default async function* () {
  const againstOnW = await inTurns("W", ["floor+durable", "node-red", "n8n"]);
  yield againstOnW("node-red", 66.6);
  yield againstOnW("n8n", 8.3);
  yield (await inTurns("C", ["floor+durable", "node-red", "n8n"]))("floor+durable", 150);
}
