// Stops a host dead at every point between a write and a call, starts another on the same data, and counts at the target.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { textBody } from "../../runtime/calls/index.js";
import { Host, Vault, readOutput } from "../../runtime/host/index.js";
import { systemClock } from "../../runtime/runner/index.js";
import { Outage, Store, openDriver, openStore } from "../../runtime/store/index.js";
import { folder } from "../support/folder.js";
import { plugin } from "../support/host.js";
import { DIALECTS, testLog, testSettings } from "../support/store.js";

const ADMIN = { name: "test", role: "admin" };
const never = new Promise(() => undefined);
const vault = new Vault("a key for tests alone", "salt");

const REQUESTS = `
attributes: { tag: {} }
presets: { api: { url: "http://target.test/{{tag}}" } }
steps:
  - name: Submit
    rest: { preset: api, method: POST, path: /submit }
    rules: [{ keep: { id: $.id } }]
    verify: { every: 0s, rest: { preset: api, method: POST, path: "/poll/{{id}}" }, rules: [{ when: { $.done: true }, then: complete }] }
  - { name: Fetch, rest: { preset: api, path: /fetch } }
  - { name: Upsert, repeatable: true, rest: { preset: api, method: PUT, path: /upsert } }
  - { name: Pay, rest: { preset: api, method: POST, path: /pay } }
post: { rest: { preset: api, method: DELETE, path: /clean } }`;
const ONCE = ["submit", "pay", "clean"];

const COMMANDS = (dir) => `
attributes: { tag: {} }
steps:
  - { name: One, command: 'echo one >> ${dir}/{{tag}}; echo said-$((1+0))' }
  - { name: Two, command: 'echo two >> ${dir}/{{tag}}; echo said-$((1+1)) >&2' }`;

/** The world that outlives each host: its data, and a service that counts what reaches it. */
async function installation(dialect, body) {
  const settings = await testSettings(dialect);
  await (await openStore(settings)).close();
  const arrived = new Map();
  const count = (tag, path) => arrived.get(`/${tag}/${path}`) ?? 0;
  function answer({ url }) {
    const { pathname } = new URL(url);
    arrived.set(pathname, (arrived.get(pathname) ?? 0) + 1);
    return {
      kind: "response",
      status: 200,
      headers: {},
      body: textBody(JSON.stringify({ id: 7, done: arrived.get(pathname) > 1 })),
    };
  }

  /** A host that dies at its point number `fuse`, among those called `only`; or, with `fault`, meets that and goes on. */
  async function boot(fuse = Infinity, { fault, only } = {}) {
    const driver = await openDriver(settings);
    let [points, committing, die] = [0, undefined, undefined];
    const death = new Promise((resolve) => (die = resolve));
    let isArmed = false;
    async function point(name) {
      if (!isArmed) return undefined;
      if (fault) return ++points === fuse && name.endsWith("commit") ? Promise.reject(fault) : undefined;
      if ((only ?? name) === name && ++points === fuse) {
        host.workplace.close();
        die(name);
      }
      return points >= fuse ? never : undefined;
    }
    const around =
      (name, action) =>
      async (...args) => {
        await point(`before ${name}`);
        const result = await action(...args);
        await point(`after ${name}`);
        return result;
      };
    const transaction = around("commit", (work) => (committing = driver.transaction(work)));
    const store = new Store({
      ...driver,
      transaction,
      outageOf: (error) => (error === fault ? "down" : driver.outageOf(error)),
    });
    const read = store.read.bind(store);
    const isDead = () => !fault && points >= fuse;
    store.read = (work) => (isDead() ? never : read(work).finally(() => isDead() && never));
    const log = testLog();
    const host = new Host({ settings, store, vault, clock: systemClock, log }, around("request", answer));
    const { keeper } = host.workplace;
    const run = keeper.run.bind(keeper);
    keeper.run = around("command", (...args) =>
      Promise.all([run(...args), point("in command")]).then(([outcome]) => outcome),
    );
    await host.recover();
    isArmed = true;
    host.start("http://127.0.0.1:1");
    async function end() {
      if (fault || points < fuse) await Promise.race([host.stop(0), death]);
      await committing?.catch(() => undefined);
      await driver.close();
      expect(log.entries.filter(({ level }) => level === "error")).toEqual([]);
    }
    return { host, death, end, points: () => points };
  }

  const first = await boot();
  await first.host.catalog.apply({ bytes: Buffer.from(plugin(body)) }, ADMIN);
  await first.end();

  /** Does as a scheduler would: submits under one key until the run has ended, through a host for each fuse. */
  async function runThrough(tags, fuses, options) {
    const [ids, deaths] = [new Map(), []];
    let reached = false;
    for (const fuse of [...fuses, Infinity]) {
      const { host, death, end, points } = await boot(fuse, options);
      async function runOne(tag) {
        const submit = () => host.intake.submit({ plugin: "sample", with: { tag } }, ADMIN, tag);
        const { run } = await submit().catch((error) => (error instanceof Outage ? submit() : Promise.reject(error)));
        expect(run.id, "an accepted run was lost").toBe(ids.get(tag) ?? run.id);
        ids.set(tag, run.id);
        const ended = await host.lookout.ended(run.id, () => undefined);
        let output = "";
        for await (const { bytes } of readOutput(
          host.services.store,
          run.id,
          0,
          (await host.lookout.row(run.id)).outputSize,
        ))
          output += bytes;
        return { ...ended, tag, output };
      }
      const result = await Promise.race([death, Promise.all(tags.map(runOne))]);
      reached ||= points() >= fuse;
      await end();
      if (typeof result !== "string") return { runs: result, deaths, reached };
      deaths.push(result);
    }
  }
  return { runThrough, count };
}

