import { getEventListeners } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { DEFAULT_LIMITS } from "../../../runtime/definitions/index.js";
import { folder } from "../../support/folder.js";
import { run, start, until } from "./support.js";

const MB = 1024 * 1024;

function useTemporaryFolder(path) {
  vi.stubEnv("TMPDIR", path);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test.each(["sh", "bash"])("%s gives its exit code and both outputs, and reads no input", async (shell) => {
  const { outcome, printed } = await run("cat; echo out; echo err >&2; exit 3", { shell });
  expect(outcome).toMatchObject({ kind: "exit", exit: 3 });
  expect(outcome.body.text()).toBe("out\n");
  expect(printed).toEqual({ stdout: "out\n", stderr: "err\n" });
});

test("the outputs can be opened by name", async () => {
  const { printed } = await run("echo 1 > /dev/stdout; echo 2 > /dev/stdout; echo 3 > /dev/stderr");
  expect(printed).toEqual({ stdout: "1\n2\n", stderr: "3\n" });
});

test("a signal shows in the exit code", async () => {
  expect((await run("kill -TERM $$")).outcome).toMatchObject({ kind: "exit", exit: 143, signal: "SIGTERM" });
});

test("the environment is the job's, with the call's additions", async () => {
  const { printed } = await run('echo "$A $B ${C-unset} ${HOME-unset} $PATH"', {
    context: { env: { A: "job", B: "job", C: undefined, PATH: "/bin" } },
    env: { B: "call" },
    path: ["/opt/a", "/opt/b"],
  });
  expect(printed.stdout).toBe("job call unset unset /bin:/opt/a:/opt/b\n");
});

test("cwd is relative to the run's folder", async () => {
  const { dir, printed } = await run("pwd -P", { cwd: "in put", files: { "in put/file": "" } });
  expect(printed.stdout).toBe(`${join(dir, "in put")}\n`);
});

test("a script can start with a dash", async () => {
  expect((await run("-x 2> /dev/null; echo next")).printed.stdout).toBe("next\n");
});

test.each(["sh", "bash"])("%s runs a script that is too long for an argument", async (shell) => {
  const { outcome } = await run(`${"# padding\n".repeat(50_000)}cat; echo end; exit 4`, { shell });
  expect([outcome.exit, outcome.body.text()]).toEqual([4, "end\n"]);
});

test("no file, timer, handle or listener stays behind", async () => {
  const temporary = folder();
  const dir = folder();
  const { signal } = new AbortController();
  await run("true");
  const descriptors = readdirSync("/dev/fd");
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const context = { signal };
  useTemporaryFolder(temporary);
  const commands = [
    start(`${"#".repeat(100_000)}\necho a`, { dir, context, timeout: 60_000 }),
    start("true", { dir, context, shell: "bash", env: { PATH: dir } }),
  ];
  await Promise.all(commands.map(({ ended }) => ended));
  expect(readdirSync(temporary)).toEqual([]);
  expect([vi.getTimerCount(), getEventListeners(signal, "abort")]).toEqual([0, []]);
  expect(readdirSync("/dev/fd")).toEqual(descriptors);
});

describe("output", () => {
  test("a character that is split across writes stays whole", async () => {
    const script = "printf 'a\\360\\237'; until [ -e go ]; do sleep 0.01; done; printf '\\230\\200\\303'";
    const { dir, printed, ended } = start(script);
    await until(() => printed.stdout === "a");
    await run("touch go", { dir });
    await ended;
    expect(printed.stdout).toBe("a😀\uFFFD");
  });

  test("as much is kept as the call will use", async () => {
    const context = { limits: { ...DEFAULT_LIMITS, response: 1000 } };
    const body = async (use, size) => (await run(`head -c ${size} /dev/zero`, { use, context })).outcome.body;
    expect((await body("none", 5000)).size).toBe(0);
    expect((await body("stream", 3 * MB)).size).toBe(3 * MB);
    expect((await body("whole", 1000)).text()).toHaveLength(1000);
    const tooLarge = await body("whole", 3 * MB);
    expect(tooLarge.size).toBe(1001);
    expect(() => tooLarge.text()).toThrow("larger than the response limit");
  });

  test("a gigabyte passes in flat memory", async () => {
    const before = process.memoryUsage.rss();
    let [received, peak] = [0, 0];
    const listen = (_, text) => {
      received += text.length;
      peak = Math.max(peak, process.memoryUsage.rss());
    };
    await run(`head -c ${1024 * MB} /dev/zero`, { use: "none", listen });
    expect(received).toBe(1024 * MB);
    expect(peak - before).toBeLessThan(256 * MB);
  });

  test("a listener's promise holds the command back, and it is not called meanwhile", async () => {
    let release;
    const gate = new Promise((resolve) => (release = resolve));
    let [calls, received] = [0, 0];
    const listen = (_, text) => {
      calls++;
      received += text.length;
      return gate;
    };
    const { dir, ended } = start(`head -c ${8 * MB} /dev/zero; touch done`, { listen });
    await until(() => calls > 0);
    await run(`head -c ${32 * MB} /dev/zero`, { use: "none", listen: () => undefined });
    expect([calls, existsSync(join(dir, "done"))]).toEqual([1, false]);
    release();
    await ended;
    expect(received).toBe(8 * MB);
  });

  test.each([
    ["rejects", () => Promise.reject(new Error("no space left"))],
    [
      "throws",
      () => {
        throw new Error("no space left");
      },
    ],
  ])("a listener that %s ends the command", async (_, listen) => {
    const { outcome } = await run("echo a; sleep 100", { listen });
    expect(outcome).toEqual({
      kind: "error",
      message: "its output could not be kept: no space left",
      delivery: "unknown",
    });
  });
});

test("without room for temporary files, only a command that needs one fails", async () => {
  const dir = folder();
  useTemporaryFolder(join(dir, "missing"));
  expect((await run("echo a; echo b >&2", { dir })).printed).toEqual({ stdout: "a\n", stderr: "b\n" });
  expect((await run("yes", { dir, use: "stream", listen: () => undefined })).outcome).toEqual({
    kind: "error",
    message: expect.stringMatching(/^its output could not be kept: cannot write a temporary file in .*missing/),
    delivery: "unknown",
  });
  expect((await run("#".repeat(100_000), { dir })).outcome).toMatchObject({
    message: expect.stringMatching(/^cannot write a temporary file in .*missing/),
    delivery: "final",
  });
});

test.each([
  [{ cwd: "missing" }, /^the working folder .*missing does not exist$/],
  [{ cwd: "file", files: { file: "" } }, /^the working folder .*file is not a folder$/],
  [{ shell: "bash", env: { PATH: "/nowhere" } }, /^the shell bash was not found\. Install it/],
  [{ shell: "cmd" }, /^the shell cmd exists only on Windows/],
  [{ env: { BIG: "x".repeat(4 * MB) } }, /larger than the system allows\. Pass large values in files\.$/],
  [{ env: { A: "a\0b" } }, /^the environment variable A holds a NUL character$/],
  [{ env: { "A=B": "" } }, /^"A=B" cannot name an environment variable$/],
  [{ script: "echo \0" }, /^the script holds a NUL character/],
])("a command that cannot start says why (%#)", async (options, message) => {
  const { outcome } = await run("true", options);
  expect(outcome).toEqual({ kind: "error", message: expect.stringMatching(message), delivery: "final" });
});
