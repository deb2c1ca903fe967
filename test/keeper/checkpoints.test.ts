import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { checkpoint } from "../../runtime/cli/commands/checkpoint.js";
import { CheckpointFiles, installCommand, setCheckpoint } from "../../runtime/keeper/index.js";
import { folder } from "../support/folder.js";
import { MB, otherUser, site, until } from "./support.js";

function open(account) {
  const dir = folder();
  chmodSync(dir, 0o755);
  const files = new CheckpointFiles(join(dir, "checkpoints"), account);
  onTestFinished(() => files.close());
  return { files, dir: join(dir, "checkpoints") };
}

function inJob(file, last) {
  vi.stubEnv("JOBWRIGHT_CHECKPOINT_FILE", file);
  vi.stubEnv("JOBWRIGHT_CHECKPOINT", last);
  onTestFinished(() => void vi.unstubAllEnvs());
}

function command(value) {
  let printed = "";
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockImplementation((text) => Boolean((printed += text))),
  );
  const code = checkpoint(value);
  for (const spy of spies) spy.mockRestore();
  return [code, printed];
}

test("any text comes back as it was set, until it is removed", () => {
  const { files, dir } = open();
  inJob(files.pathOf("../run/1"));
  for (const value of ["load", "", " a b ", "two\nlines\n", "return\r", "é😀", "x".repeat(4096)]) {
    setCheckpoint(value);
    expect(files.read("../run/1")).toBe(value);
  }
  expect(readdirSync(dir)).toHaveLength(1);
  files.remove("../run/1");
  files.remove("../run/1");
  expect([files.read("../run/1"), readdirSync(dir)]).toEqual([undefined, []]);
});

test("a file can be written as any shell would write it", () => {
  const { files } = open();
  for (const content of [
    "prêt",
    "prêt\n",
    "prêt\r\n",
    "\uFEFFprêt\n",
    Buffer.from("\uFEFFprêt\r\n", "utf16le"),
    Buffer.from("prêt", "latin1"),
  ]) {
    writeFileSync(files.pathOf("k"), content);
    expect(files.read("k")).toBe("prêt");
  }
});

test("what cannot be a checkpoint reads as none", () => {
  const { files } = open();
  const contents = { empty: "", nul: "a\0b", long: "x".repeat(4097), huge: "x".repeat(MB) };
  for (const [key, content] of Object.entries(contents)) writeFileSync(files.pathOf(key), content);
  symlinkSync(join(folder({ key: "secret" }), "key"), files.pathOf("link"));
  execFileSync("mkfifo", [files.pathOf("fifo")]);
  mkdirSync(files.pathOf("folder"));
  for (const key of [...Object.keys(contents), "link", "fifo", "folder"]) expect(files.read(key)).toBeUndefined();
});

test("a command sets one with echo, also as another user, and the host hears of it", async () => {
  const runAs = otherUser();
  const { files } = open(runAs);
  const seen = new Map();
  files.watch((key) => seen.set(key, files.read(key)));
  const env = { JOBWRIGHT_CHECKPOINT_FILE: files.pathOf("run 1") };
  await site({ runAs }).run('echo loaded > "$JOBWRIGHT_CHECKPOINT_FILE"', { env });
  await until(() => seen.get("run 1"));
  expect([...seen]).toEqual([["run 1", "loaded"]]);
});

test("the command sets a checkpoint and prints the last one", () => {
  const { files } = open();
  inJob(files.pathOf("k"), "earlier");
  expect([command(), command("later"), command()]).toEqual([
    [0, "earlier\n"],
    [0, ""],
    [0, "later\n"],
  ]);
  expect(command("x".repeat(4097))).toEqual([2, expect.stringContaining("cannot be larger than 4 kB")]);
  expect(files.read("k")).toBe("later");
});

test("the command succeeds where no checkpoint is kept, and says why it fails elsewhere", () => {
  inJob(devNull);
  expect([command("a"), command(), statSync(devNull).isCharacterDevice()]).toEqual([[0, ""], [0, ""], true]);
  inJob(join(folder(), "gone/file"));
  expect(command("a")).toEqual([1, expect.stringMatching(/could not be written to .*: no such file or directory\n$/)]);
  inJob(undefined);
  expect(command("a")).toEqual([2, expect.stringContaining("this is not a command of a job")]);
});

test("the installed command runs this Jobwright", () => {
  const bin = join(folder(), "it's here");
  expect([installCommand(bin), installCommand(bin)]).toEqual([bin, bin]);
  expect(execFileSync("jobwright", ["eval", "a  'b'"], { env: { PATH: bin }, encoding: "utf8" })).toBe("a  'b'\n");
  expect([bin, join(bin, "jobwright")].map((path) => statSync(path).mode & 0o777)).toEqual([0o755, 0o755]);
});