/** A run for each time that a point comes. How many commits there are is a matter of timing, so each is counted alone. */
async function* crashingAt(only, runThrough) {
  for (let fuse = 1, reached = true; reached; fuse++) {
    const result = await runThrough([`${only.replace(" ", "-")}-${fuse}`], [fuse], { only });
    yield { run: result.runs[0], died: result.deaths.length > 0 };
    ({ reached } = result);
  }
}

function expectNothingTwice({ tag, status, reason, steps }, count) {
  const sent = ONCE.map((path) => count(tag, path));
  if (status === "ok") return expect(sent, tag).toEqual([1, 1, 1]);
  expect([status, reason], tag).toEqual(["interrupted", expect.stringMatching(/outcome is unknown/)]);
  // All before the interrupted call was sent once, and nothing after it.
  const at = ["Submit", "Pay", "post"].indexOf(steps.at(-1).name);
  expect(sent, tag).toEqual(ONCE.map((_, index) => (index === at ? expect.toBeOneOf([0, 1]) : Number(index < at))));
  expect(steps.at(-1).status).toBe("interrupted");
}

describe.each(DIALECTS)("on %s", (dialect) => {
  test("a crash at any point of a run of requests loses nothing and sends nothing twice", async () => {
    const { runThrough, count } = await installation(dialect, REQUESTS);
    for (const point of ["before commit", "after commit", "before request", "after request"]) {
      const endings = [];
      for await (const { run, died } of crashingAt(point, runThrough)) {
        expectNothingTwice(run, count);
        if (died) endings.push(run.status);
      }
      expect(endings, point).toEqual(expect.arrayContaining(["ok", "interrupted"]));
      // Of all requests, only the three that cannot be repeated interrupt a run.
      if (point === "after request") expect(endings.filter((status) => status === "interrupted")).toHaveLength(3);
    }
  });

  test("a crash at any point of a run of commands does not even disturb it", async () => {
    const dir = folder();
    const { runThrough } = await installation(dialect, COMMANDS(dir));
    for (const point of ["before commit", "after commit", "before command", "in command", "after command"]) {
      let deaths = 0;
      for await (const { run, died } of crashingAt(point, runThrough)) {
        const { tag, status, reason, output } = run;
        const ran = existsSync(join(dir, tag)) && readFileSync(join(dir, tag), "utf8");
        expect([status, ran, output.match(/said-\d|^== \w+|^\$/gm)], `${tag}: ${reason}`).toEqual([
          "ok",
          "one\ntwo\n",
          ["== One", "$", "said-1", "== Two", "$", "said-2"],
        ]);
        deaths += Number(died);
      }
      expect(deaths, point).toBeGreaterThanOrEqual(2);
    }
  });

  test("neither do several crashes in a row, among several runs", async () => {
    const { runThrough, count } = await installation(dialect, REQUESTS);
    let round = 0;
    const fuses = fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 2, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(fuses, async (each) => {
        const { runs } = await runThrough(
          ["a", "b", "c"].map((letter) => letter + ++round),
          each,
        );
        for (const run of runs) expectNothingTwice(run, count);
      }),
      { numRuns: 12, endOnFailure: true },
    );
  });
});

test("a commit that fails, or whose answer is lost, interrupts nothing", async () => {
  const { runThrough, count } = await installation("postgres", REQUESTS);
  for (let fuse = 1, reached = true; reached; fuse++) {
    const result = await runThrough([`at${fuse}`], [fuse], { fault: new Error("the connection broke") });
    const [run] = result.runs;
    expect([run.status, run.output.match(/> POST \S+pay/g).length], run.tag).toEqual(["ok", 1]);
    expectNothingTwice(run, count);
    ({ reached } = result);
  }
});
