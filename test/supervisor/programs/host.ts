// A stand-in for the host. Each argument says what one of its lives does, and the last holds for all that follow.
import { once } from "node:events";
import { mkdirSync, readdirSync } from "node:fs";
import { createServer } from "node:net";
import { previousPort, tellSupervisorReady, whenSupervisorGone } from "../../../runtime/supervisor/link.js";
import { reportCrashes } from "../../../runtime/supervisor/reports/crashes.js";

// Folders count the lives, since they can be made where no file may grow.
mkdirSync("lives", { recursive: true });
const life = readdirSync("lives").length + 1;
mkdirSync(`lives/${life}`);
const plan = process.argv[1 + life] ?? process.argv.at(-1);
const say = (event, details) => console.log(JSON.stringify({ event, life, pid: process.pid, ...details }));

reportCrashes({ reports: "reports", secrets: [process.env.KNOWN_SECRET] });
if (plan === "refuse") {
  console.error("the port is in use");
  process.exit(2);
}

const server = createServer().listen(previousPort() ?? 0, "127.0.0.1");
await once(server, "listening");
const { port } = server.address();
const watchSupervisor = () =>
  whenSupervisorGone(() => {
    say("orphaned");
    server.close();
  });
if (plan !== "look-late") watchSupervisor();
if (plan !== "deaf") for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, () => say(signal));
// The test says when the drain is over.
process.on("SIGUSR2", () => server.close());
tellSupervisorReady({ port });
say("ready", { port, env: process.env });

const mishap = () => Object.assign(new TypeError(`cannot use ${process.env.JOB_SECRET}`), { code: "ERR_STAND_IN" });
if (plan === "throw") {
  setImmediate(function stumble() {
    throw mishap();
  });
}
if (plan === "reject") void Promise.reject(process.env.JOB_SECRET);
if (plan === "look-late") process.once("disconnect", () => setImmediate(watchSupervisor));
if (plan === "leak") for (const heap = []; ;) heap.push(new Array(100_000).fill(life));
if (plan.startsWith("exit-")) process.exit(Number(plan.slice(5)));
