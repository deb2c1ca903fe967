// Two hosts and three workers under load, while processes are killed and paused and the database crashes.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { startPostgres } from "../../scripts/postgres-server.mjs";
import { folder } from "../support/folder.js";
import { plugin, pollingPlugin, startHost, until } from "../support/host.js";
import { service } from "../support/service.js";
import { startWorker } from "../support/worker.js";

const ROUNDS = Number(process.env.ROUNDS ?? 1);
const PATIENCE = 60_000;
const WORKERS = ["w1", "w2", "w3"];
const NAMES = ["a", "b", ...WORKERS];

/** Counts what reaches it. Work that is tagged "long-…" goes on until `finish`. */
async function target() {
  const dir = folder({ log: "" });
  const [submitted, polls, called] = [[], new Map(), []];
  let isFinished = false;
  const { url } = await service(({ method, url, body }) => {
    if (!url.startsWith("/work")) return { json: { count: called.push(url) } };
    if (method === "POST") return { json: { id: submitted.push(JSON.parse(body).tag) } };
    const tag = submitted[url.split("/")[2] - 1];
    polls.set(tag, (polls.get(tag) ?? 0) + 1);
    return { json: { state: (tag.startsWith("long") ? isFinished : polls.get(tag) > 1) ? "done" : "running" } };
  });
  const finish = () => ((isFinished = true), writeFileSync(join(dir, "finished"), ""));
  onTestFinished(finish);
  const pause = `case {{tag}} in long*) until [ -e ${dir}/finished -o ! -d ${dir} ]; do sleep 0.5; done;; esac`;
  const script = `echo {{tag}} >> ${dir}/log; echo first-$((1+0)); ${pause}; echo last-$((1+1))`;
  const calling = (name, query) =>
    plugin(`steps: [{ rest: { url: "${url}/${name}", method: POST, query: ${query} } }]`, name);
  return {
    documents: [
      pollingPlugin(url, "every: 300ms", "poll"),
      plugin(`attributes: { tag: {} }\nsteps: [{ command: '${script}' }]`, "script"),
      calling("tick", '{ at: "{{run.scheduledFor}}" }'),
      calling("tock", '{ id: "{{run.id}}" }'),
      ...WORKERS.map((name) => `{ kind: queue, name: ${name}, worker: ${name}, limit: 5 }`),
      `{ kind: queue, name: all, members: [${WORKERS.join()}] }`,
      "{ kind: job, name: tock, plugin: tock, overlap: allow, triggers: [{ job: tick, on: succeeded }] }",
      '{ kind: job, name: tick, plugin: tick, overlap: allow, schedule: { cron: "*/2 * * * * *" } }',
    ],
    polls,
    called,
    finish,
    timesDone: (tag) =>
      [...submitted, ...readFileSync(join(dir, "log"), "utf8").split("\n")].filter((each) => each === tag).length,
  };
}

