import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, readdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { build } from "esbuild";
import { expect, onTestFinished, test, vi } from "vitest";
import { HEADER_SIZE, writeFact } from "../../runtime/calls/index.js";
import { SpoolFolder } from "../../runtime/keeper/spool-folder.js";
import { PROJECT } from "../support/cli.js";
import { WAIT, alive, announced, commandCall, site, until } from "./support.js";

async function kill(pid) {
  process.kill(pid, "SIGKILL");
  await until(() => !alive(pid));
}

function rewrite({ spool }, { id }, name, fact) {
  new SpoolFolder(spool).withRecord(id, (record) => writeFact(record, name, fact));
}

test("a command survives kill -9 of the host's process group", async () => {
  const host = site();
  const call = commandCall(`echo before; ${WAIT}; echo after >&2; exit 57`);
  const context = { env: { PATH: process.env.PATH }, folder: host.dir, limits: { output: 1e6, response: 1e6 } };
  const contents = `import { Keeper } from "./runtime/keeper/index.ts";
    const context = { ...${JSON.stringify(context)}, signal: new AbortController().signal };
    new Keeper({ folder: ${JSON.stringify(host.spool)} }).run("one", ${JSON.stringify(call)}, context, () => {});`;
  const outfile = join(host.dir, "host.cjs");
  const define = { "import.meta.url": JSON.stringify(`file://${PROJECT}/runtime/host.js`) };
  const options = { bundle: true, platform: "node", packages: "external", define, outfile };
  await build({ stdin: { contents, resolveDir: PROJECT }, ...options });
  const env = { NODE_PATH: join(PROJECT, "node_modules") };
  const child = spawn(process.execPath, [outfile], { detached: true, stdio: "inherit", env });
  onTestFinished(() => void child.kill("SIGKILL"));
  const { claim } = await host.started({ id: "one" });
  process.kill(-child.pid, "SIGKILL");
  await once(child, "exit");

  host.restart();
  expect(await host.keeper.find("one", host.keeper.epoch)).toBe("found");
  const { printed, ended } = host.rejoin({ id: "one" });
  await until(() => printed.both === "before\n");
  host.go();
  const outcome = await ended;
  expect([outcome.exit, outcome.body.text(), printed.both]).toEqual([57, "before\n", "before\nafter\n"]);
  await until(() => !alive(claim.keeper.pid));
});

test("a command that ended meanwhile is replayed in order, as often as needed", async () => {
  const host = site();
  const command = host.start(`echo 1; ${WAIT}; echo 2 >&2; until [ -e on ]; do sleep 0.01; done; echo 3; exit 137`);
  const settled = vi.fn();
  void command.ended.finally(settled);
  const { claim } = await host.started(command);
  await until(() => command.printed.both === "1\n");
  host.go();
  await until(() => command.printed.both === "1\n2\n");
  host.restart();
  writeFileSync(join(host.dir, "on"), "");
  await until(() => !alive(claim.keeper.pid));
  for (let round = 0; round < 2; round++) {
    host.restart();
    expect(await host.keeper.find(command.id, host.keeper.epoch)).toBe("found");
    const { printed, ended } = host.rejoin(command);
    expect([(await ended).exit, printed.both, printed.stderr]).toEqual([137, "1\n2\n3\n", "2\n"]);
  }
  expect([settled.mock.calls, command.printed.both]).toEqual([[], "1\n2\n"]);
});

test("a time-out, an abort and a discard each reach a command of an earlier host", async () => {
  const host = site();
  const commands = [host.start("sleep 100", { timeout: 1000 }), host.start("sleep 100"), host.start("sleep 100")];
  const [timed, aborted, orphan] = commands;
  const shells = (await Promise.all(commands.map(host.started))).map(({ shell }) => shell.pid);
  host.restart();
  const again = host.rejoin(aborted);
  again.abort();
  expect(await again.ended).toMatchObject({ kind: "error", message: "was aborted" });
  await host.keeper.discard(orphan.id);
  expect([alive(shells[1]), alive(shells[2]), host.keeper.ids()]).toEqual([false, false, [timed.id, aborted.id]]);
  await until(() => !alive(shells[0]));
  expect((await host.rejoin(timed).ended).message).toBe("timed out after 1s");
});

test("a start that an old keeper has not read yet never happens, even after a discard", async () => {
  const host = site();
  const first = await host.run("true");
  const { pid } = (await host.started(first)).claim.keeper;
  process.kill(pid, "SIGSTOP");
  const { id } = host.start("touch ran");
  await nextTurn();
  try {
    for (let round = 0; round < 2; round++) {
      host.restart();
      expect(await host.keeper.find(id, host.keeper.epoch)).toBe("unstarted");
    }
    await host.keeper.discard(id);
  } finally {
    process.kill(pid, "SIGCONT");
  }
  await until(() => !alive(pid));
  expect([existsSync(join(host.dir, "ran")), host.keeper.ids()]).toEqual([false, [first.id]]);
  expect(await host.keeper.find(id, "another boot")).toBe("lost");
});

