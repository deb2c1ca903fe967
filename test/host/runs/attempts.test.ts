import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder } from "../../support/folder.js";
import { commandJob, plugin, pollingPlugin, until } from "../../support/host.js";
import { localHost } from "../../support/local-host.js";
import { service } from "../../support/service.js";
import { DIALECTS } from "../../support/store.js";

const RETRYING = "kind: job\nname: job\nplugin: sample\nretries: { max: 2, every: 10ms }";
const callIds = (api) =>
  api.requests.filter(({ method }) => method === "POST").map(({ body }) => JSON.parse(body).callId);

async function restart(host, id, body) {
  await host.act(id, "restart", body);
  return host.ended(id);
}

describe.each(DIALECTS)("on %s", (dialect) => {
  test("a restart goes back to polls that were lost, and from a step it submits anew", async () => {
    let poll = { status: 500 };
    const api = await service(({ method }) => (method === "POST" ? { json: { id: 7 } } : poll));
    const host = await localHost(dialect);
    await host.apply(pollingPlugin(api.url, "every: 1ms, retries: 1"));
    const { id, status } = await host.run({ plugin: "sample" });
    poll = { json: { state: "done" } };
    const second = await restart(host, id);
    expect([status, second.status, second.attempt, api.count("POST /work")]).toEqual(["failed", "ok", 2, 1]);
    expect(second.attempts).toMatchObject([
      { attempt: 1, status: "failed", reason: expect.stringMatching(/2 polls in a row/) },
    ]);

    expect((await host.call("POST", `/runs/${id}/restart`)).status).toBe(409);
    const wrong = await host.call("POST", `/runs/${id}/restart`, { from: "Wrok" });
    expect(wrong.json.problems).toMatchObject([{ path: "from", fix: 'Did you mean "Work"?' }]);
    expect((await restart(host, id, { from: "Work" })).attempt).toBe(3);
    expect(callIds(api)).toEqual([`${id}-1`, `${id}-1-2`]);
  });
});

test("work that has failed is submitted anew, and a refused submission again under its callId", async () => {
  const api = await service(({ method }, count) =>
    method === "GET"
      ? { json: { state: count > 1 ? "done" : "failed" } }
      : count === 1
        ? { status: 500 }
        : { json: { id: 7 } },
  );
  const host = await localHost();
  await host.apply(pollingPlugin(api.url), RETRYING);
  const { id, status, attempt } = await host.run({ job: "job" });
  expect([status, attempt, callIds(api)]).toEqual(["ok", 3, [`${id}-1`, `${id}-1`, `${id}-1-2`]]);
});

test("a retry of a wait that timed out polls on", async () => {
  const api = await service(() => ({ json: { id: 7, state: "running" } }));
  const host = await localHost();
  await host.apply(pollingPlugin(api.url, "every: 20ms, timeout: 50ms"), RETRYING);
  const { status, attempt, reason } = await host.run({ job: "job" });
  expect([status, attempt, api.count("POST /work")]).toEqual(["failed", 3, 1]);
  expect(reason).toMatch(/timed out after 50ms/);
});

test.each([
  ["a broken connection", ({ response }) => void response.destroy()],
  ["a gateway's time-out", () => ({ status: 504 })],
  ["an answer that rules cannot read", () => ({ body: "<html>Thank you" })],
])("a submission is not retried after %s", async (_, answer) => {
  const api = await service(answer);
  const host = await localHost();
  await host.apply(pollingPlugin(api.url), RETRYING);
  const { id, status, attempt, reason } = await host.run({ job: "job" });
  expect([status, attempt, api.requests.length]).toEqual(["failed", 1, 1]);
  expect(reason).toMatch(/not retried.*unknown/);
  await restart(host, id);
  expect(callIds(api)).toEqual([`${id}-1`, `${id}-1`]);
});

test("a run waits for its retry through a restart of the host, and can be aborted then", async () => {
  let host = await localHost();
  await host.apply(commandJob("job", "exit 3", "retries: { max: 1, every: 1h }"));
  const { id } = await host.submit({ job: "job" });
  await until(async () => (await host.get(id)).attempt === 2);
  host = await host.again();
  await host.act(id, "hold");
  await host.act(id, "release");
  await until(async () => /^Waiting 1h for retry 1 of 1.*exit code 3/.test((await host.get(id)).reason));
  await host.act(id, "abort");
  expect(await host.ended(id)).toMatchObject({ status: "aborted", attempt: 2 });
  expect((await host.output(id)).match(/\$ exit 3/g)).toHaveLength(1);
});

test("a checkpoint belongs to its step, whichever way it is set", async () => {
  const dir = folder();
  const put = `node -e 'const { env } = process; fetch(env.JOBWRIGHT_CHECKPOINT_URL, { method: "PUT", body: JSON.stringify({ value: "by-api" }), headers: { authorization: "Bearer " + env.JOBWRIGHT_CHECKPOINT_TOKEN } }).then(({ status }) => console.log(status, env.JOBWRIGHT_CHECKPOINT_TOKEN))'`;
  const host = await localHost();
  await host.apply(
    plugin(`
steps:
  - { name: One, command: 'echo early > "$JOBWRIGHT_CHECKPOINT_FILE"' }
  - name: Two
    command: |
      echo "[$JOBWRIGHT_CHECKPOINT][{{run.checkpoint}}]" >> ${dir}/log
      case $JOBWRIGHT_CHECKPOINT in "") jobwright checkpoint by-command ;; by-command) ${put} ;; esac
      exit 1
post: { command: 'echo "post [$JOBWRIGHT_CHECKPOINT]" >> ${dir}/log' }`),
  );
  const { id, checkpoint } = await host.run({ plugin: "sample" });
  const later = [await restart(host, id), await restart(host, id), await restart(host, id, { from: "Two" })];
  expect([checkpoint, ...later.map((run) => run.checkpoint)]).toEqual(["by-command", "by-api", "by-api", "by-command"]);
  const starts = ["[][]", "[by-command][by-command]", "[by-api][by-api]", "[][]"];
  expect(readFileSync(join(dir, "log"), "utf8")).toBe(starts.map((line) => `${line}\npost []\n`).join(""));
  expect(await host.output(id)).toContain("204 ******");
  const forged = await host.call(
    "PUT",
    `/runs/${id}/checkpoint`,
    { value: "x" },
    { authorization: "Bearer jwc_forged" },
  );
  const unknown = await host.call(
    "PUT",
    "/runs/nothing/checkpoint",
    { value: "x" },
    { authorization: "Bearer jwc_forged" },
  );
  expect([forged.status, unknown.text]).toEqual([401, forged.text]);
});

