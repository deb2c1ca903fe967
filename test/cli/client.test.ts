// The commands that call a host, other than `submit`.
import { join } from "node:path";
import { expect, test } from "vitest";
import { Client } from "../../runtime/client.js";
import { all, gate, job, sharedHost } from "../client/fixtures.js";
import { cli as script, exported, pack, step } from "../convert/build.js";
import { PROJECT, jobwright, start } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { apiAt, until } from "../support/host.js";
import { service } from "../support/service.js";
import { authority, tlsService } from "../support/tls.js";

const host = sharedHost();
const cli = (line, { cwd, env, input } = {}) =>
  jobwright(line.split(" "), {
    cwd,
    env: { ...host.env, INPUT: input, ...env },
    through: input === undefined ? [] : ["sh", "-c", 'printf %s "$INPUT" | "$@"', "sh"],
  });

test("apply shows the difference, and stores it unless it is a dry run", async () => {
  const text = (word) => `kind: job\nname: sales/greet\ncommand: echo ${word}\n`;
  const cwd = folder({ "defs/a.yaml": text("hello"), "defs/package.json": "{}" });
  expect(await cli("apply defs example", { cwd })).toEqual({
    code: 0,
    stdout: expect.stringMatching(
      /job sales\/greet: new, revision 1\n@@.*\+command: echo hello\n.*Applied: 2 created\.\n$/s,
    ),
    stderr: "Passed over, as no Jobwright document: defs/package.json\n",
  });
  const { stdout } = await cli("apply - --dry-run", { input: text("bye"), env: { FORCE_COLOR: "1" } });
  expect(stdout).toContain("\x1b[31m-command: echo hello\x1b[0m\n\x1b[32m+command: echo bye\x1b[0m\n");
  expect(stdout).toContain("Dry run: 1 would be updated. Nothing was stored.");
  expect((await cli("get job sales/greet")).stdout).toContain("command: echo hello\n");
  expect((await cli("get jobs")).stdout).toMatch(/^NAME +PLUGIN.*\nsales\/greet +1 /s);
  expect((await cli("delete job sales/greet")).stdout).toBe("Deleted job sales/greet.\n");
});

test("apply reports each problem with its place, and stores nothing", async () => {
  const cwd = folder({
    "a.yaml": "kind: job\nname: fine\ncommand: id\n",
    "b.yaml": "kind: job\nname: b\nplugin: absent\n",
    "c.yaml": "kind: job\nname: c\ncomand: id\n",
  });
  const stderr = expect.stringMatching(/^b\.yaml:3:9: error: .*\nc\.yaml:3:1: error: /s);
  expect(await cli("apply .", { cwd })).toEqual({ code: 2, stdout: "", stderr });
  await expect(host.client.getDocument("job", "fine")).rejects.toMatchObject({ status: 404 });
});

test("a plug-in's certificate reaches the host, and what get --json prints applies again", async () => {
  const ca = authority();
  const api = await tlsService(ca.issue("127.0.0.1"));
  const plugin = `format: 1\nname: trusting\nsteps: [{ name: Call, rest: { url: "${api.url}", tls: { ca: tls/ca.pem } } }]`;
  await cli("apply .", { cwd: folder({ "plugin.yaml": plugin, "tls/ca.pem": ca.cert }) });
  expect(await host.client.submit({ plugin: "trusting" }, { wait: 30_000 })).toMatchObject({ status: "ok" });
  const input = (await cli("get plug-in trusting --json")).stdout;
  expect(await cli("apply -", { input, cwd: folder() })).toMatchObject({ stdout: "Applied: 1 unchanged.\n" });
});

test("apply names the files that a plug-in loses, and the last revision keeps them", async () => {
  const text = "format: 1\nname: tested\nsteps: [{ command: id }]\n";
  const tests = "tests: [{ name: runs, calls: [{ command: id }] }]\n";
  const files = { "designed.test.yaml": tests, "own.test.yaml": tests };
  await host.client.apply([{ name: "plugin.yaml", text, files }]);
  expect((await cli("apply .", { cwd: folder({ "plugin.yaml": text }) })).stdout).toBe("Applied: 1 unchanged.\n");
  const { stdout } = await cli("apply .", { cwd: folder({ "plugin.yaml": text, "own.test.yaml": tests }) });
  expect(stdout).toBe(`plugin tested: changed, revision 2
--- plugin/tested/designed.test.yaml
+++ /dev/null
@@ -1,1 +0,0 @@
-${tests}
plugin tested loses the file designed.test.yaml. Revision 1 keeps it.
Applied: 1 updated.
`);
  expect((await host.client.getDocument("plugin", "tested", { revision: 1 })).files).toEqual(files);
});

test("apply translates a .ctmai file", async () => {
  const cwd = folder({ "ledger.ctmai": pack(exported({ ops: [step(script("close", { name: "Close" }))] })) });
  const { code, stdout } = await cli("apply ledger.ctmai --json", { cwd });
  expect([code, JSON.parse(stdout).changes]).toMatchObject([0, [{ kind: "plugin", action: "created" }]]);
});

