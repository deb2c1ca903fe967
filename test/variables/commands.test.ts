import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { hostname, userInfo } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { textBody } from "../../runtime/calls/index.js";
import { start } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { ADMIN_TOKEN, plugin, startHost } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { document, virtualHost, work } from "../support/virtual-host.js";
import { MONDAY, command, refusal, variablesOf } from "./support.js";

const TRICKY = 'a b; echo $((1+1)) "${flags}" %%DATE {{account.token}}';

test("in a script, what came at run time stays one piece of text", async () => {
  const host = await localHost();
  await host.apply(
    document("account", "clerk", { user: "kim", token: "token-of-the-clerk" }),
    command(
      "s/greet",
      {
        script:
          'f=a.b; printf "<%s>" ${flags} {{var.flags}} "$WHO" ${f%%.*} {{var.none|default:"none"}} {{account.user}} {{account.token}} %%OWNER %%NODEID',
        env: { WHO: "%%SUBSTR %%who 1 3" },
      },
      { account: "clerk", variables: { flags: "-v --name ${who}" } },
    ),
    plugin('substitution: text\nsteps: [{ command: "echo {{var.who}}" }]', "pasting"),
    document("job", "pasted", { plugin: "pasting" }),
    document("account", "other", { runAs: "nobody" }),
    command("switched", "true", { account: "other" }),
  );
  const { id } = await host.run({ job: "s/greet", variables: { who: TRICKY } });
  const pieces = ["-v", "--name", TRICKY, `-v --name ${TRICKY}`, "a b", "a", "none", "kim"];
  const output = await host.output(id);
  expect(output).toContain(`<${pieces.join("><")}>`);
  expect(output).toContain(`<${userInfo().username}><${hostname()}>`);
  expect(output).not.toContain("token-of-the-clerk");

  expect(await refusal(host, "POST", "/runs", { job: "pasted", variables: { who: "a b" } })).toContain("pastes values");
  expect((await host.run({ job: "pasted", variables: { who: "a/b-1", unused: "a b" } })).status).toBe("ok");
  expect(await host.run({ job: "switched" })).toMatchObject({
    status: "failed",
    reason: expect.stringContaining("--run-as"),
  });

  const env = { JOBWRIGHT_TOKEN: ADMIN_TOKEN };
  const jobwright = async (...args) => (await start([...args, "--server", host.url], { env }).done).stdout;
  const flags = ["--var", "who=a=b", "--date", "2027-02-26", "--cycle", "feb", "--run-now", "--json"];
  const run = JSON.parse(await jobwright("submit", "--folder", "s", ...flags));
  expect(run).toMatchObject({ folder: "s", date: "2027-02-26", cycle: "feb" });
  await host.ended(run.id);
  const [ofRun, ofJob] = await Promise.all([
    jobwright("variables", "--run", run.id),
    jobwright("variables", "--job", "s/greet", "--uses"),
  ]);
  expect(ofRun).toMatch(/who +submission +a=b/);
  expect(ofJob).toMatch(/used in +job s\/greet +command\.script/);
});

test("an account's secrets are read for each attempt, and never shown", async () => {
  const file = join(folder(), "password");
  writeFileSync(file, "first-password\n");
  const sent = [];
  const host = await virtualHost(
    MONDAY,
    [
      document("account", "clerk", { user: "kim", password: { file } }),
      plugin(
        `attributes: { login: {}, pin: { secret: true }, key: { default: "{{account.password}}" } }
steps: [{ rest: { url: "http://bank.test", query: { login: "{{login}}", key: "{{key}}" } } }]`,
      ),
      document("job", "pay", {
        plugin: "sample",
        account: "clerk",
        with: { login: "{{account.user}}-{{account.password}}-{{other}}", pin: "${pin}" },
        retries: { max: 1, every: "5m" },
      }),
      work("echo", { account: "clerk", says: "{{account.password}}", takes: "1m" }),
      work("nobody", { says: "{{account.user}}" }),
    ],
    {
      transport: async (request) => {
        sent.push(decodeURIComponent(new URL(request.url).search));
        return { kind: "response", status: 400, headers: {}, body: textBody(request.url) };
      },
    },
  );
  const [pay, echo] = [
    await host.start({ job: "pay", variables: { pin: "pin-of-the-day" } }),
    await host.start("echo"),
  ];
  writeFileSync(file, "second-password\n");
  await host.pass("6m");
  expect(sent).toEqual(["first", "second"].map((each) => `?login=kim-${each}-password-{{other}}&key=${each}-password`));
  const shown = [
    await host.runs(),
    await host.output(pay.id),
    await host.output(echo.id),
    await variablesOf(host, pay),
  ];
  expect(JSON.stringify(shown)).not.toMatch(/-password|pin-of/);
  expect(await refusal(host, "POST", "/runs", { job: "nobody" })).toContain("the job has no account with a user");

  const held = await host.start({ job: "echo", hold: true });
  rmSync(file);
  await host.act(held.id, "release");
  expect((await host.get(held.id)).reason).toMatch(/^Waiting for its account: "password" of the account "clerk"/);
});

test("an account's commands run as its user, whom only an administrator can choose", async () => {
  const data = join(folder(), "data");
  chmodSync(join(data, ".."), 0o755);
  const isRoot = process.getuid() === 0;
  const args = isRoot ? ["--run-as", "nobody"] : [];
  const host = await startHost({ data, args, env: { CLERK_TOKEN: "token-from-the-machine" } });
  const users = ["daemon", "root", "no-such-user"];
  const accounts = users.map((runAs) => document("account", runAs, { runAs, token: { env: "CLERK_TOKEN" } }));
  expect(
    (await (await host.as("author")).call("POST", "/apply", document("account", "a", { runAs: "daemon" }))).status,
  ).toBe(403);
  await host.apply(
    ...accounts,
    ...users.map((account) => command(account, 'echo "$(id -un) %%OWNER [$CLERK_TOKEN]"', { account })),
  );
  const [daemon, ...others] = await Promise.all(users.map((job) => host.run({ job })));
  if (isRoot) expect(await host.output(daemon.id)).toContain("daemon daemon []\n");
  else expect(daemon.status).toBe("failed");
  expect(others.map(({ status, reason }) => `${status}: ${reason}`)).toEqual(
    (isRoot ? [/^failed.*is root/, /^failed.*there is no user/] : [/--run-as/, /--run-as/]).map((each) =>
      expect.stringMatching(each),
    ),
  );
});
