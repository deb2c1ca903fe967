import { chmodSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { jobwright } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { ADMIN_TOKEN, SECRET_KEY, commandJob, plugin, pollingPlugin, startHost, until } from "../support/host.js";
import { service } from "../support/service.js";
import { emptyDatabase } from "../support/store.js";
import { authority } from "../support/tls.js";

const serve = (args, env) => jobwright(["serve", "--port", "0", ...args], { cwd: folder(), env });

test("the first start prints a link that sets up the administrator, and makes a key for its owner alone", async () => {
  const env = { JOBWRIGHT_ADMIN_TOKEN: "", JOBWRIGHT_SECRET_KEY: "" };
  const host = await startHost({ env });
  const secret = await until(() => /\/setup#(\S+)/.exec(host.seen.stdout)?.[1]);
  await host.ok("POST", "/setup", { secret, name: "first", password: "a long enough password" });
  for (const name of ["", "secret.key", "jobwright.db", "jobwright.db-wal"])
    expect(statSync(join(host.data, name)).mode & 0o077, name).toBe(0);
  expect(await serve(["--data", host.data])).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/another host is using the data folder/),
  });
  const { code, stderr } = await host.kill("SIGTERM");
  expect([
    code,
    stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).msg),
  ]).toEqual([0, ["The host is ready", "The host is stopping"]]);
  expect((await (await host.again()).kill("SIGINT")).stdout).not.toContain("/setup");
});

