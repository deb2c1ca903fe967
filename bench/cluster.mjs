// PostgreSQL against SQLite, what a job costs the database, and what more workers bring. Linux only (reads /proc).
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { startPostgres } from "../scripts/postgres-server.mjs";
import { prepare, startHost, startWorker } from "./host/jobwright.mjs";
import { measure, usage } from "./host/peers.mjs";
import { median } from "./measure.mjs";

const ROUNDS = 3;
const [LIMIT, SLEEP, WAVES] = [1, 5, 8];
const TURN_LOCK = 0x6a6f6274;

export default async function* () {
  const postgres = await startPostgres("max_connections=200");
  const admin = new pg.Client(`${postgres.url}/postgres`);
  await admin.connect();
  let databases = 0;
  const newDatabase = async () => (
    await admin.query(`create database d${++databases}`),
    `${postgres.url}/d${databases}`
  );
  try {
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      const sqlite = await measure(prepare, "W");
      const database = await newDatabase();
      const shared = await measure(
        (context) => prepare({ ...context, database }),
        "W",
        () => watch(postgres, admin),
      );
      rounds.push({ ...shared, ...shared.watched, sqlite: sqlite.jobsPerSecond });
    }
    const of = (pick) => median(rounds.map(pick));
    const perJob = (key, digits = 2) => of((round) => round[key] / round.jobs).toFixed(digits);
    yield {
      what: "workload W, SQLite's rate over PostgreSQL's",
      value: of(({ sqlite, jobsPerSecond }) => sqlite / jobsPerSecond),
      target: 3,
      unit: " x",
      detail: `${of(({ sqlite }) => sqlite)} and ${of(({ jobsPerSecond }) => jobsPerSecond)} jobs/s`,
    };
    console.log(
      `      A job costs the database ${perJob("cpuMs")} ms of CPU, ${perJob("commits")} commits, ${perJob("wal", 0)} bytes of log,` +
        ` and ${perJob("turnMs")} ms of the turn at writing.\n` +
        `      Ceiling: ${Math.round(1000 / perJob("turnMs"))} jobs/s by the turn, ${Math.round(1000 / perJob("cpuMs"))} by one core of the server.`,
    );

    const [one, eight] = [await sleepers(await newDatabase(), 1), await sleepers(await newDatabase(), 8)];
    yield {
      what: "jobs that sleep, the rate of 8 workers over that of one",
      value: eight.sleeping / one.sleeping,
      least: 7,
      unit: " x",
      detail: `${one.sleeping.toFixed(2)} and ${eight.sleeping.toFixed(2)} jobs/s`,
    };
    console.log(`      Commands that end at once: ${one.instant.toFixed(1)} and ${eight.instant.toFixed(1)} jobs/s.`);
  } finally {
    await admin.end();
    await postgres.remove();
  }
}

/** Gives the function that ends the watch, and tells what the server has done meanwhile. */
async function watch(postgres, admin) {
  async function counters() {
    const { rows } = await admin.query(
      "select (pg_current_wal_lsn() - '0/0')::float8 as wal, txid_snapshot_xmax(txid_current_snapshot())::float8 as commits",
    );
    return { ...rows[0], cpuMs: usage(postgres.pid()).cpuMs, ms: performance.now() };
  }
  const [before, samples] = [await counters(), []];
  let isOver = false;
  const sampling = (async () => {
    const text = `select exists (select from pg_locks where locktype = 'advisory' and objid = ${TURN_LOCK} and granted) as taken`;
    for (; !isOver; await sleep(25)) samples.push((await admin.query({ name: "turn", text })).rows[0].taken);
  })();
  return async () => {
    isOver = true;
    await sampling;
    const spent = Object.fromEntries(
      Object.entries(await counters()).map(([key, value]) => [key, value - before[key]]),
    );
    return { ...spent, turnMs: (spent.ms * samples.filter(Boolean).length) / samples.length };
  };
}

/** Jobs a second, through a generic queue over `count` workers. The queue is filled first, and then started. */
async function sleepers(database, count) {
  const home = mkdtempSync(join(tmpdir(), "jobwright-bench-"));
  const names = Array.from({ length: count }, (_, index) => `w${index}`);
  const processes = [await startHost(home, database)];
  const [{ call }] = processes;
  try {
    for (const name of names) processes.push(await startWorker(home, database, name));
    const documents = [
      ...names.map((name) => ({ kind: "queue", name, worker: name, limit: LIMIT })),
      { kind: "queue", name: "all", members: names, algorithm: "round-robin" },
      { kind: "job", name: "sleep", command: `sleep ${SLEEP}`, queue: "all", overlap: "allow" },
      { kind: "job", name: "instant", command: "true", queue: "all", overlap: "allow" },
    ];
    await call("/apply", documents.map((each) => JSON.stringify(each)).join("\n---\n"));
    async function rateOf(job, jobs) {
      await call("/queues/all/stop", {});
      const runs = [];
      while (runs.length < jobs) runs.push(await call("/runs", { job }));
      const began = Date.now();
      await call("/queues/all/start", {});
      let last = 0;
      for (const { id } of runs) {
        const { status, reason, endedAt } = await call(`/runs/${id}?wait=60s`);
        if (status !== "ok") throw new Error(`A run is ${status}: ${reason}`);
        last = Math.max(last, Date.parse(endedAt));
      }
      return (1000 * jobs) / (last - began);
    }
    await rateOf("instant", count * LIMIT * 4);
    return { instant: await rateOf("instant", 80), sleeping: await rateOf("sleep", count * LIMIT * WAVES) };
  } finally {
    await Promise.all(processes.map(({ stop }) => stop()));
    rmSync(home, { recursive: true, force: true });
  }
}