test("restart --wait prints only the new attempt, and runs shows both", async () => {
  const work =
    'echo "from:$JOBWRIGHT_CHECKPOINT."; test -n "$JOBWRIGHT_CHECKPOINT" || { jobwright checkpoint half; exit 4; }';
  const name = await job(host.client, work);
  const { id } = await host.client.submit({ job: name }, { wait: 30_000 });
  const { code, stdout } = await cli(`restart ${id} --wait`);
  expect([code, stdout.match(/^from:.*/gm)]).toEqual([0, ["from:half."]]);
  const [logs, detail, table] = await Promise.all(
    [`logs ${id}`, `runs ${id}`, `runs --job ${name} --status ok,failed`].map((line) => cli(line)),
  );
  expect(logs.stdout.match(/^from:.*/gm)).toEqual(["from:.", "from:half."]);
  expect(detail.stdout).toMatch(/^Status +ok\n.*^Attempt +2\n.*^Steps\n.*^Earlier attempts\n {2}1 +failed /ms);
  expect(table.stdout).toMatch(
    new RegExp(`^ID +JOB +DATE +STATUS +SUBMITTED +TOOK +REASON\n${id} +${name} +[-0-9]+ +ok .*\n$`),
  );
});

test("operators hold, release, confirm, follow, abort and set ok", async () => {
  const { id } = await host.client.submit({ job: await job(host.client, `seq 7 8; ${gate().wait}`, "confirm: true") });
  expect(JSON.parse((await cli(`hold ${id} --json`)).stdout)).toMatchObject({ id, held: true });
  expect((await cli(`release ${id}`)).stdout).toMatch(/^Run \S+ is waiting: /);
  const logs = start(["logs", id, "--follow"], host);
  await cli(`confirm ${id}`);
  await until(() => logs.seen.stdout.includes("7\n8\n"));
  expect(await cli(`restart ${id}`)).toMatchObject({ code: 2, stdout: "" });
  expect(await cli(`abort ${id} --wait`)).toMatchObject({ code: 0, stdout: expect.stringContaining("is aborted") });
  expect((await logs.done).code).toBe(0);
  expect((await cli(`set-ok ${id}`)).stdout).toContain("is ok");
});

test("pause and resume", async () => {
  expect((await cli("pause")).stdout).toMatch(/^State +paused: /m);
  expect(JSON.parse((await cli("status --json")).stdout).paused).not.toBeNull();
  expect((await cli("resume --release-restored")).stdout).toMatch(/^State +working$/m);
});

test("a token is printed alone, listed and revoked", async () => {
  const { stdout } = await cli("token create cron --role operator --expires-in 1d");
  const cron = new Client({ server: host.url, token: stdout });
  expect(await cron.identity()).toEqual({ name: "token:cron", role: "operator" });
  expect((await cli("token list")).stdout).toMatch(/^cron +operator +\d{4}-/m);
  await cli("token revoke cron");
  await expect(cron.identity()).rejects.toMatchObject({ status: 401 });
});

test("a user's password comes from standard input", async () => {
  const password = " correct horse ü ";
  expect(await cli("user set ada --role viewer")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("no password"),
  });
  await cli("user set ada --role viewer", { input: `${password}\r\n` });
  await cli("user set ada --role author --keep-password");
  expect((await apiAt(host.url).call("POST", "/login", { name: "ada", password })).json).toEqual({
    name: "ada",
    role: "author",
  });
  expect((await cli("user list")).stdout).toMatch(/^ada +author /m);
  await cli("user delete ada");
  expect(await all(host.client.users())).toEqual([]);
});

test.each([
  ["runs --status faild", 'Did you mean "failed"?'],
  ["runs --limit 0", "--limit must be a whole number"],
  ["get jbo", 'Did you mean "job"?'],
  ["logs ", "a name or an id is empty"],
  [`status --ca ${join(PROJECT, "package.json")}`, "the file holds no certificate"],
])("%s is refused", async (line, message) => {
  expect(await cli(line)).toEqual({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("no control character of a server's reaches the terminal", async () => {
  const odd = "a\x1b[2J\x9b\r\x07z";
  const run = {
    ...(await all(host.client.runs())).at(0),
    id: odd,
    job: odd,
    status: odd,
    reason: odd,
    parameters: { [odd]: odd },
  };
  const change = { kind: odd, name: odd, action: "created", diff: `@@\n+${odd}` };
  const problems = [{ severity: "error", file: odd, message: odd, fix: odd }];
  const api = await service(({ url }) => {
    if (url.endsWith("/host")) return { status: 400, json: { detail: odd, problems } };
    return { json: { ...run, items: [run], changes: [change], warnings: problems } };
  });
  const lines = ["runs", "runs 1", "runs --json", "hold 1", "status", "apply example"];
  for (const { stdout, stderr } of await Promise.all(lines.map((line) => cli(`${line} --server ${api.url}`)))) {
    expect(stdout + stderr).toContain("[2J");
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
  }
});
