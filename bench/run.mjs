// Runs the benchmarks named as arguments, or all, and exits with 1 if one misses its target.
import { cpus } from "node:os";

const ALL = [
  "startup",
  "memory",
  "rules",
  "tests",
  "designer",
  "waiting",
  "scheduler",
  "console",
  "audit",
  "allocation",
  "cluster",
  "peers",
];
const names = process.argv.length > 2 ? process.argv.slice(2) : ALL;
if (!names.every((name) => ALL.includes(name))) throw new Error(`The benchmarks are: ${ALL.join(", ")}`);

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}\n`);
for (const name of names) {
  const { default: measure } = await import(`./${name}.mjs`);
  for await (const { what, value, target, least, unit, detail } of measure()) {
    const [met, wanted] = least === undefined ? [value <= target, target] : [value >= least, `at least ${least}`];
    console.log(`${met ? "ok  " : "MISS"}  ${what}: ${value.toFixed(1)}${unit}, target ${wanted}${unit} (${detail})`);
    if (!met) process.exitCode = 1;
  }
}