test("nothing is lost, and nothing is done twice", { timeout: 240_000 * ROUNDS }, async () => {
  const postgres = await startPostgres("fsync=off");
  onTestFinished(postgres.remove);
  const database = `${postgres.url}/postgres`;
  const host = (name) => startHost({ args: ["--database", database, "--name", name] });
  const worker = (name) => startWorker(database, name);
  // The first is on duty.
  const crew = { a: await host("a") };
  await Promise.all(NAMES.slice(1).map(async (name) => (crew[name] = await (name === "b" ? host : worker)(name))));
  const work = await target();
  await crew.b.apply(...work.documents);

  /** As a scheduler behind a load balancer would: it tries the other host when one does not answer. */
  let turn = 0;
  const ask = (...request) =>
    until(async () => {
      const answer = await Promise.race([crew["ab"[turn++ % 2]].call(...request).catch(() => undefined), sleep(2000)]);
      return answer?.status < 300 && (answer.json ?? answer.text);
    }, PATIENCE);
  const accepted = new Map();
  async function submit(name, tag, queue) {
    const { id } = await ask("POST", "/runs", { plugin: name, with: { tag }, queue }, { "idempotency-key": tag });
    accepted.set(tag, id);
    return id;
  }

  // Each process gets a command and a poll that last through all the faults.
  const lasting = { poll: [], script: [] };
  for (const [name, tags] of Object.entries(lasting)) {
    for (const workers = new Set(); workers.size < NAMES.length;) {
      const tag = `long-${name}-${tags.length}`;
      const { id } = await crew.a.submit({ plugin: name, with: { tag } });
      accepted.set(tag, id);
      tags.push(tag);
      await until(() => (name === "poll" ? work.polls.has(tag) : work.timesDone(tag)));
      workers.add((await crew.b.get(id)).worker);
    }
  }
  for (const name of WORKERS) {
    await submit("poll", `long-poll-${name}`, "all");
    lasting.poll.push(`long-poll-${name}`);
  }
  const mark = () => new Map(lasting.poll.map((tag) => [tag, work.polls.get(tag) ?? 0]));
  const allPollAgain = (before = mark()) =>
    until(() => lasting.poll.every((tag) => work.polls.get(tag) > before.get(tag) + 1), PATIENCE);
  // The answers to their submissions are stored by now.
  await allPollAgain();

  let isBusy = true;
  const schedulers = Array.from({ length: 8 }, async (_, lane) => {
    const name = lane < 6 ? "poll" : "script";
    for (let count = 0; isBusy; count++) {
      const id = await submit(name, `${name}-${lane}-${count}`, lane % 2 === 0 ? "all" : undefined);
      await Promise.race([ask("GET", `/runs/${id}?wait=1s`), sleep(1000)]);
    }
  });
  const underLoad = (before = accepted.size) => until(() => accepted.size > before + 8, PATIENCE);
  const hasLogged = (name, text) =>
    until(() => (crew[name].seen.stdout + crew[name].seen.stderr).includes(text), PATIENCE);

  for (let round = 0; round < ROUNDS; round++) {
    const [paused, killed] = round % 2 === 0 ? ["a", "b"] : ["b", "a"];
    await underLoad();
    for (const name of [paused, "w2"]) crew[name].child.kill("SIGSTOP");
    await crew.w1.kill();
    await allPollAgain();
    for (const name of [paused, "w2"]) crew[name].child.kill("SIGCONT");
    crew.w1 = await crew.w1.again();
    for (const name of [paused, "w2"]) await hasLogged(name, "its runs have gone to others");
    await underLoad();
    await postgres.crash();
    await postgres.start();
    await underLoad();
    await crew[killed].kill();
    await allPollAgain();
    crew[killed] = await crew[killed].again();
  }
  isBusy = false;
  work.finish();
  await Promise.all(schedulers);
  await crew.a.apply("{ kind: job, name: tick, plugin: tick }");

  const ended = (id) =>
    until(async () => (await ask("GET", `/runs/${id}?wait=1s`)).endedAt && ask("GET", `/runs/${id}`), PATIENCE);
  const statuses = { ok: 0, interrupted: 0 };
  for (const [tag, id] of accepted) {
    const { status, reason, queue, worker } = await ended(id);
    if (queue) expect(WORKERS).toContain(worker);
    statuses[status]++;
    // Only a request that was under way can end with an unknown outcome.
    const allowed = tag.startsWith("poll") ? /^(ok 1|interrupted [01])$/ : /^ok 1$/;
    expect(`${status} ${work.timesDone(tag)}`, `${tag}: ${reason}`).toMatch(allowed);
    if (tag.includes("script"))
      expect((await ask("GET", `/runs/${id}/output`)).match(/(first|last)-\d/g), tag).toEqual(["first-1", "last-2"]);
  }
  expect(statuses.ok).toBeGreaterThan(accepted.size / 2);

  async function allRuns(query) {
    const runs = [];
    for (let after = ""; after !== null;) {
      const page = await ask("GET", `/runs?limit=1000&${query}${after && `&after=${after}`}`);
      for (const run of page.items) runs.push(run.endedAt ? run : await ended(run.id));
      after = page.next;
    }
    return runs;
  }
  expect((await allRuns("plugin=poll")).length + (await allRuns("plugin=script")).length).toBe(accepted.size);
  expect(await ask("GET", "/queues/all/status")).toMatchObject({ running: 0, waiting: 0 });
  const ticks = await allRuns("job=tick");
  const seconds = ticks.map(({ scheduledFor }) => Date.parse(scheduledFor) / 1000).sort((a, b) => a - b);
  expect(seconds).toEqual(seconds.map((_, index) => seconds[0] + 2 * index));
  expect(ticks.filter(({ status }) => !/ok|interrupted/.test(status)).map(({ reason }) => reason)).toEqual([]);
  const tocks = await allRuns("job=tock");
  expect(tocks.length).toBe(ticks.filter(({ status }) => status === "ok").length);
  expect(new Set(work.called).size, "a start reached the target twice").toBe(work.called.length);
  expect(work.called.length).toBeGreaterThanOrEqual(
    [...ticks, ...tocks].filter(({ status }) => status === "ok").length,
  );
  for (const { seen } of Object.values(crew)) expect(seen.stdout + seen.stderr).not.toMatch(/"level":("error"|50)/);
  if (process.env.ROUNDS) console.log(statuses, `${ticks.length} scheduled starts`);
});
