// The library against a real host.
import { expect, test } from "vitest";
import { Client, verifyCallback } from "../../runtime/client.js";
import { service } from "../support/service.js";
import { all, gate, job, sharedHost } from "./fixtures.js";
import { relay } from "./relay.js";

const host = sharedHost();
const through = ({ url }, options) => new Client({ server: url, token: host.token, ...options });
const outputOf = (events) => events.map((event) => (event.type === "output" ? event.text : "")).join("");

test("submits a job, follows it, and reads its output in ranges", async () => {
  const { client } = host;
  const { id } = await client.submit({ job: await job(client, "echo Größe") });
  const events = await all(client.follow(id));
  expect(events.at(0)).toMatchObject({ type: "run", run: { id } });
  expect(events.at(-1)).toMatchObject({ type: "end", run: { status: "ok" } });
  const { text, end } = await client.output(id);
  expect(text).toContain("\nGröße\n");
  expect([outputOf(events), (await all(client.streamOutput(id))).join("")]).toEqual([text, text]);
  expect(await client.output(id, { from: 3 })).toEqual({ text: text.slice(3), end });
  expect(await client.output(id, { last: 1 })).toEqual({ text: "\n", end });
  expect(await client.output(id, { from: end })).toEqual({ text: "", end });
  expect(outputOf(await all(client.follow(id, { from: 3 })))).toBe(text.slice(3));
});

test("a key gives the same run, and is refused with another request", async () => {
  const { client } = host;
  const name = await job(client, "true");
  const run = await client.submit({ job: name }, { key: "once", wait: 30_000 });
  expect(run.status).toBe("ok");
  expect(await client.submit({ job: name }, { key: "once" })).toEqual(run);
  await expect(client.submit({ job: name, hold: true }, { key: "once" })).rejects.toMatchObject({ status: 422 });
});

test("walks through pages", async () => {
  const { client } = host;
  const name = await job(client, "true");
  const ids = [];
  for (let count = 0; count < 5; count++) ids.unshift((await client.submit({ job: name, hold: true })).id);
  const runs = await all(client.runs({ job: name, status: ["waiting", "failed"] }, { pageSize: 2 }));
  expect(runs.map(({ id }) => id)).toEqual(ids);
});

test("keeps documents, guards a change, and gives each problem's place", async () => {
  const { client } = host;
  const name = "in a/folder";
  expect(await client.putDocument("job", name, { kind: "job", name, command: "echo 1" })).toMatchObject({
    revision: 1,
  });
  const second = `kind: job\nname: ${name}\ncommand: echo 2`;
  await client.putDocument("job", name, second, { ifRevision: 1 });
  await expect(client.putDocument("job", name, second, { ifRevision: 1 })).rejects.toMatchObject({ status: 412 });
  expect(await client.getYaml("job", name)).toContain("command: echo 2");
  expect((await all(client.revisions("job", name))).map(({ revision }) => revision).sort()).toEqual([1, 2]);
  expect(await client.getDocument("job", name, { revision: 1 })).toMatchObject({ command: "echo 1" });
  expect(await all(client.documents("job", { folder: "in a" }))).toMatchObject([{ name }]);
  await client.deleteDocument("job", name, { ifRevision: 2 });
  await expect(client.getDocument("job", name)).rejects.toMatchObject({ status: 404, outcomeUnknown: false });
  await expect(client.apply([{ name: "a.yaml", text: "kind: job\nname: a\nplugin: absent" }])).rejects.toMatchObject({
    status: 400,
    problems: [{ file: "a.yaml", line: 3, column: 9 }],
  });
});