test("a checkpoint shows while its command runs, and an interrupted command restarts from it", async () => {
  const dir = folder();
  const script = `[ -z "$JOBWRIGHT_CHECKPOINT" ] || { echo "from $JOBWRIGHT_CHECKPOINT"; exit; }; echo $$ > ${dir}/$NAME; jobwright checkpoint half; exec sleep 60`;
  let host = await localHost();
  await host.apply(
    commandJob("plain", `NAME=plain; ${script}`, "retries: { max: 1, every: 0s }"),
    commandJob("tough", `NAME=tough; ${script}`, "restartIfInterrupted: true"),
  );
  const ids = [(await host.submit({ job: "plain" })).id, (await host.submit({ job: "tough" })).id];
  for (const id of ids) await until(async () => (await host.get(id)).checkpoint === "half");
  await host.stop();
  for (const name of ["plain", "tough"]) {
    const pid = Number(readFileSync(join(dir, name), "utf8"));
    process.kill(-pid, "SIGKILL");
    await until(() => !isAlive(pid));
  }
  host = await host.again();
  expect(await host.ended(ids[0])).toMatchObject({ status: "interrupted", attempt: 1, checkpoint: "half" });
  expect(await host.ended(ids[1])).toMatchObject({ status: "ok", attempt: 2 });
  expect(await host.output(ids[1])).toMatch(/^from half$/m);
});

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

test("a run keeps its revisions and its values, but for those that ask to be resolved again", async () => {
  const api = await service(({ headers }) => ({ status: headers.key === "new" ? 200 : 401 }));
  const body = (path) => `
connection: { key: { type: password } }
attributes: { first: {}, each: { resolveOnRerun: true } }
steps: [{ rest: { url: "${api.url}/${path}", headers: { key: "{{key}}" }, query: { first: "{{first}}", each: "{{each}}" } } }]`;
  const connection = (key) => `{ kind: connection, name: c, plugin: sample, values: { key: ${key} } }`;
  const host = await localHost();
  await host.apply(
    plugin(body("one")),
    connection("old"),
    `kind: job\nname: job\nplugin: sample\nconnection: c\nwith: { first: '@now("HHmmssfff")', each: '@now("HHmmssfff")' }`,
  );
  const { id } = await host.run({ job: "job" });
  await host.apply(plugin(body("two")), connection("new"));
  expect(await restart(host, id)).toMatchObject({ status: "failed", revisions: { plugin: 1, connection: 1 } });
  expect(await restart(host, id, { latestConnection: true })).toMatchObject({
    status: "ok",
    revisions: { plugin: 1, connection: 2 },
  });
  const urls = api.requests.map(({ url }) => new URL(url, api.url));
  const distinct = (pick) => new Set(urls.map(pick)).size;
  expect([
    distinct((url) => url.pathname),
    ...["first", "each"].map((name) => distinct((url) => url.searchParams.get(name))),
  ]).toEqual([1, 1, 3]);
});

test("a step can depend on how the job's last run ended", async () => {
  const host = await localHost();
  await host.apply(
    plugin("steps: [{ name: Mend, if: { lastRun: failed }, command: 'true' }, { command: exit 1 }]"),
    "kind: job\nname: job\nplugin: sample",
  );
  const runs = [await host.run({ job: "job" }), await host.run({ job: "job" })];
  expect(runs.map(({ steps }) => steps[0].status)).toEqual(["skipped", "ok"]);
});

const POLLED = (url, timeout) =>
  `rest: { url: "${url}", method: POST }, rules: [{ keep: { eta: $.eta } }], verify: { every: 10ms, timeout: "${timeout}", rest: { url: "${url}" }, rules: [{ when: { $.done: true }, then: complete }] }`;

test.each([
  ["whose wait cannot begin", (url) => `{ ${POLLED(url, "{{eta}}")} }`, false, 1],
  [
    "that follows the failure and loses its polls",
    (url) => `{ command: exit 1 }, { if: { previous: any }, ${POLLED(url, "30ms")} }`,
    false,
    1,
  ],
  [
    "that follows the failure and succeeds",
    (url) => `{ command: exit 1 }, { if: { previous: any }, ${POLLED(url, "20s")} }`,
    true,
    3,
  ],
])("retries do not submit a step again %s", async (_, steps, done, attempt) => {
  const api = await service(() => ({ json: { done } }));
  const host = await localHost();
  await host.apply(plugin(`steps: [${steps(api.url)}]`), RETRYING);
  expect(await host.run({ job: "job" })).toMatchObject({ status: "failed", attempt });
  expect(api.count("POST /")).toBe(1);
});
