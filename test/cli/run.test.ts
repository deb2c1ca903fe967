import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { COMMAND, jobwright, start } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { pluginText } from "../support/plugin.js";

const within = (body, files) => ({ cwd: folder({ "plugin.yaml": pluginText(body), ...files }) });

test("prints the job output, and the verdict on standard error", async () => {
  const { code, stdout, stderr } = await jobwright(
    ["run", "."],
    within("steps: [{ name: Greet, command: echo hello; exit 3 }]"),
  );
  expect([code, stdout]).toEqual([1, "== Greet\n$ echo hello; exit 3\nhello\n< exit code 3\n"]);
  expect(stderr).toMatch(/^\nFailed after \d+m?s\. Step "Greet" failed: the command ended with exit code 3\n$/);
});

test("--json prints one object and nothing else, also beside a warning", async () => {
  const body = "substitution: text\nsteps: [{ name: A, command: 'echo \"Zoë 🎉\"', rules: [{ keep: { who: line } }] }]";
  const { code, stdout, stderr } = await jobwright(["run", "plugin.yaml", "--json"], within(body));
  expect(JSON.parse(stdout)).toEqual({
    status: "ok",
    reason: 'Step "A" succeeded: exit code 0',
    parameters: { who: "Zoë 🎉" },
    steps: [{ name: "A", status: "ok" }],
    output: '== A\n$ echo "Zoë 🎉"\nZoë 🎉\n',
  });
  expect([code, stderr]).toEqual([0, expect.stringContaining("plugin.yaml:3:15: warning")]);
});

test("values come from --connection, --set, --file and --var, and a flag beats the file", async () => {
  const body = `
connection: { host: {}, user: {} }
attributes: { items: { type: list }, script: { type: file }, day: { default: '\${PREFIX}-@now("MMdd")' } }
steps: [{ if: { lastRun: failed }, append: { request: false }, command: "printf '[%s]' {{host}} {{user}} {{items}} {{script}} {{day}}" }]`;
  const flags =
    "--connection c.yaml --set user=a=b --set items=x --set items=y --file script=s.sql --var PREFIX=d --now 2027-03-04 --last-run failed";
  const { stdout } = await jobwright(
    ["run", ".", ...flags.split(" ")],
    within(body, { "c.yaml": "host: h\nuser: u", "s.sql": "go" }),
  );
  expect(stdout).toBe("== Step 1\n[h][a=b][x][y][go][d-0304]\n");
});

test.each([
  [["--set", "hunter2"], "error: --set takes NAME=VALUE, but its use number 1 has no name before an =\n"],
  [["--set", "reprot=x"], 'error: "reprot" is not an attribute of sample\n  Did you mean "report"?\n'],
  [["--limit", "respnse=1MB"], 'error: there is no limit "respnse"\n  Did you mean "response"?\n'],
  [["--limit", "document=20"], "plugin.yaml: error: the file is larger than the document limit of 20 bytes\n"],
  [["--connection", "none.yaml"], "none.yaml: error: the file cannot be read: no such file or directory\n"],
  [["--zone", "Mars/Base"], expect.stringContaining("Mars/Base")],
  [["--jsno"], "error: unknown option '--jsno'\n(Did you mean --json?)\n"],
])("%j is bad input, and nothing runs", async (flags, message) => {
  const options = within("attributes: { report: {} }\nsteps: [{ command: touch ran }]");
  expect(await jobwright(["run", "plugin.yaml", ...flags], options)).toEqual({ code: 2, stdout: "", stderr: message });
  expect(existsSync(join(options.cwd, "ran"))).toBe(false);
});

test.each(["SIGINT", "SIGTERM", "SIGHUP"])("%s aborts, and its echo does not stop the clean-up", async (signal) => {
  const options = within("steps: [{ command: echo up; sleep 60, abort: { command: sleep 0.2; touch cancelled } }]");
  const { child, seen, done } = start(["run", "."], options);
  await vi.waitFor(() => expect(seen.stdout).toContain("\nup\n"), 20_000);
  child.kill(signal);
  child.stderr.once("data", () => child.kill(signal));
  expect([(await done).code, existsSync(join(options.cwd, "cancelled"))]).toEqual([130, true]);
});

test("a reader that goes away does not stop the job", async () => {
  const options = within("steps: [{ command: seq 500000 }, { command: touch finished }]");
  const { child, done } = start(["run", "."], options);
  child.stdout.once("data", () => child.stdout.destroy());
  expect([(await done).code, existsSync(join(options.cwd, "finished"))]).toEqual([0, true]);
});

test("a command-only job loads no HTTP, SOAP or cloud library", async () => {
  const options = within("steps: [{ command: 'true' }]");
  const { code, stderr } = await jobwright(["run", "."], { ...options, env: { NODE_DEBUG: "esm,module" } });
  expect([code, stderr.includes("dist/command/"), stderr.match(/node_modules\/[\w-]+/)?.[0]]).toEqual([
    0,
    true,
    undefined,
  ]);
});

test("--checkpoint reaches commands, and one that they set does no harm", async () => {
  const script = `echo [$JOBWRIGHT_CHECKPOINT] [{{run.checkpoint}}]; node ${COMMAND} checkpoint later`;
  const { code, stdout } = await jobwright(
    ["run", ".", "--checkpoint", "half"],
    within(`steps: [{ command: '${script}' }]`),
  );
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^\[half\] \[half\]$/m)]);
});