test("tests a connection and loads a lookup", async () => {
  const { client } = host;
  const api = await service(() => ({ json: ["north", "south"] }));
  await client.apply(`format: 1
name: regions
connection: { url: {} }
attributes:
  region: { type: lookup, load: { rest: { url: "{{url}}" }, values: "$[*]" } }
connectionTest: { rest: { url: "{{url}}" } }
steps: [{ name: Call, rest: { url: "{{url}}" } }]
---
{ kind: connection, name: near, plugin: regions, values: { url: "${api.url}" } }`);
  expect(await client.testConnection("near")).toMatchObject({ status: "ok" });
  expect((await client.loadValues("regions", "region", { connection: "near" })).values).toEqual(["north", "south"]);
});

test("verifies the host's callback", async () => {
  const { client } = host;
  const receiver = await service(() => ({ status: 204 }));
  const { id } = await client.submit({ job: await job(client, "true"), callback: receiver.url });
  await expect.poll(() => all(client.callbacks(id)), { timeout: 30_000 }).toMatchObject([{ status: "delivered" }]);
  const [{ bytes, headers }] = receiver.requests;
  expect(verifyCallback(bytes, headers, await client.callbackKey())).toMatchObject({ id, status: "ok" });
});

test("a submission whose answer is lost starts one run", async () => {
  const name = await job(host.client, "true");
  const network = await relay(host.url, ({ cut }) => network.requests.length > 2 || cut());
  const { id } = await through(network).submit({ job: name });
  expect(network.requests).toHaveLength(3);
  expect(await all(host.client.runs({ job: name }))).toMatchObject([{ id }]);
});

test("a restart whose answer is lost is not sent again", async () => {
  const { id } = await host.client.submit({ job: await job(host.client, "exit 1") }, { wait: 30_000 });
  const network = await relay(host.url, ({ cut }) => cut());
  await expect(through(network).restart(id)).rejects.toMatchObject({ status: undefined, outcomeUnknown: true });
  expect(network.requests).toHaveLength(1);
  expect(await host.client.wait(id)).toMatchObject({ attempt: 2 });
});

test("output comes once and whole over connections that break within it", async () => {
  const name = await job(host.client, "seq 1 40000 | sed 's/$/ äöü€/'");
  const { id } = await host.client.submit({ job: name });
  let [passed, allowed] = [0, 0];
  const network = await relay(host.url, ({ chunk, cut }) => {
    if ((passed += chunk.length) < allowed) return true;
    [passed, allowed] = [0, allowed + 100_000];
    return cut(chunk.subarray(0, chunk.length >> 1));
  });
  const followed = outputOf(await all(through(network).follow(id)));
  allowed = 100_000;
  const downloaded = (await all(through(network).streamOutput(id))).join("");
  const { text } = await host.client.output(id);
  expect(text).toContain("\n40000 äöü€\n");
  expect([followed === text, downloaded === text]).toEqual([true, true]);
  for (const route of ["/events", "/output"])
    expect(network.requests.filter((line) => line.includes(route)).length).toBeGreaterThan(1);
});

test("waits on through a connection that falls silent", async () => {
  const door = gate();
  const { id } = await host.client.submit({ job: await job(host.client, door.wait) });
  const network = await relay(host.url, ({ chunk }) => {
    door.open();
    return network.requests.length > 1 || !chunk.includes("event: end") || new Promise(() => {});
  });
  expect(await through(network, { timeout: 300 }).wait(id)).toMatchObject({ status: "ok" });
  expect(network.requests.length).toBeGreaterThan(1);
});

test("follows the host's events across a lost connection", async () => {
  const { client } = host;
  const { id } = await client.submit({ job: await job(client, "true"), hold: true });
  const network = await relay(host.url, ({ chunk, cut }) => !chunk.includes("data:") || cut(chunk));
  const live = through(network).followEvents({ subject: id, after: 0 });
  const seen = [(await live.next()).value];
  await client.release(id);
  await client.wait(id);
  const stored = await all(client.events({ subject: id }, { pageSize: 2 }));
  for await (const event of live) if (seen.push(event) === stored.length) break;
  expect(seen).toEqual(stored);
  expect(network.requests.length).toBeGreaterThan(1);
});