test("wherever a restart falls, a command has run if and only if it is found", async () => {
  const host = site();
  const found = [];
  for (let turns = 0; turns < 6; turns++) {
    const { pid } = (await host.started(await host.run("true"))).claim.keeper;
    const commands = Array.from({ length: 8 }, (_, index) => host.start(`echo ${turns}-${index} >> ran`));
    await nextTurn();
    await until(() => host.state(commands[turns]).claim);
    host.restart();
    for (const [index, { id }] of commands.entries()) {
      if ((await host.keeper.find(id, host.keeper.epoch)) === "found") found.push(`${turns}-${index}`);
    }
    await until(() => !alive(pid));
  }
  expect(readFileSync(join(host.dir, "ran"), "utf8").trim().split("\n").sort()).toEqual(found);
});

test("when the launcher of a command is killed, the command is ended and lost", async () => {
  const host = site();
  const command = host.start("echo $PPID > pid; sleep 100");
  const { shell } = await host.started(command);
  await kill(await announced(host.dir));
  expect([(await command.ended).kind, alive(shell.pid)]).toEqual(["lost", false]);
  expect((await host.run("echo next")).printed.both).toBe("next\n");
});

test("when the keeper dies under a live host, its commands are ended and lost, and the next gets a new one", async () => {
  const host = site();
  const command = host.start("echo begun; sleep 100 & echo $! > pid; wait");
  const child = await announced(host.dir);
  const { claim, shell } = await host.started(command);
  await until(() => command.printed.both);
  process.kill(claim.keeper.pid, "SIGKILL");
  const next = host.start("echo next");
  expect(await command.ended).toEqual({ kind: "lost", message: expect.stringMatching(/process that kept it/) });
  expect([alive(shell.pid), alive(child), command.printed.both]).toEqual([false, false, "begun\n"]);
  expect([(await next.ended).exit, next.printed.both]).toEqual([0, "next\n"]);
});

test.each(["shell", "keeper and shell"])("with its %s killed, a command is lost, and its rest ended", async (what) => {
  const host = site();
  const command = host.start("echo begun; sleep 100 & echo $! > pid; wait");
  const child = await announced(host.dir);
  const { claim, shell } = await host.started(command);
  await until(() => command.printed.both);
  host.restart();
  if (what !== "shell") await kill(claim.keeper.pid);
  await kill(shell.pid);
  await until(() => !alive(claim.keeper.pid));
  const { ended, printed } = host.rejoin(command);
  const message = what === "shell" ? /ended by SIGKILL while no host/ : /process that kept it/;
  expect(await ended).toEqual({ kind: "lost", message: expect.stringMatching(message) });
  expect([printed.both, alive(child)]).toEqual(["begun\n", false]);
});

test("a process that has been given a lost command's id is left alone", async () => {
  const host = site();
  const command = host.start("exec sleep 100");
  const { claim, shell } = await host.started(command);
  host.restart();
  await kill(claim.keeper.pid);
  await kill(shell.pid);
  const stranger = spawn("sleep", ["100"], { detached: true, stdio: "ignore" });
  onTestFinished(() => void stranger.kill());
  rewrite(host, command, "shell", { pid: stranger.pid, born: shell.born - 1, padding: "overwrites the old one" });
  expect([(await host.rejoin(command).ended).kind, alive(stranger.pid)]).toEqual(["lost", true]);
});

test("after a restart of the machine, output that was not on disk yet is not taken for whole", async () => {
  const host = site();
  const command = await host.run("echo payslips");
  const { claim } = await host.started(command);
  host.restart();
  rewrite(host, command, "claim", { ...claim, boot: `${claim.boot} before` });
  expect(await host.keeper.find(command.id, "before")).toBe("found");
  expect((await host.rejoin(command).ended).body.text()).toBe("payslips\n");

  const file = join(host.spool, `${command.id}.log`);
  truncateSync(file, HEADER_SIZE + 12);
  expect((await host.rejoin(command).ended).message).toMatch(/exit code 0, and then the machine was restarted$/);
  writeFileSync(file, Buffer.alloc(HEADER_SIZE));
  expect(await host.keeper.find(command.id, "before")).toBe("lost");
  await host.keeper.discard(command.id);
  expect(readdirSync(host.spool)).toEqual(["identity"]);
});
