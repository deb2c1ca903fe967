import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { start } from "./cli.js";
import { folder } from "./folder.js";

export const ADMIN_TOKEN = "admin-token-of-the-tests-0123456789";
export const SECRET_KEY = "secret-key-of-the-tests-0123456789";

/** Waits until `probe` gives something truthy, and returns that. */
export async function until(probe, patience = 30_000) {
  for (const deadline = Date.now() + patience; Date.now() < deadline; await sleep(15)) {
    const value = await probe();
    if (value) return value;
  }
  expect.unreachable(`Still waiting for ${probe}`);
}

/** Calls the API at `url`. A body that is text is sent as YAML. */
export function apiAt(url, token = ADMIN_TOKEN) {
  async function call(method, path, body, headers) {
    const type = typeof body === "string" ? "application/yaml" : "application/json";
    const response = await fetch(`${url}/api/v1${path}`, {
      method,
      headers: { authorization: `Bearer ${token}`, ...(body !== undefined && { "content-type": type }), ...headers },
      body: typeof body === "object" && !ArrayBuffer.isView(body) ? JSON.stringify(body) : body,
    });
    const text = await response.text();
    const json = /json/.test(response.headers.get("content-type") ?? "") ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, text, json };
  }
  async function ok(method, path, body, headers) {
    const { status, text, json } = await call(method, path, body, headers);
    expect(status, `${method} ${path}: ${text}`).toBeLessThan(300);
    return json ?? text;
  }
  return {
    url,
    call,
    ok,
    apply: (...documents) => ok("POST", "/apply", documents.join("\n---\n")),
    submit: (submission, headers) => ok("POST", "/runs", submission, headers),
    /** Submits, and gives the run once it has ended. */
    run: (submission) => ok("POST", "/runs?wait=40s", submission),
    get: (id) => ok("GET", `/runs/${id}`),
    ended: (id) => ok("GET", `/runs/${id}?wait=40s`),
    output: (id) => ok("GET", `/runs/${id}/output`),
    act: (id, verb, body) => ok("POST", `/runs/${id}/${verb}`, body),
    as: async (role) => apiAt(url, (await ok("POST", "/tokens", { name: role, role })).token),
  };
}

/** Starts the built `jobwright serve`. With the `data` and `port` of an earlier host, it starts that one again. */
export async function startHost({ data = join(folder(), "data"), port = 0, args = [], env = {}, through } = {}) {
  const { child, seen, done } = start(["serve", "--data", data, "--port", `${port}`, ...args], {
    env: { JOBWRIGHT_ADMIN_TOKEN: ADMIN_TOKEN, JOBWRIGHT_SECRET_KEY: SECRET_KEY, ...env },
    through,
  });
  const url = await until(() => {
    expect(child.exitCode, seen.stderr).toBeNull();
    return /ready at (\S+)\n/.exec(seen.stdout)?.[1];
  });
  const kill = (signal = "SIGKILL") => (child.kill(signal), done);
  const again = (changes) => startHost({ data, port: new URL(url).port, args, env, ...changes });
  return { ...apiAt(url), data, port: Number(new URL(url).port), child, seen, done, kill, again };
}

export const plugin = (body, name = "sample") => `format: 1\nname: ${name}\n${body}`;

export const commandJob = (name, script, more = "") =>
  `kind: job\nname: ${name}\ncommand: ${JSON.stringify(script)}\n${more}`;

/** A plug-in that submits work to `url`, polls it and can cancel it. `verify` holds more keys for that sub-step. */
export const pollingPlugin = (url, verify = "every: 20ms", name = "sample") =>
  plugin(
    `
attributes: { tag: { default: none } }
steps:
  - name: Work
    rest: { url: "${url}", method: POST, path: /work, json: { tag: "{{tag}}", callId: "{{run.callId}}" } }
    rules: [{ keep: { id: $.id } }]
    verify: {
      ${verify},
      rest: { url: "${url}", path: "/work/{{id}}" },
      rules: [{ when: { $.state: done }, then: complete }, { when: { $.state: failed }, then: fail }] }
    abort:
      rest: { url: "${url}", method: DELETE, path: "/work/{{id}}" }`,
    name,
  );