test("a wrong or missing key is refused, and harms nothing", async () => {
  const api = await service(({ headers }) => ({ status: headers.key === "hunter2" ? 200 : 401 }));
  const host = await startHost();
  await host.apply(
    plugin(
      `connection: { key: { type: password } }\nsteps: [{ rest: { url: "${api.url}", headers: { key: "{{key}}" } } }]`,
    ),
    "{ kind: connection, name: c, plugin: sample, values: { key: hunter2 } }",
  );
  const { id } = await host.submit({ plugin: "sample", connection: "c", hold: true });
  await host.kill();
  for (const [key, message] of [
    ["another key of enough length", /is not the one that this data is encrypted with/],
    ["", /key of this data is missing/],
  ]) {
    expect(await serve(["--data", host.data], { JOBWRIGHT_SECRET_KEY: key })).toEqual({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  }
  const again = await host.again();
  await again.act(id, "release");
  expect((await again.ended(id)).status).toBe("ok");
});

test.each([
  [["--port", "http"], /--port takes a number/],
  [["--history", "90"], /--history takes a duration/],
  [["--limit", "comands=5"], /Did you mean "commands"/],
  [["--tls-cert", "cert.pem"], /needs both/],
  [["--database", "mysql://me:hunter2@127.0.0.1/db"], /^(?!.*hunter2).*must start with postgres/],
  [["--run-as", "no-such-user"], /no-such-user/],
])("serve %j is refused", async (args, message) => {
  expect(await serve(args)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

test("it serves HTTPS, and its settings reach neither a job nor its log", async () => {
  const ca = authority();
  const dir = folder({ ...ca.issue("127.0.0.1"), ca: ca.cert, "job.yaml": commandJob("env", "env") });
  const database = (await emptyDatabase("postgres")).replace("test@", "test:db-password@");
  const args = [
    "--tls-cert",
    join(dir, "cert"),
    "--tls-key",
    join(dir, "key"),
    "--database",
    database,
    "--log-level",
    "debug",
  ];
  const host = await startHost({ args, env: { DATABASE_URL: database, KEPT: "yes" } });
  const env = { JOBWRIGHT_SERVER: host.url, JOBWRIGHT_TOKEN: ADMIN_TOKEN };
  expect((await jobwright(["apply", "job.yaml", "--ca", "ca"], { cwd: dir, env })).code).toBe(0);
  const { stdout } = await jobwright(["submit", "env", "--wait", "--ca", "ca"], { cwd: dir, env });
  const { stderr } = await host.kill("SIGTERM");
  expect([host.url, stdout, stderr]).toEqual(
    [/^https:/, /^KEPT=yes$/m, /"path":"\/api\/v1\/apply","status":200/].map((pattern) =>
      expect.stringMatching(pattern),
    ),
  );
  for (const secret of [ADMIN_TOKEN, SECRET_KEY, "db-password"]) expect(stdout + stderr).not.toContain(secret);
});

test("SIGTERM lets a request answer, starts nothing new and leaves a command running", async () => {
  const dir = folder();
  const api = await service(({ method }) => (method === "POST" ? undefined : { json: { state: "done" } }));
  const host = await startHost();
  await host.apply(
    pollingPlugin(api.url),
    commandJob("long", `echo begun; while [ ! -e ${dir}/go ]; do sleep 0.05; done; echo ended`),
  );
  const [work, long] = [await host.submit({ plugin: "sample" }), await host.submit({ job: "long" })];
  await until(async () => api.requests.length > 0 && /^begun/m.test(await host.output(long.id)));
  const waiting = host.ended(long.id);
  const stopped = host.kill("SIGTERM");
  await until(async () => (await fetch(`${host.url}/healthz`)).status === 503);
  expect((await host.call("POST", "/runs", { job: "long" })).status).toBe(503);
  api.requests[0].response.end('{"id":7}');
  expect([(await stopped).code, (await waiting).status, api.requests.length]).toEqual([0, "running", 1]);

  writeFileSync(join(dir, "go"), "");
  const again = await host.again();
  expect([(await again.ended(work.id)).status, (await again.ended(long.id)).status, api.count("POST /work")]).toEqual([
    "ok",
    "ok",
    1,
  ]);
  expect((await again.output(long.id)).match(/^(begun|ended)/gm)).toEqual(["begun", "ended"]);
});

test("a backup of a running host is restored paused, with what was unfinished on hold", async () => {
  const dir = folder();
  const api = await service(() => ({ json: { id: 7, state: api.requests.length > 2 ? "done" : "running" } }));
  const env = { JOBWRIGHT_SECRET_KEY: "" };
  const host = await startHost({ env });
  await host.apply(pollingPlugin(api.url, "every: 2s"));
  const { id } = await host.submit({ plugin: "sample" });
  await until(() => api.requests.length === 2);
  await host.ok("POST", "/host/pause");
  expect((await jobwright(["backup", "backup.gz", "--data", host.data], { cwd: dir })).code).toBe(0);
  await host.kill();
  renameSync(join(host.data, "secret.key"), join(dir, "key"));
  expect(
    (
      await jobwright(["restore", "backup.gz", "--data", "new"], {
        cwd: dir,
        env: { JOBWRIGHT_SECRET_KEY: SECRET_KEY },
      })
    ).code,
  ).toBe(2);
  expect(
    (await jobwright(["restore", "backup.gz", "--data", "new", "--key-file", "key"], { cwd: dir })).stdout,
  ).toMatch(/1 unfinished run on hold/);

  const restored = await startHost({ data: join(dir, "new"), env });
  expect((await restored.ok("GET", "/host")).paused).toMatch(/restored/);
  await restored.ok("POST", "/host/resume");
  expect(await restored.ok("GET", `/runs/${id}?wait=200ms`)).toMatchObject({ status: "waiting", held: true });
  await restored.ok("POST", "/host/resume", { releaseRestored: true });
  expect([(await restored.ended(id)).status, api.count("POST /work")]).toEqual(["ok", 1]);
});

test("under --supervise a killed host comes back on its port, and a report is written", async () => {
  const host = await startHost({ args: ["--supervise"] });
  await host.apply(commandJob("job", "true"));
  process.kill(Number(await until(() => /"pid":(\d+)/.exec(host.seen.stderr)?.[1])), "SIGKILL");
  await until(() => host.seen.stdout.split(`ready at ${host.url}\n`).length > 2);
  expect((await host.run({ job: "job" })).status).toBe("ok");
  const report = readFileSync(/"report":"([^"]+)"/.exec(host.seen.stderr)[1], "utf8");
  expect([report.includes("SIGKILL"), report.includes(SECRET_KEY), (await host.kill("SIGTERM")).code]).toEqual([
    true,
    false,
    0,
  ]);
});

test("with --run-as a command cannot read the data folder; only root can ask for that", async () => {
  const dir = folder();
  chmodSync(dir, 0o755);
  const [data, args] = [join(dir, "data"), ["--run-as", "nobody"]];
  if (process.getuid() !== 0) return expect((await serve(["--data", data, ...args])).code).toBe(2);
  const host = await startHost({ data, args });
  await host.apply(commandJob("job", `id -un; touch own; echo half > "$JOBWRIGHT_CHECKPOINT_FILE"; ls ${data}`));
  const { id, status, checkpoint } = await host.run({ job: "job" });
  expect([status, checkpoint, await host.output(id)]).toEqual([
    "failed",
    "half",
    expect.stringMatching(/^nobody\nls: .*Permission denied/m),
  ]);
  expect((await host.ok("GET", "/host")).runAs).toBe("nobody");
});
