// Stores what a release leaves on disk and answers, for releases.test.ts:
//   node test/releases/capture.mjs dist/command/jobwright.js test/releases/fixtures/VERSION
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";

const [command, target] = process.argv.slice(2);
const data = join(mkdtempSync(join(tmpdir(), "jobwright-release-")), "data");
const secretKey = "the key of the stored releases";
const adminToken = "the-token-that-makes-the-fixture";
const password = "the stored user's password";
const ANONYMOUS = `data:text/javascript,import os from "node:os"; import { syncBuiltinESMExports } from "node:module";
  os.hostname = () => "stored"; syncBuiltinESMExports();`;

const service = createServer((_, response) => response.end('{"id": 7, "state": "running"}')).listen(0, "127.0.0.1");
await once(service, "listening");
const env = {
  PATH: process.env.PATH,
  TZ: "UTC",
  SERVICE: `http://127.0.0.1:${service.address().port}`,
  JOBWRIGHT_SECRET_KEY: secretKey,
  JOBWRIGHT_ADMIN_TOKEN: adminToken,
};
const host = spawn(process.execPath, ["--import", ANONYMOUS, command, "serve", "--data", data, "--port", "0"], { env });
process.on("exit", () => host.kill());
const [, url] = /ready at (\S+)/.exec((await once(host.stdout, "data")).toString());

async function call(method, path, body) {
  const type = typeof body === "string" ? "application/yaml" : "application/json";
  const response = await fetch(`${url}/api/v1${path}`, {
    headers: { authorization: `Bearer ${env.JOBWRIGHT_ADMIN_TOKEN}`, "content-type": type },
    method,
    ...(body && { body: typeof body === "string" ? body : JSON.stringify(body) }),
  });
  if (!response.ok) throw new Error(`${method} ${path}: ${await response.text()}`);
  return response.json();
}

const { changes } = await call("POST", "/apply", readFileSync(join(import.meta.dirname, "estate.yaml"), "utf8"));
await call("PUT", "/users/keeper", { role: "author", password });
const { token } = await call("POST", "/tokens", { name: "scheduler", role: "operator" });
await call("PUT", "/permissions/folder/close", {
  inherit: true,
  entries: [{ effect: "deny", to: "user:keeper", permissions: ["delete"] }],
});
const greeted = await call("POST", "/runs?wait=30s", { job: "greet" });
const failed = await call("POST", "/runs?wait=30s", { folder: "close" });
const polling = await call("POST", "/runs", { job: "export" });
await sleep(1000);

const collectionOf = (kind) => (kind === "alert" ? "alert-rules" : kind.replace(/s?$/, "s"));
const paths = [
  ...changes.map(({ kind, name }) => `/${collectionOf(kind)}/${encodeURIComponent(name)}`),
  "/permissions/folder/close",
  `/runs/${greeted.id}`,
  `/runs/${failed.id}`,
  "/users",
  "/tokens",
];
const answers = Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await call("GET", path)])));
const { paths: routes } = await call("GET", "/openapi.json");
host.kill("SIGTERM");
await once(host, "exit");
service.close();

mkdirSync(target);
execFileSync(process.execPath, [command, "backup", join(target, "backup.gz"), "--data", data], { env });
writeFileSync(join(target, "jobwright.db.gz"), gzipSync(readFileSync(join(data, "jobwright.db"))));
const stored = {
  secretKey,
  password,
  token,
  runs: { greeted: greeted.id, failed: failed.id, polling: polling.id },
  routes: Object.entries(routes).flatMap(([path, methods]) => Object.keys(methods).map((verb) => `${verb} ${path}`)),
  answers,
};
writeFileSync(join(target, "stored.json"), `${JSON.stringify(stored, undefined, 2)}\n`);
rmSync(join(data, ".."), { recursive: true });
