// Jobwright as one of the engines that peers.mjs measures: the built command, with its default durability.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { COMMAND } from "../measure.mjs";

const TOKEN = "token-of-the-benchmark-0123456789";
export const HEADERS = { authorization: `Bearer ${TOKEN}` };
const ENV = { JOBWRIGHT_ADMIN_TOKEN: TOKEN };
const envFor = (database) =>
  database ? { ...ENV, JOBWRIGHT_DATABASE: database, JOBWRIGHT_SECRET_KEY: "key-of-the-benchmark-0123456789" } : ENV;

export const pluginW = (target, every = "0s") => `
format: 1
name: W
attributes: { name: {} }
presets: { api: { url: "${target}" } }
steps:
  - name: Work
    rest: { preset: api, method: POST, path: /jobs, json: { name: "{{name}}" } }
    rules: [{ keep: { id: $.id } }]
    verify:
      every: ${every}
      rest: { preset: api, path: "/jobs/{{id}}" }
      rules: [{ when: { $.state: done }, then: complete }]
  - name: Fetch
    rest: { preset: api, path: "/jobs/{{id}}/result" }
    rules: [{ keep: { output: $.output } }]`;

const PLUGIN_C = `
format: 1
name: C
attributes: { name: {} }
steps: [{ command: echo hello, rules: [{ keep: { output: line } }] }]`;

const serveArgs = (data, port) => [COMMAND, "serve", "--data", join(data, "data"), "--port", `${port}`];

/** Resolves once the process has printed something. */
async function launch(args, database) {
  const child = spawn(process.execPath, args, {
    env: { PATH: process.env.PATH, ...envFor(database) },
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "exit");
  const [printed] = await Promise.race([once(child.stdout, "data"), exited]);
  return { printed, pid: child.pid, stop: (signal) => (child.kill(signal), exited) };
}

export async function startWorker(data, database, name) {
  const worker = await launch([COMMAND, "worker", "--name", name, "--data", join(data, name)], database);
  if (!/is ready/.test(worker.printed)) throw new Error("The worker did not start");
  return worker;
}

export async function startHost(data, database) {
  const { printed, pid, stop } = await launch(serveArgs(data, 0), database);
  const url = /ready at (\S+)/.exec(printed)?.[1];
  if (!url) throw new Error("The host did not start");
  async function call(path, body) {
    const isText = typeof body === "string";
    const response = await fetch(`${url}/api/v1${path}`, {
      method: body ? "POST" : "GET",
      headers: { ...HEADERS, "content-type": `application/${isText ? "yaml" : "json"}` },
      body: isText ? body : JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
    return response.json();
  }
  return { url, pid, call, stop };
}

export async function prepare({ workload, data, port, target, database }) {
  const host = await startHost(data, database);
  await host.call("/apply", workload === "W" ? pluginW(target) : PLUGIN_C).finally(host.stop);
  const body = { plugin: workload, with: { name: "bench" } };
  return { args: serveArgs(data, port), env: envFor(database), path: "/api/v1/runs?wait=30s", headers: HEADERS, body };
}
